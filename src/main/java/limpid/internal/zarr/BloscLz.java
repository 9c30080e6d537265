package limpid.internal.zarr;

import java.nio.ByteBuffer;

/** Decodes Blosc's own compressor: runs of literals, and copies from up to 72 kB back. */
final class BloscLz {
  private static final int MOST_LITERALS = 32;
  private static final int LONG_COPY = 7;
  private static final int FAR = 8191;

  private BloscLz() {}

  /** Returns the number of bytes that were written. Corrupt data run out of a buffer's bounds. */
  static int decode(ByteBuffer in, ByteBuffer out) {
    // The first byte's upper bits are no length: nothing lies before it to be copied.
    for (int control = in.get() & (MOST_LITERALS - 1); ; control = in.get() & 0xff) {
      if (control < MOST_LITERALS) {
        for (int i = 0; i <= control; i++) {
          out.put(in.get());
        }
      } else {
        copy(control, in, out);
      }
      if (!in.hasRemaining()) {
        return out.position();
      }
    }
  }

  private static void copy(int control, ByteBuffer in, ByteBuffer out) {
    long length = (control >> 5) + 2L;
    for (int more = control >> 5 == LONG_COPY ? 255 : 0; more == 255; length += more) {
      more = in.get() & 0xff;
    }
    int distance = (control & 31) << 8 | (in.get() & 0xff);
    if (distance == FAR) {
      distance += in.getShort() & 0xffff;
    }
    for (long i = 0; i < length; i++) {
      out.put(out.get(out.position() - distance - 1));
    }
  }
}
