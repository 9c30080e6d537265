package limpid.testing;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import limpid.Limpid;
import limpid.Options;
import limpid.Progress;
import limpid.Result;
import limpid.internal.grid.Mirror;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.simulation.Metrics;
import limpid.internal.simulation.Noise;
import net.imglib2.Cursor;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;

/** A simulated time series with its truth, in photons. */
public final class Movie {
  /** The expected photons at a place and time. */
  @FunctionalInterface
  public interface Scene {
    /** Returns one voxel of one frame. */
    double at(double x, double y, double z, int frame);
  }

  public final Volume[] truth;
  public final Volume[] counts;

  /** Records a scene with Poisson noise. */
  public Movie(Shape shape, int frames, long seed, Scene scene) {
    truth = new Volume[frames];
    counts = new Volume[frames];
    Arrays.setAll(truth, t -> Volume.of(shape, (x, y, z) -> scene.at(x, y, z, t)));
    Arrays.setAll(counts, t -> Noise.poisson(truth[t], seed + t));
  }

  /** Returns a specimen at rest, which can be read between its voxels and beyond them. */
  public static Scene still(Drawing drawing, Shape shape, double peak, long seed) {
    Volume drawn = drawing.draw(shape, seed);
    return (x, y, z, frame) -> {
      double sum = 0;
      for (int k = (int) Math.floor(z) - 1; k <= Math.floor(z) + 2; k++) {
        for (int j = (int) Math.floor(y) - 1; j <= Math.floor(y) + 2; j++) {
          float[] row = drawn.row(Mirror.index(j, shape.ny), Mirror.index(k, shape.nz));
          for (int i = (int) Math.floor(x) - 1; i <= Math.floor(x) + 2; i++) {
            sum += spline(x - i) * spline(y - j) * spline(z - k) * row[Mirror.index(i, shape.nx)];
          }
        }
      }
      return peak * sum;
    };
  }

  private static double spline(double offset) {
    double d = Math.abs(offset);
    return d < 1 ? 2 / 3.0 - d * d * (1 - d / 2) : (2 - d) * (2 - d) * (2 - d) / 6;
  }

  /** Returns a scene that swirls, at about that many pixels a frame. */
  public static Scene flowing(Scene scene, double speed) {
    return (x, y, z, t) ->
        scene.at(
            x + speed * (t - 8) * Math.sin(y / 30 + 1),
            y + speed * (t - 8) * Math.cos(x / 35 + y / 80),
            z,
            t);
  }

  /**
   * Returns a scene on a stage that jumps by about that many pixels, and a fifth as many slices.
   */
  public static Scene shaken(Scene scene, double pixels) {
    double[] by = new Random(1).doubles(300, -1.7 * pixels, 1.7 * pixels).toArray();
    return (x, y, z, t) ->
        scene.at(x + by[t % 100], y + by[100 + t % 100], z + by[200 + t % 100] / 5, t);
  }

  /** Returns the counts with the axes XYZT. */
  public RandomAccessibleInterval<FloatType> image() {
    Shape shape = counts[0].shape;
    FloatBuffer all = FloatBuffer.allocate((int) shape.voxels() * counts.length);
    for (Volume frame : counts) {
      Arrays.stream(frame.rows).forEach(all::put);
    }
    return ArrayImgs.floats(all.array(), shape.nx, shape.ny, shape.nz, counts.length);
  }

  /** Restores the counts. The PSF may be null. */
  public Result restore(Volume psf, Options options) {
    RandomAccessibleInterval<FloatType> spread = null;
    if (psf != null) {
      FloatBuffer all = FloatBuffer.allocate((int) psf.shape.voxels());
      Arrays.stream(psf.rows).forEach(all::put);
      spread = ArrayImgs.floats(all.array(), psf.shape.nx, psf.shape.ny, psf.shape.nz);
    }
    return Limpid.restore(image(), spread, options.axes("XYZT"), Progress.NONE);
  }

  /** Returns the frames of an image with the axes XYZT. */
  public Volume[] frames(RandomAccessibleInterval<FloatType> image) {
    Cursor<FloatType> cursor = Views.flatIterable(image).cursor();
    Volume[] frames = new Volume[truth.length];
    Arrays.setAll(frames, t -> Volume.of(truth[t].shape, (x, y, z) -> cursor.next().get()));
    return frames;
  }

  /** Returns by how many dB one result is closer to the truth than another. */
  public double gain(Result better, Result worse) {
    return 10 * Math.log10(error(worse) / error(better));
  }

  private double error(Result result) {
    Volume[] frames = frames(result.image());
    return IntStream.range(0, truth.length)
        .mapToDouble(t -> Metrics.meanSquaredError(frames[t], truth[t]))
        .sum();
  }
}
