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
import java.util.List;
import java.util.stream.IntStream;

/**
 * Writes a TIFF in ImageJ's layout: the first directory, all pixels in one piece, then the other
 * directories. Over 4 GB those are left out, as ImageJ does, while an OME-TIFF becomes a BigTIFF.
 * Unlike ImageJ's writer, this one needs no whole plane in memory, and does not round the pixel
 * size.
 */
final class TiffWriter {
  private static final byte[] CLASSIC_HEADER = {'M', 'M', 0, 42, 0, 0, 0, 8};
  private static final byte[] BIG_HEADER = {'M', 'M', 0, 43, 0, 8, 0, 0, 0, 0, 0, 0, 0, 0, 0, 16};
  private static final long MOST_OFFSET = 0xffffffffL;
  private static final int BAND_PIXELS = 1 << 18;

  private final ImagePlus image;
  private final Annotations annotations;
  private final int sampleBytes;
  private final long planeBytes;
  private final double[] micrometres;
  private byte[] description;
  private boolean isOme;
  private boolean big;

  TiffWriter(ImagePlus image) {
    if (image.getBitDepth() == 24) {
      throw new IllegalArgumentException("RGB must be written as three channels");
    }
    this.image = image;
    annotations = Annotations.of(image);
    micrometres = Origin.scale(image).micrometres();
    sampleBytes = image.getBitDepth() / 8;
    planeBytes = (long) image.getWidth() * image.getHeight() * sampleBytes;
  }

  void write(OutputStream out) throws IOException {
    description =
        (ImageJDescription.of(image, annotations) + '\0').getBytes(StandardCharsets.US_ASCII);
    writeFile(out);
  }

  void writeOme(OutputStream out) throws IOException {
    writeOme(out, MOST_OFFSET);
  }

  /** Writes a BigTIFF if a classic one would be longer than that. */
  void writeOme(OutputStream out, long mostClassicBytes) throws IOException {
    description = (new OmeXmlWriter(image).xml() + '\0').getBytes(StandardCharsets.UTF_8);
    isOme = true;
    big = classicBytes() > mostClassicBytes;
    writeFile(out);
  }

  private long classicBytes() {
    long each = planeBytes + directory(0).bytes(0, 0).length;
    return CLASSIC_HEADER.length
        + firstDirectory(0).bytes(0, 0).length
        + image.getStackSize() * each
        + 1;
  }

  private void writeFile(OutputStream out) throws IOException {
    int planes = image.getStackSize();
    byte[] header = big ? BIG_HEADER : CLASSIC_HEADER;
    long firstPixel = (long) header.length + firstDirectory(0).bytes(0, 0).length;
    long end = firstPixel + planes * planeBytes;
    long second = end + end % 2;
    long step = directory(0).bytes(0, 0).length;
    boolean chained = planes > 1 && (big || second + planes * step <= MOST_OFFSET);
    out.write(header);
    out.write(firstDirectory(firstPixel).bytes(header.length, chained ? second : 0));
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

  private TiffFields directory(long firstPixel) {
    TiffFields directory = new TiffFields(big);
    directory.putLong(TiffTag.WIDTH, image.getWidth());
    directory.putLong(TiffTag.HEIGHT, image.getHeight());
    directory.putShort(TiffTag.BITS_PER_SAMPLE, 8 * sampleBytes);
    directory.putShort(TiffTag.COMPRESSION, 1);
    directory.putShort(TiffTag.PHOTOMETRIC, 1);
    directory.putWord(TiffTag.STRIP_OFFSETS, firstPixel);
    directory.putShort(TiffTag.SAMPLES_PER_PIXEL, 1);
    directory.putLong(TiffTag.ROWS_PER_STRIP, image.getHeight());
    directory.putWord(
        TiffTag.STRIP_BYTE_COUNTS, big ? planeBytes : Math.min(planeBytes, MOST_OFFSET));
    directory.putShort(TiffTag.SAMPLE_FORMAT, sampleBytes == 4 ? 3 : 1);
    Calibration calibration = image.getCalibration();

    if (isOme && micrometres != null) {
      directory.put(TiffTag.X_RESOLUTION, TiffFields.RATIONAL, 1, rational(1e4 / micrometres[0]));
      directory.put(TiffTag.Y_RESOLUTION, TiffFields.RATIONAL, 1, rational(1e4 / micrometres[1]));
      directory.putShort(TiffTag.RESOLUTION_UNIT, 3);
    } else if (calibration.scaled()) {
      String unit = calibration.getUnit();
      directory.put(
          TiffTag.X_RESOLUTION, TiffFields.RATIONAL, 1, rational(1 / calibration.pixelWidth));
      directory.put(
          TiffTag.Y_RESOLUTION, TiffFields.RATIONAL, 1, rational(1 / calibration.pixelHeight));
      directory.putShort(
          TiffTag.RESOLUTION_UNIT, unit.equals("inch") ? 2 : unit.equals("cm") ? 3 : 1);
    }
    return directory;
  }

  private TiffFields firstDirectory(long firstPixel) {
    TiffFields directory = directory(firstPixel);
    directory.put(TiffTag.DESCRIPTION, TiffFields.ASCII, description.length, description);
    if (!isOme && annotations.luts.size() == 1 && !isPlainGrey(annotations.luts.get(0))) {
      byte[] colours = annotations.luts.get(0).getBytes();
      ByteBuffer map = ByteBuffer.allocate(2 * colours.length);
      for (byte level : colours) {
        map.put(level).put(level);
      }
      directory.put(TiffTag.COLOR_MAP, TiffFields.SHORT, colours.length, map.array());
    }
    List<byte[]> blocks = ImageJBlocks.write(annotations);
    if (!blocks.isEmpty()) {
      ByteBuffer lengths = ByteBuffer.allocate(4 * blocks.size());
      ByteArrayOutputStream joined = new ByteArrayOutputStream();
      for (byte[] block : blocks) {
        lengths.putInt(block.length);
        joined.write(block, 0, block.length);
      }
      directory.put(TiffTag.IMAGEJ_BYTE_COUNTS, TiffFields.LONG, blocks.size(), lengths.array());
      directory.put(TiffTag.IMAGEJ_BLOCKS, TiffFields.BYTE, joined.size(), joined.toByteArray());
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
}
