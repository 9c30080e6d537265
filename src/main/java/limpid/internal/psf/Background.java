package limpid.internal.psf;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;

/**
 * The pedestal and noise around a measured PSF. They are told from a PSF's own tails in the focal
 * plane, far from the axis: tails keep falling there, and a background is level.
 */
final class Background {
  /** PsfBox with this share of the light hold only specks of noise that were left over. */
  static final double SPECKS = 2e-3;

  /** The rim lies at most this many widths from the axis, since backgrounds are uneven. */
  private static final double FARTHEST = 16;

  private static final double INNER = 0.5;
  private static final double OUTER = 0.8;
  private static final int SMOOTHING = 3;

  /** The PSF fades out, in spreads of the smoothed background, since an edge would ring. */
  private static final double FADE_FROM = 3;

  private static final double FADE_OVER = 1;

  /** A background with less than this share of the light is rounding. */
  private static final double NEGLIGIBLE = 1e-3;

  private final Volume psf;
  private final int[] peak;
  private final double[] reach = new double[2];
  private final double[] rim;

  /** The corners of the focal plane, without any padding of zeros. */
  private final int[] first = {Integer.MAX_VALUE, Integer.MAX_VALUE};

  private final int[] last = {0, 0};

  /** The level that {@link #removed} subtracted. */
  double level;

  /** Takes a PSF in which NaN marks what was not recorded. */
  Background(Volume psf) {
    this.psf = psf;
    Volume smooth = Interpolation.smoothed(psf, 1);
    peak = Spot.peak(smooth);
    Volume plane = smooth.crop(0, 0, peak[2], new Shape(psf.shape.nx, psf.shape.ny, 1));
    double darkest = quantile(finite(plane), 0.2);
    Volume light = plane.map(value -> Double.isNaN(value) ? 0 : value - darkest);
    double width = new Spot(light, new int[] {peak[0], peak[1], 0}).lateralWidth();
    findFrame();
    for (int axis = 0; axis < 2; axis++) {
      int room = Math.max(peak[axis] - first[axis], last[axis] - peak[axis]);
      reach[axis] = Math.max(1, Math.min(FARTHEST * width, room));
    }
    rim = ring(psf, peak[2], OUTER, 1.01);
  }

  /** Returns the PSF without its background, or null if it has none. */
  Volume removed() {
    double[] inner = ring(psf, peak[2], INNER, OUTER - 0.1);
    if (Math.max(reach[0], reach[1]) < 4 || inner.length == 0 || rim.length == 0) {
      return null;
    }
    double outside = quantile(Arrays.stream(rim), 0.5);
    double inside = quantile(Arrays.stream(inner), 0.5);
    double top = psf.get(peak[0], peak[1], peak[2]);
    double size = Arrays.stream(rim).map(Math::abs).average().orElse(0);
    boolean matters = size * psf.shape.voxels() > NEGLIGIBLE * psf.statistics().getSum();
    if (!matters || !(inside - outside < 0.1 * (top - outside))) {
      return null;
    }
    if (isComputed()) {
      level = psf.statistics().getMin();
      boolean isLevel = inside < 1.25 * outside && level > 0.75 * outside;
      return isLevel ? psf.map(value -> value - level) : null;
    }
    return isLevel(inner, inside, outside) ? withoutNoise() : null;
  }

  private boolean isLevel(double[] inner, double inside, double outside) {
    double low = quantile(Arrays.stream(rim), 0.15);
    // Tails dip to zero between their rings, and a camera's few grey levels repeat.
    boolean isRecorded = low > 0 && 5 * Arrays.stream(rim).distinct().count() < rim.length;
    return low < 0
        || isRecorded
        || inside < (low > 0.4 * outside ? 2.2 : 1.25) * outside
        || (outside == 0 && mean(inner) < 1.5 * mean(rim));
  }

