package limpid.internal.io;

import com.twelvemonkeys.io.enc.DecodeException;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.zip.ZipException;
import limpid.internal.file.UnreadableException;

/** Where the pixels of one TIFF page lie, in strips or tiles ("chunks"), and how to read them. */
final class TiffPage {
  private static final int LAST_PLAIN_PHOTOMETRIC = 3;
  private static final int MOST_SAMPLES = 0xffff;
  private static final int MOST_TILE_WIDTH = 1 << 16;

  final Path path;
  final int width;
  final int height;
  final int samples;
  final SampleType type;

  final int index;
  private final Compression compression;
  private final Predictor predictor;
  private final boolean tiled;
  private final int chunkWidth;
  private final int chunkHeight;

  /** All samples of a pixel lie side by side in a chunk, or each sample has its own chunks. */
  private final int interleaved;

  private final long rowBytes;
  private final long[] offsets;
  private final long[] byteCounts;

  /** Checks that the file holds all that the directory with this index claims. */
  TiffPage(TiffDirectory directory, int index) throws IOException {
    this.index = index;
    path = directory.file.path;
    width = directory.number(TiffTag.WIDTH, 0);
    height = directory.number(TiffTag.HEIGHT, 0);
    samples = directory.number(TiffTag.SAMPLES_PER_PIXEL, 1);
    tiled = directory.has(TiffTag.TILE_WIDTH);
    chunkWidth = tiled ? directory.number(TiffTag.TILE_WIDTH, 0) : width;
    int rows = directory.number(tiled ? TiffTag.TILE_HEIGHT : TiffTag.ROWS_PER_STRIP, height);
    chunkHeight = tiled ? rows : Math.min(rows, height);
    if (Math.min(Math.min(width, height), Math.min(chunkWidth, chunkHeight)) < 1
        || chunkWidth > Math.max(width, MOST_TILE_WIDTH)
        || samples < 1
        || samples > MOST_SAMPLES) {
      throw UnreadableException.damaged("a plane has no valid size");
    }
    type = new SampleType(directory);
    compression = Compression.of(directory.number(TiffTag.COMPRESSION, 1));
    boolean predicted = compression == Compression.LZW || compression.hasChecksum();
    predictor = Predictor.of(predicted ? directory.number(TiffTag.PREDICTOR, 1) : 1, type.bits);
    interleaved = directory.number(TiffTag.PLANAR_CONFIGURATION, 1) == 2 ? 1 : samples;
    rowBytes = ((long) chunkWidth * interleaved * type.bits + 7) / 8;
    boolean tileTags = directory.has(TiffTag.TILE_OFFSETS);
    offsets = directory.numbers(tileTags ? TiffTag.TILE_OFFSETS : TiffTag.STRIP_OFFSETS);
    byteCounts = directory.numbers(tileTags ? TiffTag.TILE_BYTE_COUNTS : TiffTag.STRIP_BYTE_COUNTS);
    checkLayout(directory);
    checkChunks(directory.file);
  }

  private void checkLayout(TiffDirectory directory) throws IOException {
    boolean plain =
        directory.number(TiffTag.PHOTOMETRIC, 1) <= LAST_PLAIN_PHOTOMETRIC
            && directory.number(TiffTag.FILL_ORDER, 1) == 1
            && directory.number(TiffTag.IMAGE_DEPTH, 1) == 1;
    if (!plain && compression != Compression.PICTURE) {
      throw UnreadableException.needsBioFormats("has an unusual colour space or pixel layout");
    }
  }

  private void checkChunks(TiffFile file) throws UnreadableException {
    double chunks = (double) across() * down() * samples / interleaved;
    if (offsets.length != chunks
        || (compression != Compression.NONE && byteCounts.length != chunks)) {
      throw UnreadableException.damaged("a plane's size does not match its data");
    }
    for (int chunk = 0; chunk < offsets.length; chunk++) {
      double raw = (double) rowBytes * rowsOf(chunk);
      // Writers of uncompressed files may leave the counts out, or let them overflow.
      boolean counted = chunk < byteCounts.length && raw <= Integer.MAX_VALUE;
      long stored = compression == Compression.NONE ? (long) raw : byteCounts[chunk];
      file.require(offsets[chunk], stored);
      if (offsets[chunk] == 0
          || (counted && raw > (double) byteCounts[chunk] * compression.mostRatio)) {
        throw UnreadableException.truncated();
      }
    }
    Limits.requirePlane(width, height);
    if (rowBytes > Integer.MAX_VALUE / 8) {
      throw UnreadableException.because(
          "has rows too long for the memory. Split it into smaller images.");
    }
  }

