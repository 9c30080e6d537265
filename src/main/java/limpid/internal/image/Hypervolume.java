package limpid.internal.image;

import java.util.Arrays;
import limpid.LimpidException;
import limpid.Planes;
import limpid.internal.grid.Region;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import net.imglib2.Interval;
import net.imglib2.RandomAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/** An image as one volume for each channel and frame, both counted from 0, read on demand. */
public final class Hypervolume {
  private final PlaneSource planes;
  private final Shape shape;
  private final int channels;
  private final int frames;
  private final Metadata metadata;

  private Hypervolume(
      PlaneSource planes, Shape shape, int channels, int frames, Metadata metadata) {
    this.planes = planes;
    this.shape = shape;
    this.channels = channels;
    this.frames = frames;
    this.metadata = metadata;
  }

  /** Views an image whose metadata has axes; {@code what} names it in an error. */
  public static Hypervolume of(
      RandomAccessibleInterval<? extends RealType<?>> image, Metadata metadata, String what) {
    Axes axes = metadata.axes;
    if (axes.count() != image.numDimensions()) {
      throw new LimpidException(
          "The "
              + what
              + " has "
              + image.numDimensions()
              + " dimensions, and the option 'axes' names "
              + axes.count()
              + ". Give one letter for each.");
    }
    long[] size = new long[Axes.ALL.count()];
    Arrays.setAll(size, d -> sizeAlong(image, axes.dimension(Axes.ALL.toString().charAt(d))));
    if (Arrays.stream(size).anyMatch(n -> n < 1 || n > Integer.MAX_VALUE)
        || (double) size[2] * size[3] * size[4] > Integer.MAX_VALUE) {
      throw new LimpidException(
          "The "
              + what
              + " is empty or too long: its size is "
              + Arrays.toString(image.dimensionsAsLongArray())
              + ".");
    }
    boolean isLazy = image instanceof LazyImage && axes.toString().equals(Axes.ALL.toString());
    return new Hypervolume(
        isLazy ? (LazyImage) image : planesOf(image, axes, size),
        new Shape((int) size[0], (int) size[1], (int) size[3]),
        (int) size[2],
        (int) size[4],
        metadata);
  }

  private static long sizeAlong(Interval image, int dimension) {
    return dimension < 0 ? 1 : image.dimension(dimension);
  }

  private static PlaneSource planesOf(
      RandomAccessibleInterval<? extends RealType<?>> image, Axes axes, long[] size) {
    int alongX = axes.dimension('X');
    return (plane, x0, y0, rows) -> {
      RandomAccess<? extends RealType<?>> access = image.randomAccess();
      long[] start = {
        x0, y0, plane % size[2], plane / size[2] % size[3], plane / size[2] / size[3]
      };
      for (float[] row : rows) {
        for (int d = 0; d < axes.count(); d++) {
          access.setPosition(
              image.min(d) + start[Axes.ALL.dimension(axes.toString().charAt(d))], d);
        }
        row[0] = access.get().getRealFloat();
        for (int x = 1; x < row.length; x++) {
          access.fwd(alongX);
          row[x] = access.get().getRealFloat();
        }
        start[1]++;
      }
    };
  }

  /** Reads the planes as the user says; null keeps what the image declares. */
  public Hypervolume as(Planes kind) {
    if (kind == null) {
      return this;
    }
    boolean hasBoth = shape.nz > 1 && frames > 1;
    if (hasBoth && kind == Planes.TIME) {
      throw new LimpidException(
          "The option 'planes' cannot be time: the image has both slices and frames already.");
    }
    // Many programs save a plain stack as channels.
    int kept = channels == planes() ? metadata.colours : channels;
    int asZ = hasBoth ? shape.nz : planes() / kept;
    return regrouped(kept, kind == Planes.Z ? asZ : 1);
  }

  /** Makes each slice a frame of its own. */
  public Hypervolume planeByPlane() {
    return regrouped(channels, 1);
  }

  private Hypervolume regrouped(int newChannels, int depth) {
    Shape each = new Shape(shape.nx, shape.ny, depth);
    return new Hypervolume(planes, each, newChannels, planes() / newChannels / depth, metadata);
  }

  /** Returns the axes and the scale of the image behind this view. */
  public Metadata metadata() {
    return metadata;
  }

  /** Returns the size of each volume. */
  public Shape shape() {
    return shape;
  }

  /** Returns the number of channels. */
  public int channels() {
    return channels;
  }

  /** Returns the number of volumes in each channel. */
  public int frames() {
    return frames;
  }

  /** Returns the number of planes in all volumes. */
  public int planes() {
    return channels * shape.nz * frames;
  }

  /** Returns a plane's place among all, from 0. */
  public int plane(int channel, int frame, int z) {
    return channel + channels * (z + shape.nz * frame);
  }

  /** Reads one volume. */
  public Volume read(int channel, int frame) {
    return read(channel, frame, 0, 0, 0, shape);
  }

  /** Reads the box of that size whose first voxel is at x0, y0, z0. */
  public Volume read(int channel, int frame, int x0, int y0, int z0, Shape size) {
    int[] slices = new int[size.nz];
    Arrays.setAll(slices, z -> plane(channel, frame, z0 + z));
    return planes.read(slices, x0, y0, size);
  }

  /** Reads a region. */
  public Volume read(int channel, int frame, Region region) {
    return read(channel, frame, region.from(0), region.from(1), region.from(2), region.size);
  }
}
