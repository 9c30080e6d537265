package limpid.internal.zarr;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.regex.Pattern;
import limpid.internal.file.UnreadableException;

/** How a Zarr array stores one number. */
public final class NumberType {
  private static final Pattern OF_ZARR_2 = Pattern.compile("[<>|](b1|[ui][1248]|f[248])");
  private static final Pattern OF_ZARR_3 = Pattern.compile("u?int(8|16|32|64)|float(16|32|64)");

  final int bytes;

  /** u, i or f. */
  private final char kind;

  private NumberType(char kind, int bytes) {
    this.kind = kind;
    this.bytes = bytes;
  }

  /** Reads a name of either version, such as "&lt;u2" or "uint16". */
  static NumberType named(String name) throws UnreadableException {
    if (name.equals("bool") || name.matches(".b1")) {
      return new NumberType('u', 1);
    }
    if (OF_ZARR_2.matcher(name).matches()) {
      return new NumberType(name.charAt(1), name.charAt(2) - '0');
    }
    if (OF_ZARR_3.matcher(name).matches()) {
      return new NumberType(name.charAt(0), Integer.parseInt(name.replaceAll("\\D", "")) / 8);
    }
    throw UnreadableException.because(
        "has pixels of the type '" + name + "'. Convert them to integers or real numbers.");
  }

  /** Returns the bit depth of the ImageJ type that holds these numbers: 8, 16 or 32. */
  public int bitDepth() {
    return kind == 'u' && bytes <= 2 ? 8 * bytes : 32;
  }

  /** Returns the value of a chunk that is missing. */
  float fill(ZarrJson stated) throws UnreadableException {
    String text = stated.text(stated.exists() ? "" : "0");
    if (text.matches("0x\\p{XDigit}{" + 2 * bytes + "}")) {
      long bits = Long.parseUnsignedLong(text.substring(2), 16);
      return at(ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN).putLong(0, bits), 0);
    }
    if (text.matches("true|false")) {
      return text.equals("true") ? 1 : 0;
    }
    try {
      float value = (float) Double.parseDouble(text);
      if (bitDepth() == 32 || (value >= 0 && value < 1 << bitDepth())) {
        return value;
      }
    } catch (NumberFormatException e) {
      throw stated.invalid();
    }
    throw stated.invalid();
  }

  /** Returns the number at an index. */
  float at(ByteBuffer numbers, int index) {
    switch (bytes) {
      case 1:
        return kind == 'u' ? numbers.get(index) & 0xff : numbers.get(index);
      case 2:
        short word = numbers.getShort(2 * index);
        return kind == 'f' ? half(word) : kind == 'u' ? word & 0xffff : word;
      case 4:
        int bits = numbers.getInt(4 * index);
        return kind == 'f'
            ? Float.intBitsToFloat(bits)
            : (float) (kind == 'u' ? Integer.toUnsignedLong(bits) : bits);
      default:
        return wide(numbers.getLong(8 * index));
    }
  }

  private float wide(long bits) {
    if (kind == 'f') {
      return (float) Double.longBitsToDouble(bits);
    }
    return kind == 'i' || bits >= 0 ? (float) bits : (float) (bits + 0x1p64);
  }

  /** Converts IEEE 754 binary16. */
  public static float half(short bits) {
    int exponent = (bits >> 10) & 31;
    int fraction = bits & 1023;
    float size;
    if (exponent == 31) {
      size = fraction == 0 ? Float.POSITIVE_INFINITY : Float.NaN;
    } else {
      size = Math.scalb((float) (exponent == 0 ? 2 * fraction : 1024 + fraction), exponent - 25);
    }
    return bits < 0 ? -size : size;
  }
}
