package limpid.internal.image;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import limpid.internal.file.ScratchFile;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.img.planar.PlanarImg;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Fraction;

/** The 32-bit planes of a result, in memory or on disk. They start as zeros. */
public final class PlaneStore implements AutoCloseable {
  private final long[] size;
  private final float[][] planes;
  private final ScratchFile file;

  private PlaneStore(long[] size, float[][] planes, ScratchFile file) {
    this.size = size;
    this.planes = planes;
    this.file = file;
  }

  /** Takes room in the heap for planes of that shape, channels and frames. */
  public static PlaneStore inMemory(Shape shape, int channels, int frames) {
    float[][] planes =
        new float[channels * shape.nz * frames][Math.multiplyExact(shape.nx, shape.ny)];
    return new PlaneStore(sizeOf(shape, channels, frames), planes, null);
  }

  /** Takes room beside the file that the result will go to, which may be null. */
  public static PlaneStore onDisk(Shape shape, int channels, int frames, Path destination) {
    ScratchFile file =
        new ScratchFile(shape.nx, shape.ny, channels * shape.nz * frames, destination);
    return new PlaneStore(sizeOf(shape, channels, frames), null, file);
  }

  private static long[] sizeOf(Shape shape, int channels, int frames) {
    return new long[] {shape.nx, shape.ny, channels, shape.nz, frames};
  }

  /** Adds slice z of a part to a plane, from x0, y0 on. */
  public void add(int plane, int x0, int y0, Volume part, int z) {
    if (file != null) {
      file.add(plane, x0, y0, part.rowsOf(z));
      return;
    }
    float[] pixels = planes[plane];
    for (int y = 0; y < part.shape.ny; y++) {
      float[] row = part.row(y, z);
      int start = (y0 + y) * (int) size[0] + x0;
      for (int x = 0; x < row.length; x++) {
        pixels[start + x] += row[x];
      }
    }
  }

  /** Returns the size along an axis of XYCZT. */
  public int size(char axis) {
    return (int) size[Axes.ALL.dimension(axis)];
  }

  /** Returns a plane's own pixels, where there is no {@link #file}. */
  public float[] pixels(int plane) {
    return planes[plane];
  }

  /** Returns the file that holds the planes, or null if the heap does. */
  public ScratchFile file() {
    return file;
  }

  /** Views the planes with the axes XYCZT, with no copy. */
  RandomAccessibleInterval<FloatType> view() {
    if (file != null) {
      return new LazyImage(size) {
        @Override
        public void read(int plane, int x0, int y0, float[][] rows) {
          file.read(plane, x0, y0, rows);
        }
      };
    }
    List<FloatArray> arrays =
        Arrays.stream(planes).map(FloatArray::new).collect(Collectors.toList());
    PlanarImg<FloatType, FloatArray> image = new PlanarImg<>(arrays, size, new Fraction());
    image.setLinkedType(new FloatType(image));
    return image;
  }

  /** Frees the disk space. */
  @Override
  public void close() {
    if (file != null) {
      file.close();
    }
  }
}
