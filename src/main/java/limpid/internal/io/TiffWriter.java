package limpid.internal.io;

import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.Calibration;
import ij.process.LUT;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Writes a TIFF in ImageJ's layout: the first directory, all pixels in one piece, then the other
 * directories. Over 4 GB those are left out, as ImageJ does. Unlike ImageJ's writer, this one needs
 * no whole plane in memory, and does not round the pixel size.
 */
final class TiffWriter {
  private static final int BYTE = 1;
  private static final int ASCII = 2;
  private static final int SHORT = 3;
  private static final int LONG = 4;
  private static final int RATIONAL = 5;
  private static final int HEADER_BYTES = 8;
  private static final long MOST_OFFSET = 0xffffffffL;
  private static final int BAND_PIXELS = 1 << 18;

  private final ImagePlus image;
  private final Annotations annotations;
  private final int sampleBytes;
  private final long planeBytes;

  TiffWriter(ImagePlus image) {
    if (image.getBitDepth() == 24) {
      throw new IllegalArgumentException("RGB must be written as three channels");
    }
    this.image = image;
    annotations = Annotations.of(image);
    sampleBytes = image.getBitDepth() / 8;
    planeBytes = (long) image.getWidth() * image.getHeight() * sampleBytes;
  }

  void write(OutputStream out) throws IOException {
    int planes = image.getStackSize();
    long firstPixel = (long) HEADER_BYTES + firstDirectory(0).bytes(HEADER_BYTES, 0).length;
    long end = firstPixel + planes * planeBytes;
    long second = end + end % 2;
    long step = directory(0).bytes(0, 0).length;
    boolean chained = planes > 1 && second + planes * step <= MOST_OFFSET;
    out.write(new byte[] {'M', 'M', 0, 42, 0, 0, 0, HEADER_BYTES});
    out.write(firstDirectory(firstPixel).bytes(HEADER_BYTES, chained ? second : 0));
    ImageStack stack = image.getStack();
    for (int n = 1; n <= planes; n++) {
      writePlane(out, stack, n);
    }
    out.write(new byte[chained ? (int) (second - end) : 0]);
    for (int i = 1; chained && i < planes; i++) {
      long at = second + (i - 1) * step;
      out.write(directory(firstPixel + i * planeBytes).bytes(at, i + 1 < planes ? at + step : 0));
    }
  }

  private void writePlane(OutputStream out, ImageStack stack, int n) throws IOException {
    int width = image.getWidth();
    int height = image.getHeight();
    boolean wholePlanes = stack.isVirtual() && !(stack instanceof RegionStack);
    int band = wholePlanes ? height : Math.max(1, BAND_PIXELS / width);
    ByteBuffer bytes = ByteBuffer.allocate(width * sampleBytes);
    for (int top = 0; top < height; top += band) {
      float[][] rows = new float[Math.min(band, height - top)][width];
      StackReader.readRaw(stack, n, 0, 0, top, rows);
      for (float[] row : rows) {
        for (int x = 0; x < width; x++) {
          if (sampleBytes == 4) {
            bytes.putFloat(4 * x, row[x]);
          } else if (sampleBytes == 2) {
            bytes.putShort(2 * x, (short) (int) row[x]);
          } else {
            bytes.put(x, (byte) (int) row[x]);
          }
        }
        out.write(bytes.array());
      }
    }
  }

  private Directory directory(long firstPixel) {
    Directory directory = new Directory();
    directory.putLong(TiffTag.WIDTH, image.getWidth());
    directory.putLong(TiffTag.HEIGHT, image.getHeight());
    directory.putShort(TiffTag.BITS_PER_SAMPLE, 8 * sampleBytes);
    directory.putShort(TiffTag.COMPRESSION, 1);
    directory.putShort(TiffTag.PHOTOMETRIC, 1);
    directory.putLong(TiffTag.STRIP_OFFSETS, firstPixel);
    directory.putShort(TiffTag.SAMPLES_PER_PIXEL, 1);
    directory.putLong(TiffTag.ROWS_PER_STRIP, image.getHeight());
    directory.putLong(TiffTag.STRIP_BYTE_COUNTS, Math.min(planeBytes, MOST_OFFSET));
    directory.putShort(TiffTag.SAMPLE_FORMAT, sampleBytes == 4 ? 3 : 1);
    Calibration calibration = image.getCalibration();
    if (calibration.scaled()) {
      String unit = calibration.getUnit();
      directory.put(TiffTag.X_RESOLUTION, RATIONAL, 1, rational(1 / calibration.pixelWidth));
      directory.put(TiffTag.Y_RESOLUTION, RATIONAL, 1, rational(1 / calibration.pixelHeight));
      directory.putShort(
          TiffTag.RESOLUTION_UNIT, unit.equals("inch") ? 2 : unit.equals("cm") ? 3 : 1);
    }
    return directory;
  }

