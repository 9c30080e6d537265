package limpid.internal.file;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.nio.file.Paths;
import limpid.LimpidException;

/**
 * Planes of floats that are too large for the memory, on a file that has no name where the system
 * allows it, so that not even a killed run leaves it behind. They start as zeros.
 */
public final class ScratchFile implements AutoCloseable {
  private static final long MEGABYTE = 1 << 20;

  private final int width;
  private final long planeBytes;
  private final Path beside;
  private final Path path;
  private final RandomAccessFile file;

  /** Creates the file beside the result's, or for a null one in Java's temporary folder. */
  public ScratchFile(int width, int height, int planes, Path destination) {
    this.width = width;
    planeBytes = (long) Float.BYTES * width * height;
    beside =
        destination == null
            ? Paths.get(System.getProperty("java.io.tmpdir"), "limpid-result")
            : destination.toAbsolutePath();
    try {
      long bytes = planeBytes * planes;
      requireSpace(destination == null ? bytes : 2 * bytes);
      path = PartialFiles.createFor(beside);
      file = new RandomAccessFile(path.toFile(), "rw");
      PartialFiles.delete(path);
      file.setLength(bytes);
    } catch (IOException e) {
      throw FileErrors.writing(beside, e);
    }
  }

  private void requireSpace(long bytes) {
    // Some network file systems answer 0 for "unknown".
    long free = beside.getParent().toFile().getUsableSpace();
    if (free > 0 && free < bytes) {
      throw new LimpidException(
          "The result needs "
              + bytes / MEGABYTE
              + " MB in '"
              + beside.getParent()
              + "' while it is made, and "
              + free / MEGABYTE
              + " MB are free. Make room, or choose another place.");
    }
  }

  /** Adds rows to plane n, counted from 0, from x0, y0 on. */
  public synchronized void add(int n, int x0, int y0, float[][] rows) {
    byte[] bytes = new byte[4 * rows[0].length];
    FloatBuffer values = ByteBuffer.wrap(bytes).asFloatBuffer();
    try {
      for (int y = 0; y < rows.length; y++) {
        seek(n, x0, y0 + y).readFully(bytes);
        for (int x = 0; x < rows[y].length; x++) {
          values.put(x, values.get(x) + rows[y][x]);
        }
        seek(n, x0, y0 + y).write(bytes);
      }
    } catch (IOException e) {
      throw FileErrors.writing(beside, e);
    }
  }

  /** Fills rows from plane n, from x0, y0 on. */
  public synchronized void read(int n, int x0, int y0, float[][] rows) {
    byte[] bytes = new byte[4 * rows[0].length];
    try {
      for (int y = 0; y < rows.length; y++) {
        seek(n, x0, y0 + y).readFully(bytes);
        ByteBuffer.wrap(bytes).asFloatBuffer().get(rows[y]);
      }
    } catch (IOException e) {
      throw FileErrors.reading(beside, e);
    }
  }

  private RandomAccessFile seek(int n, int x, int y) throws IOException {
    file.seek(n * planeBytes + 4 * ((long) y * width + x));
    return file;
  }

  /** Frees the disk space. */
  @Override
  public synchronized void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw FileErrors.writing(beside, e);
    } finally {
      PartialFiles.delete(path);
    }
  }
}
