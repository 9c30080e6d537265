package limpid.internal.io;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import limpid.internal.file.UnreadableException;

/** Undoes the differencing that a TIFF writer applied to each row before it compressed it. */
enum Predictor {
  NONE,
  /** TIFF 6.0, section 14. */
  HORIZONTAL,
  /** Adobe Photoshop TIFF Technical Note 3. */
  FLOATING_POINT;

  static Predictor of(int code, int bits) throws UnreadableException {
    if (code == 1) {
      return NONE;
    }
    if ((code == 2 || code == 3) && bits >= 8 && Integer.bitCount(bits) == 1) {
      return code == 2 ? HORIZONTAL : FLOATING_POINT;
    }
    throw UnreadableException.needsBioFormats(
        "is compressed in a way that Limpid cannot read (TIFF predictor " + code + ")");
  }

  /** Restores a row whose pixels have {@code samples} numbers of {@code size} bytes. */
  void undo(ByteBuffer row, int samples, int size) {
    if (this == HORIZONTAL) {
      accumulate(row, samples * size, size);
    } else if (this == FLOATING_POINT) {
      accumulate(row, samples, 1);
      interleave(row, size);
    }
  }

  private static void accumulate(ByteBuffer row, int lag, int size) {
    for (int at = lag; at < row.capacity(); at += size) {
      switch (size) {
        case 1:
          row.put(at, (byte) (row.get(at) + row.get(at - lag)));
          break;
        case 2:
          row.putShort(at, (short) (row.getShort(at) + row.getShort(at - lag)));
          break;
        case 4:
          row.putInt(at, row.getInt(at) + row.getInt(at - lag));
          break;
        default:
          row.putLong(at, row.getLong(at) + row.getLong(at - lag));
      }
    }
  }

  /** The row holds all highest bytes first, then all second bytes, and so on. */
  private static void interleave(ByteBuffer row, int size) {
    byte[] sorted = new byte[row.capacity()];
    row.duplicate().get(sorted);
    int count = sorted.length / size;
    for (int rank = 0; rank < size; rank++) {
      int place = row.order() == ByteOrder.BIG_ENDIAN ? rank : size - 1 - rank;
      for (int i = 0; i < count; i++) {
        row.put(i * size + place, sorted[rank * count + i]);
      }
    }
  }
}
