package limpid.internal.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import limpid.internal.file.FileErrors;

/** The planes of one series in ImageJ's order, which Bio-Formats reads a region at a time. */
final class BioFormatsStack extends RegionStack {
  /** In the order of Bio-Formats' numbers for them. */
  private enum Pixel {
    INT8(1),
    UINT8(1),
    INT16(2),
    UINT16(2),
    INT32(4),
    UINT32(4),
    FLOAT(4),
    DOUBLE(8),
    BIT(1);

    final int bytes;

    Pixel(int bytes) {
      this.bytes = bytes;
    }
  }

  private final BioFormatsReader reader;
  private final Path path;
  private final int series;
  private final PlaneOrder order;
  private final Pixel pixel;
  private final ByteOrder byteOrder;

  /** Takes the library while it is at the series. */
  BioFormatsStack(BioFormatsReader reader, Path path, int series, PlaneOrder order, BioFormats file)
      throws IOException {
    super(
        file.number("getSizeX"),
        file.number("getSizeY"),
        order.planes(),
        bitDepth(pixel(file)),
        false);
    this.reader = reader;
    this.path = path;
    this.series = series;
    this.order = order;
    pixel = pixel(file);
    byteOrder =
        (Boolean) file.call("isLittleEndian") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
  }

  private static Pixel pixel(BioFormats file) throws IOException {
    return Pixel.values()[file.number("getPixelType")];
  }

  private static int bitDepth(Pixel pixel) {
    return pixel == Pixel.UINT8 || pixel == Pixel.BIT ? 8 : pixel == Pixel.UINT16 ? 16 : 32;
  }

  @Override
  void readRows(int n, int x0, int y0, float[][] rows) {
    int width = rows[0].length;
    ByteBuffer bytes;
    try {
      bytes =
          ByteBuffer.wrap(reader.bytes(series, order.stored(n - 1), x0, y0, width, rows.length))
              .order(byteOrder);
    } catch (IOException e) {
      throw FileErrors.reading(path, e);
    }
    for (int y = 0; y < rows.length; y++) {
      for (int x = 0; x < width; x++) {
        rows[y][x] = value(bytes, (y * width + x) * pixel.bytes);
      }
    }
  }

  private float value(ByteBuffer bytes, int at) {
    switch (pixel) {
      case INT8:
        return bytes.get(at);
      case INT16:
        return bytes.getShort(at);
      case UINT16:
        return bytes.getShort(at) & 0xffff;
      case INT32:
        return (float) bytes.getInt(at);
      case UINT32:
        return (float) Integer.toUnsignedLong(bytes.getInt(at));
      case FLOAT:
        return bytes.getFloat(at);
      case DOUBLE:
        return (float) bytes.getDouble(at);
      default:
        return bytes.get(at) & 0xff;
    }
  }
}
