package limpid.internal.sensor;

import java.util.Arrays;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Source;
import limpid.internal.grid.Volume;
import limpid.internal.run.Run;

/**
 * Learns the camera's pixels from the planes of a series or stack. What is the same in all of them,
 * and changes at random from one pixel to the next, did not come through the optics.
 */
public final class FixedPattern {
  public static final int LEAST_PLANES = 5;

  /** Offsets with less of the variance that noise leaves in the mean do no harm. */
  private static final double NOTABLE = 0.15;

  private static final double[] SECOND = {0, 1, -2, 1, 0};
  private static final double[] FOURTH = {1, -4, 6, -4, 1};

  /** How far beyond a part of a plane the estimate of its offsets looks. */
  private static final int REACH = 12;

  private static final int BAND_PIXELS = 1 << 17;

  private final int count;
  private final StrayPixels warm;
  private final boolean hasNoisy;

  /** The variance of the ordinary pixels' offsets, or 0. */
  private final double offsetVariance;

  private final Scatter scatter;

  /**
   * Examines the same part of several planes, of a camera that may be known to have noisy pixels.
   */
  public FixedPattern(Volume planes, boolean hasNoisy) {
    this.hasNoisy = hasNoisy;
    count = planes.shape.nz;
    Shape half = new Shape(planes.shape.nx, planes.shape.ny, count / 2);
    Volume early = planes.crop(0, 0, 0, half);
    Volume late = planes.crop(0, 0, count - half.nz, half);
    warm = StrayPixels.inSeries(() -> median(planes), median(early), () -> median(late));
    Volume[] halves = {
      new FrameAverage(half.nz, early::plane).mean, new FrameAverage(half.nz, late::plane).mean
    };
    double finest = sharedVariance(halves, FOURTH);
    // A specimen has far less power at the finest frequencies than at the next.
    offsetVariance = finest > 0.7 * sharedVariance(halves, SECOND) ? finest : 0;
    scatter =
        hasNoisy ? new Scatter(Arrays.asList(planes.plane(0), planes.plane(count - 1))) : null;
  }

  /** Tells whether there is anything to learn. */
  public boolean isPresent() {
    return warm.arePresent() || hasNoisy || offsetVariance > 0;
  }

  /**
   * Returns the variance that two means share after a difference along x and y, if it is notable.
   */
  private static double sharedVariance(Volume[] halves, double[] taps) {
    int nx = halves[0].shape.nx - taps.length + 1;
    int ny = halves[0].shape.ny - taps.length + 1;
    double norm = Arrays.stream(taps).map(tap -> tap * tap).sum();
    double[] sums = new double[nx * ny];
    double[] gaps = new double[nx * ny];
    double most = 4.5 * PlaneFilters.fineNoise(halves[0]);
    for (int i = 0; i < sums.length; i++) {
      // Spots and edges have fine detail of their own.
      boolean isEven = rangeOfMean(halves, i % nx, i / nx, taps.length) < most;
      double first = isEven ? filtered(halves[0], i % nx, i / nx, taps) / norm : Double.NaN;
      double second = isEven ? filtered(halves[1], i % nx, i / nx, taps) / norm : Double.NaN;
      sums[i] = (first + second) / 2;
      gaps[i] = (first - second) / 2;
    }
    int even = (int) Arrays.stream(sums).filter(Double::isFinite).count();
    double noise = Math.pow(PlaneFilters.robustDeviation(gaps), 2);
    double shared = Math.pow(PlaneFilters.robustDeviation(sums), 2) - noise;
    return shared > noise * Math.max(NOTABLE, 25 / Math.sqrt(even)) ? shared : 0;
  }

  private static double rangeOfMean(Volume[] halves, int left, int top, int side) {
    float low = Float.POSITIVE_INFINITY;
    float high = Float.NEGATIVE_INFINITY;
    for (int y = top; y < top + side; y++) {
      for (int x = left; x < left + side; x++) {
        float sum = halves[0].rows[y][x] + halves[1].rows[y][x];
        low = sum < low ? sum : low;
        high = sum > high ? sum : high;
      }
    }
    return (high - low) / 2;
  }