  private Directory firstDirectory(long firstPixel) {
    Directory directory = directory(firstPixel);
    byte[] description =
        (ImageJDescription.of(image, annotations) + '\0').getBytes(StandardCharsets.US_ASCII);
    directory.put(TiffTag.DESCRIPTION, ASCII, description.length, description);
    if (annotations.luts.size() == 1 && !isPlainGrey(annotations.luts.get(0))) {
      byte[] colours = annotations.luts.get(0).getBytes();
      ByteBuffer map = ByteBuffer.allocate(2 * colours.length);
      for (byte level : colours) {
        map.put(level).put(level);
      }
      directory.put(TiffTag.COLOR_MAP, SHORT, colours.length, map.array());
    }
    List<byte[]> blocks = ImageJBlocks.write(annotations);
    if (!blocks.isEmpty()) {
      ByteBuffer lengths = ByteBuffer.allocate(4 * blocks.size());
      ByteArrayOutputStream joined = new ByteArrayOutputStream();
      for (byte[] block : blocks) {
        lengths.putInt(block.length);
        joined.write(block, 0, block.length);
      }
      directory.put(TiffTag.IMAGEJ_BYTE_COUNTS, LONG, blocks.size(), lengths.array());
      directory.put(TiffTag.IMAGEJ_BLOCKS, BYTE, joined.size(), joined.toByteArray());
    }
    return directory;
  }

  private static boolean isPlainGrey(LUT lut) {
    byte[] colours = lut.getBytes();
    return colours == null
        || IntStream.range(0, colours.length).allMatch(i -> colours[i] == (byte) i);
  }

  /** Returns the last convergent of the value's continued fraction that fits 31 bits. */
  private static byte[] rational(double value) {
    double[] fraction = {1, 0};
    double[] before = {0, 1};
    double rest = Math.min(Math.max(Math.abs(value), 1e-9), 1e9);
    while (true) {
      double whole = Math.floor(rest);
      double[] next = {whole * fraction[0] + before[0], whole * fraction[1] + before[1]};
      if (!(Math.max(next[0], next[1]) <= Integer.MAX_VALUE)) {
        return ByteBuffer.allocate(8).putInt((int) fraction[0]).putInt((int) fraction[1]).array();
      }
      before = fraction;
      fraction = next;
      rest = 1 / (rest - whole);
    }
  }

  /** The fields of one page, followed by the values that do not fit in them. */
  private static final class Directory {
    private static final int ENTRY_BYTES = 12;

    private final Map<Integer, byte[]> heads = new TreeMap<>();
    private final Map<Integer, byte[]> values = new TreeMap<>();

    void putShort(int tag, int value) {
      put(tag, SHORT, 1, ByteBuffer.allocate(2).putShort((short) value).array());
    }

    void putLong(int tag, long value) {
      put(tag, LONG, 1, ByteBuffer.allocate(4).putInt((int) value).array());
    }

    void put(int tag, int type, int count, byte[] value) {
      ByteBuffer head = ByteBuffer.allocate(8);
      heads.put(tag, head.putShort((short) tag).putShort((short) type).putInt(count).array());
      values.put(tag, Arrays.copyOf(value, Math.max(4, value.length + value.length % 2)));
    }

    byte[] bytes(long offset, long next) {
      int tableBytes = 2 + ENTRY_BYTES * heads.size() + 4;
      int extraBytes = values.values().stream().mapToInt(v -> v.length > 4 ? v.length : 0).sum();
      ByteBuffer bytes = ByteBuffer.allocate(tableBytes + extraBytes);
      bytes.putShort((short) heads.size());
      int extra = tableBytes;
      for (Map.Entry<Integer, byte[]> head : heads.entrySet()) {
        byte[] value = values.get(head.getKey());
        bytes.put(head.getValue());
        if (value.length > 4) {
          bytes.putInt((int) (offset + extra));
          System.arraycopy(value, 0, bytes.array(), extra, value.length);
          extra += value.length;
        } else {
          bytes.put(value);
        }
      }
      return bytes.putInt((int) next).array();
    }
  }
}