  /** Subtracts the level, and keeps only what stands out of the noise around the peak. */
  Volume withoutNoise() {
    Volume smooth = Interpolation.smoothed(psf, SMOOTHING);
    double noise = noise(rim);
    level = quantile(Arrays.stream(ring(smooth, peak[2], OUTER, 1.01)), 0.5);
    double[] levels = new double[psf.shape.nz];
    DoubleStream.Builder residuals = DoubleStream.builder();
    for (int z = 0; z < levels.length; z++) {
      double[] values = ring(smooth, z, OUTER, 1.01);
      double own = quantile(Arrays.stream(values), 0.5);
      // A plane has its own level, unless defocused light reaches its rim.
      boolean isDark = Math.abs(own - level) <= 2.5 * noise;
      levels[z] = isDark ? own : level;
      if (isDark) {
        Arrays.stream(values).forEach(value -> residuals.add(value - own));
      }
    }
    // In a tight frame the rim varies with the PSF's own light, which must not raise the threshold.
    double spread = Math.min(noise, quantile(residuals.build(), 0.84));
    Volume excess =
        Volume.of(psf.shape, (x, y, z) -> smooth.get(x, y, z) - levels[z] - FADE_FROM * spread);
    Regions light = new Regions(excess, 0);
    light.mark(peak);
    return Volume.of(
        psf.shape,
        (x, y, z) -> {
          double fade = Math.min(1, excess.get(x, y, z) / (FADE_OVER * spread));
          return light.isMarked(x, y, z) ? fade * Math.max(0, psf.get(x, y, z) - levels[z]) : 0;
        });
  }

  private void findFrame() {
    for (int y = 0; y < psf.shape.ny; y++) {
      for (int x = 0; x < psf.shape.nx; x++) {
        if (psf.get(x, y, peak[2]) != 0) {
          first[0] = Math.min(first[0], x);
          first[1] = Math.min(first[1], y);
          last[0] = Math.max(last[0], x);
          last[1] = Math.max(last[1], y);
        }
      }
    }
  }

  /** A computed PSF is the same on opposite sides of its axis, which noise never is. */
  private boolean isComputed() {
    for (int shift = 0; shift < 9; shift++) {
      if (isSymmetric(2 * peak[0] + shift % 3 - 1, 2 * peak[1] + shift / 3 - 1)) {
        return true;
      }
    }
    return false;
  }

  private boolean isSymmetric(int sumOfX, int sumOfY) {
    Shape shape = psf.shape;
    double difference = 0;
    double total = 0;
    for (int y = Math.max(0, sumOfY - shape.ny + 1); y <= Math.min(shape.ny - 1, sumOfY); y++) {
      for (int x = Math.max(0, sumOfX - shape.nx + 1); x <= Math.min(shape.nx - 1, sumOfX); x++) {
        difference += Math.abs(psf.get(x, y, peak[2]) - psf.get(sumOfX - x, sumOfY - y, peak[2]));
        total += Math.abs(psf.get(x, y, peak[2]));
      }
    }
    return difference <= 1e-5 * total;
  }

  /** Returns a plane's values on a frame around the axis, between two shares of the reach. */
  private double[] ring(Volume volume, int z, double from, double to) {
    DoubleStream.Builder values = DoubleStream.builder();
    for (int y = first[1]; y <= last[1]; y++) {
      for (int x = first[0]; x <= last[0]; x++) {
        double distance =
            Math.max(Math.abs(x - peak[0]) / reach[0], Math.abs(y - peak[1]) / reach[1]);
        if (distance >= from && distance < to && !Float.isNaN(volume.get(x, y, z))) {
          values.add(volume.get(x, y, z));
        }
      }
    }
    return values.build().toArray();
  }

  static double quantile(DoubleStream values, double share) {
    double[] sorted = values.sorted().toArray();
    return sorted.length == 0 ? 0 : sorted[(int) (share * sorted.length)];
  }

  static DoubleStream finite(Volume volume) {
    return Arrays.stream(volume.rows)
        .flatMapToDouble(row -> IntStream.range(0, row.length).mapToDouble(x -> row[x]))
        .filter(Double::isFinite);
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).average().orElse(0);
  }

  /** Returns the standard deviation of the noise, from the differences between neighbours. */
  private static double noise(double[] values) {
    DoubleStream steps =
        IntStream.range(1, values.length).mapToDouble(i -> values[i] - values[i - 1]);
    return Math.sqrt(steps.map(step -> step * step / 2).average().orElse(0));
  }
}