  private static double filtered(Volume plane, int left, int top, double[] taps) {
    double sum = 0;
    for (int dy = 0; dy < taps.length; dy++) {
      float[] row = plane.rows[top + dy];
      for (int dx = 0; dx < taps.length; dx++) {
        sum += taps[dx] * taps[dy] * row[left + dx];
      }
    }
    return sum;
  }

  private static Volume median(Volume planes) {
    float[] series = new float[planes.shape.nz];
    return Volume.of(
        new Shape(planes.shape.nx, planes.shape.ny, 1),
        (x, y, any) -> {
          for (int z = 0; z < series.length; z++) {
            series[z] = planes.get(x, y, z);
          }
          Arrays.sort(series);
          return (series[series.length / 2] + series[(series.length - 1) / 2]) / 2;
        });
  }

  /** Returns the map of whole planes of that size, which are read a band at a time. */
  public PixelMap map(Source planes, Shape plane, Run run) {
    Volume offsets = new Volume(plane);
    Volume variances = hasNoisy ? new Volume(plane) : null;
    int height = Math.max(4 * REACH, BAND_PIXELS / plane.nx);
    for (int top = 0; top < plane.ny; top += height) {
      run.checkCancelled();
      int from = Math.max(0, top - REACH);
      int to = Math.min(plane.ny, top + height + REACH);
      Volume band = planes.read(0, from, 0, new Shape(plane.nx, to - from, count));
      Shape kept = new Shape(plane.nx, Math.min(height, plane.ny - top), 1);
      offsets.paste(offsets(band).crop(0, top - from, 0, kept), 0, top, 0);
      if (hasNoisy) {
        variances.paste(variances(band).crop(0, top - from, 0, kept), 0, top, 0);
      }
    }
    // No level is known, and any above the noise keeps zero padding as it is.
    return new PixelMap(offsets, null, variances, Double.MIN_NORMAL, 0);
  }

  private Volume offsets(Volume band) {
    Volume median = median(band);
    Volume cooled = warm.removeFrom(median);
    Volume offsets = difference(median, cooled);
    if (offsetVariance > 0) {
      Volume mean = difference(new FrameAverage(count, band::plane).mean, offsets);
      Volume observed = mean.map(value -> value != 0 && Double.isFinite(value) ? 1 : 0);
      Volume fine = PlaneFilters.detail(PlaneFilters.detail(mean, observed, 2), observed, 2);
      Volume power = PlaneFilters.smooth(fine.map(value -> value * value), observed, 2);
      // Wiener's share of the fine detail. It is small wherever the specimen has detail too.
      offsets.add(
          Volume.of(
              mean.shape,
              (x, y, z) ->
                  fine.get(x, y, 0)
                      * offsetVariance
                      / Math.max(offsetVariance, power.get(x, y, 0))),
          0,
          0,
          0);
    }
    return offsets.map(offset -> Double.isFinite(offset) ? offset : 0);
  }

  private static Volume difference(Volume first, Volume second) {
    return Volume.of(first.shape, (x, y, z) -> first.get(x, y, z) - second.get(x, y, z));
  }

  /** A specimen that changes also varies the pixels around, and the greater of the two counts. */
  private Volume variances(Volume band) {
    FrameAverage residuals = new FrameAverage(count, z -> residuals(band.plane(z)));
    Neighbours levels = new Neighbours(new FrameAverage(count, band::plane).mean);
    Neighbours around = new Neighbours(residuals.variance);
    return Volume.of(
        residuals.variance.shape,
        (x, y, z) ->
            levels.moveTo(x, y) && around.moveTo(x, y)
                ? PixelMap.excess(
                    residuals.variance.get(x, y, 0),
                    Math.max(scatter.varianceAt(levels.mean), around.mean),
                    count)
                : 0);
  }

  private static Volume residuals(Volume plane) {
    Neighbours around = new Neighbours(plane);
    return Volume.of(
        plane.shape, (x, y, z) -> around.moveTo(x, y) ? plane.get(x, y, 0) - around.mean : 0);
  }
}
