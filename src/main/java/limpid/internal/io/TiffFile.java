package limpid.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import limpid.internal.file.UnreadableException;

/**
 * The bytes of a TIFF or BigTIFF file. No read goes past its end, or allocates more than it has.
 */
final class TiffFile implements Closeable {
  private static final int CLASSIC = 42;
  private static final int BIG = 43;
  private static final int WINDOW_BYTES = 4096;

  final Path path;
  final long length;
  private final RandomAccessFile file;

  /** Headers are read in many small pieces, which this saves a call to the system each. */
  private final byte[] window = new byte[WINDOW_BYTES];

  private long windowStart = -WINDOW_BYTES - 1;

  TiffFile(Path path) throws IOException {
    this.path = path;
    file = new RandomAccessFile(path.toFile(), "r");
    length = file.length();
  }

  /** Tells whether the file begins as a TIFF does. */
  boolean isTiff() throws IOException {
    if (length < 4) {
      return false;
    }
    ByteBuffer start = read(0, 4).order(order());
    int version = start.getShort(2);
    return start.get(0) == start.get(1)
        && (start.get(0) == 'I' || start.get(0) == 'M')
        && (version == CLASSIC || version == BIG);
  }

  /** Reads the chain of image file directories. */
  List<TiffDirectory> directories() throws IOException {
    ByteOrder order = order();
    boolean big = read(2, 2).order(order).getShort() == BIG;
    long next =
        big ? read(8, 8).order(order).getLong() : read(4, 4).order(order).getInt() & 0xffffffffL;
    List<TiffDirectory> directories = new ArrayList<>();
    Set<Long> seen = new HashSet<>();
    while (next != 0) {
      if (!seen.add(next)) {
        throw UnreadableException.damaged("its list of planes runs in a circle");
      }
      TiffDirectory directory = new TiffDirectory(this, order, big, next);
      directories.add(directory);
      Limits.requirePlanes(directories.size());
      next = directory.next;
    }
    if (directories.isEmpty()) {
      throw UnreadableException.damaged("it holds no image");
    }
    return directories;
  }

  /** Refuses a range of bytes that does not lie in the file. */
  void require(long offset, long count) throws UnreadableException {
    if (offset < 0 || count < 0 || count > length - offset) {
      throw UnreadableException.truncated();
    }
  }

  ByteBuffer read(long offset, long count) throws IOException {
    require(offset, count);
    if (count > Math.min(Integer.MAX_VALUE - 8, Runtime.getRuntime().maxMemory() / 4)) {
      throw UnreadableException.damaged("a field of its header is too large for the memory");
    }
    byte[] bytes = new byte[(int) count];
    if (count > WINDOW_BYTES) {
      read(offset, bytes, bytes.length);
    } else {
      if (offset < windowStart || offset + count > windowStart + WINDOW_BYTES) {
        read(offset, window, (int) Math.min(WINDOW_BYTES, length - offset));
        windowStart = offset;
      }
      System.arraycopy(window, (int) (offset - windowStart), bytes, 0, bytes.length);
    }
    return ByteBuffer.wrap(bytes);
  }

  void read(long offset, byte[] bytes, int count) throws IOException {
    file.seek(offset);
    file.readFully(bytes, 0, count);
  }

  /** Returns a range of bytes as an unbuffered stream, which is valid until the next read. */
  InputStream stream(long offset, long count) throws IOException {
    file.seek(offset);
    return new InputStream() {
      private long left = count;

      @Override
      public int read() throws IOException {
        return left-- > 0 ? file.read() : -1;
      }

      @Override
      public int read(byte[] bytes, int start, int most) throws IOException {
        int got = left > 0 ? file.read(bytes, start, (int) Math.min(most, left)) : -1;
        left -= Math.max(got, 0);
        return got;
      }
    };
  }

  private ByteOrder order() throws IOException {
    return read(0, 1).get() == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
