package limpid.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.util.zip.ZipException;

/** Decodes TIFF's LZW (TIFF 6.0, section 13), and refuses a code that cannot occur. */
final class LzwStream extends InputStream {
  private static final int CLEAR = 256;
  private static final int END = 257;
  private static final int MOST_BITS = 12;
  private static final int CODES = 1 << MOST_BITS;

  private final InputStream source;
  private final byte[] input = new byte[8192];
  private final short[] prefix = new short[CODES];
  private final byte[] suffix = new byte[CODES];

  /** The bytes of the current code that are still to be returned, last one first. */
  private final byte[] pending = new byte[CODES];

  private int pendingCount;
  private int inputAt;
  private int inputCount;
  private int bitBuffer;
  private int bitCount;
  private int nextCode = END + 1;
  private int previous = -1;
  private byte firstByte;
  private boolean ended;
  private boolean started;

  /** Before TIFF 6, some writers packed the codes from the lowest bit, and widened them later. */
  private boolean oldStyle;

  LzwStream(InputStream source) {
    this.source = source;
  }

  @Override
  public int read() throws IOException {
    return pendingCount > 0 || expand() ? pending[--pendingCount] & 0xff : -1;
  }

  @Override
  public int read(byte[] bytes, int start, int most) throws IOException {
    int count = 0;
    while (count < most && (pendingCount > 0 || expand())) {
      bytes[start + count++] = pending[--pendingCount];
    }
    return count == 0 && most > 0 ? -1 : count;
  }

  private boolean expand() throws IOException {
    int code = ended ? END : readCode();
    while (code == CLEAR) {
      nextCode = END + 1;
      previous = -1;
      code = readCode();
    }
    if (code == END) {
      ended = true;
      return false;
    }
    if (code > nextCode || (code == nextCode && previous < 0)) {
      throw new ZipException("Bad LZW code");
    }
    int link = code;
    if (code == nextCode) {
      pending[pendingCount++] = firstByte;
      link = previous;
    }
    for (; link > END; link = prefix[link]) {
      pending[pendingCount++] = suffix[link];
    }
    firstByte = (byte) link;
    pending[pendingCount++] = firstByte;
    if (previous >= 0 && nextCode < CODES) {
      prefix[nextCode] = (short) previous;
      suffix[nextCode++] = firstByte;
    }
    previous = code;
    return true;
  }

  private int readCode() throws IOException {
    // TIFF 6 widens the codes one entry before the table needs it.
    int highest = oldStyle ? nextCode : nextCode + 1;
    int width = Math.min(MOST_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(highest));
    while (bitCount < width) {
      if (inputAt == inputCount && !refill()) {
        return END;
      }
      int next = input[inputAt++] & 0xff;
      bitBuffer = oldStyle ? bitBuffer | (next << bitCount) : (bitBuffer << 8) | next;
      bitCount += 8;
    }
    bitCount -= width;
    int code = (oldStyle ? bitBuffer : bitBuffer >> bitCount) & ((1 << width) - 1);
    bitBuffer >>>= oldStyle ? width : 0;
    return code;
  }

  private boolean refill() throws IOException {
    inputCount = Math.max(0, source.read(input));
    inputAt = 0;
    // Each strip begins with CLEAR, whose bits tell the style.
    oldStyle |= !started && inputCount > 1 && input[0] == 0 && (input[1] & 1) == 1;
    started = true;
    return inputCount > 0;
  }
}