  /** Returns how many samples of a pixel lie side by side. */
  int interleaved() {
    return interleaved;
  }

  boolean matches(TiffPage other) {
    return width == other.width
        && height == other.height
        && samples == other.samples
        && type.matches(other.type);
  }

  /** Returns the bytes of the page if its pixels are stored raw and in one piece, or else 0. */
  long contiguousBytes() {
    long bytes = 0;
    for (int chunk = 0; chunk < offsets.length; chunk++) {
      if (compression != Compression.NONE || tiled || offsets[chunk] != offsets[0] + bytes) {
        return 0;
      }
      bytes += rowBytes * rowsOf(chunk);
    }
    return bytes;
  }

  long firstOffset() {
    return offsets[0];
  }

  /** Fills rows with one sample of the region at x0, y0, from {@code shift} bytes further on. */
  void read(TiffFile file, long shift, int sample, int x0, int y0, float[][] rows)
      throws IOException {
    if (compression == Compression.PICTURE) {
      PictureDecoder.readTiff(file.path, index, sample, x0, y0, rows);
      return;
    }

    Request request = new Request(file, sample % interleaved, x0, y0, rows);
    int firstChunk = sample / interleaved * across() * down();
    for (int j = y0 / chunkHeight; j <= (y0 + rows.length - 1) / chunkHeight; j++) {
      for (int i = x0 / chunkWidth; i <= (x0 + rows[0].length - 1) / chunkWidth; i++) {
        request.readChunk(firstChunk + j * across() + i, shift, i * chunkWidth, j * chunkHeight);
      }
    }
  }

  private int across() {
    return (width - 1) / chunkWidth + 1;
  }

  private int down() {
    return (height - 1) / chunkHeight + 1;
  }

  private int rowsOf(int chunk) {
    return tiled ? chunkHeight : Math.min(chunkHeight, height - chunk % down() * chunkHeight);
  }

  /** One region being read, a row of a chunk at a time. */
  private final class Request {
    private final TiffFile file;
    private final byte[] bytes = new byte[(int) rowBytes];
    private final ByteBuffer row = ByteBuffer.wrap(bytes).order(type.order);
    private final int sample;
    private final int x0;
    private final int y0;
    private final float[][] rows;

    Request(TiffFile file, int sample, int x0, int y0, float[][] rows) {
      this.file = file;

      this.sample = sample;
      this.x0 = x0;
      this.y0 = y0;
      this.rows = rows;
    }

    void readChunk(int chunk, long shift, int left, int top) throws IOException {
      int from = Math.max(x0, left);
      int count = (int) Math.min(x0 + rows[0].length, (long) left + chunkWidth) - from;
      int bottom = (int) Math.min(y0 + rows.length, (long) top + chunkHeight);
      if (compression != Compression.NONE) {
        decodeChunk(chunk, from - left, from, count, top, bottom);
        return;
      }
      int skipped = type.bits % 8 == 0 ? from - left : 0;
      long pixelBits = (long) interleaved * type.bits;
      int length = (int) (((from - left - skipped + count) * pixelBits + 7) / 8);
      for (int y = Math.max(y0, top); y < bottom; y++) {
        long start = offsets[chunk] + shift + (y - top) * rowBytes + skipped * pixelBits / 8;
        file.read(start, bytes, length);
        convert(from - left - skipped, from, count, y);
      }
    }

    private void decodeChunk(int chunk, int column, int from, int count, int top, int bottom)
        throws IOException {
      try (DataInputStream raw =
          new DataInputStream(compression.decode(file.stream(offsets[chunk], byteCounts[chunk])))) {
        for (int y = top; y < bottom; y++) {
          raw.readFully(bytes);
          if (y >= y0) {
            predictor.undo(row, interleaved, type.bits / 8);
            convert(column, from, count, y);
          }
        }
        if (compression.hasChecksum() && bottom == Math.min(height, top + chunkHeight)) {
          // The checksum follows the padding.
          int padding;
          do {
            padding = raw.read(bytes);
          } while (padding >= 0);
        }
      } catch (EOFException | DecodeException e) {
        throw new ZipException("A chunk ends early");
      }
    }

    private void convert(int column, int x, int count, int y) {
      type.convert(row, column * interleaved + sample, interleaved, rows[y - y0], x - x0, count);
    }
  }
}
