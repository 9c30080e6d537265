package limpid.internal.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import limpid.internal.file.UnreadableException;
import limpid.internal.zarr.NumberType;

/** How a TIFF stores one number, and how ImageJ holds it. */
final class SampleType {
  private static final int UNSIGNED = 1;
  private static final int SIGNED = 2;
  private static final int FLOAT = 3;
  private static final int UNDEFINED = 4;

  /** ImageJ holds signed 16-bit values with this added, and a calibration function undoes it. */
  private static final int SIGNED_16_SHIFT = 32768;

  final int bits;
  final ByteOrder order;
  private final int format;

  SampleType(TiffDirectory directory) throws IOException {
    order = directory.order;
    bits = directory.number(TiffTag.BITS_PER_SAMPLE, 1);
    int declared = directory.number(TiffTag.SAMPLE_FORMAT, UNSIGNED);
    format = declared == UNDEFINED ? UNSIGNED : declared;
    boolean mixed =
        Arrays.stream(directory.numbers(TiffTag.BITS_PER_SAMPLE)).anyMatch(b -> b != bits)
            || Arrays.stream(directory.numbers(TiffTag.SAMPLE_FORMAT)).anyMatch(f -> f != declared);
    if (mixed || !isKnown()) {
      throw UnreadableException.needsBioFormats(
          "has pixels of an unusual type (" + bits + " bits, TIFF sample format " + format + ")");
    }
  }

  private boolean isKnown() {
    boolean word = bits == 16 || bits == 32 || bits == 64;
    if (format == UNSIGNED) {
      return word || bits == 24 || (bits >= 1 && bits < 16);
    }
    return format == FLOAT ? word : format == SIGNED && (word || bits == 8);
  }

  boolean matches(SampleType other) {
    return bits == other.bits && format == other.format;
  }

  boolean isSigned16() {
    return format == SIGNED && bits == 16;
  }

  /** Returns the bit depth of the ImageJ type that holds these numbers: 8, 16 or 32. */
  int bitDepth() {
    if (format == FLOAT || bits > 16 || (format == SIGNED && bits == 8)) {
      return 32;
    }
    return bits > 8 ? 16 : 8;
  }

  /** Converts {@code count} samples, {@code step} apart from sample {@code first} of a row. */
  void convert(ByteBuffer row, int first, int step, float[] to, int start, int count) {
    for (int i = 0; i < count; i++) {
      int sample = first + i * step;
      to[start + i] = format == FLOAT ? real(row, sample) : integer(row, sample);
    }
  }

  private float real(ByteBuffer row, int sample) {
    if (bits == 32) {
      return row.getFloat(4 * sample);
    }
    return bits == 64
        ? (float) row.getDouble(8 * sample)
        : NumberType.half(row.getShort(2 * sample));
  }

  private float integer(ByteBuffer row, int sample) {
    boolean signed = format == SIGNED;
    switch (bits) {
      case 8:
        return signed ? row.get(sample) : row.get(sample) & 0xff;
      case 16:
        short value = row.getShort(2 * sample);
        return signed ? value + SIGNED_16_SHIFT : value & 0xffff;
      case 24:
        int low = order == ByteOrder.LITTLE_ENDIAN ? 0 : 2;
        return (row.get(3 * sample + low) & 0xff)
            | (row.get(3 * sample + 1) & 0xff) << 8
            | (row.get(3 * sample + 2 - low) & 0xff) << 16;
      case 32:
        return (float) (signed ? row.getInt(4 * sample) : row.getInt(4 * sample) & 0xffffffffL);
      case 64:
        long wide = row.getLong(8 * sample);
        return signed || wide >= 0 ? (float) wide : (float) (wide + 0x1p64);
      default:
        return packed(row, (long) sample * bits);
    }
  }

  /** Reads a number that does not fill whole bytes; its highest bit comes first. */
  private int packed(ByteBuffer row, long firstBit) {
    int value = 0;
    for (long bit = firstBit; bit < firstBit + bits; bit++) {
      value = (value << 1) | ((row.get((int) (bit / 8)) >> (int) (7 - bit % 8)) & 1);
    }
    return value;
  }
}
