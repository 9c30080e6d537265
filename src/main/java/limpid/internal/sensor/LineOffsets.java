package limpid.internal.sensor;

import java.util.Arrays;
import java.util.Locale;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Volume;

/**
 * An offset of each row and each column, as a camera's read-out adds. They change at random from
 * one line to the next, which no structure that went through the optics does, and they run the
 * whole length.
 */
final class LineOffsets {
  static final int LEAST_LENGTH = 32;

  private static final int MOST_LINES = 512;
  private static final int MOST_LENGTH = 192;

  /** Weaker offsets, against a pixel's noise, are left. Less also repairs what hardly shows. */
  private static final double NOTABLE = 0.15;

  /** The pixels over which the specimen counts as level. More find slower offsets, where it is. */
  private static final double LEVEL_SIGMA = 12;

  private static final int ROUNDS = 5;

  /** Differences across lines, scaled to keep the variance of white noise. */
  private static final double[] SECOND = {0, 0.40825, -0.8165, 0.40825, 0};

  private static final double[] FOURTH = {0.11952, -0.47809, 0.71714, -0.47809, 0.11952};

  /** The offsets' standard deviation for rows, and for columns; 0 where there are none. */
  private final double[] deviations = new double[2];

  private double noise = Double.POSITIVE_INFINITY;

  LineOffsets(Volume image) {
    for (int axis = 0; axis < 2; axis++) {
      double finest = sharedVariance(image, axis, FOURTH);
      // Lines of a specimen, even a grid of them, have far less power in the fourth difference.
      if (finest > Math.pow(NOTABLE * noise, 2)
          && finest > 0.5 * sharedVariance(image, axis, SECOND)) {
        deviations[axis] = Math.sqrt(finest);
      }
    }
  }

  boolean arePresent() {
    return deviations[0] + deviations[1] > 0;
  }

  /**
   * Returns the variance that both halves of the lines have in common; 0 unless it is significant.
   */
  private double sharedVariance(Volume image, int axis, double[] taps) {
    int lines = Math.min(MOST_LINES, image.shape.size(1 - axis)) - taps.length + 1;
    int length = image.shape.size(axis);
    int stride = (length - 1) / MOST_LENGTH + 1;
    int planes = Math.min(MOST_LINES / lines, image.shape.nz);
    float[][] differences = new float[planes * lines][length / stride];
    double[] some = new double[8 * differences.length];
    int first = (image.shape.size(1 - axis) - lines - taps.length + 1) / 2;
    for (int k = 0; k < differences.length; k++) {
      int z = (2 * (k / lines) + 1) * image.shape.nz / (2 * planes);
      float[] line = differences[k];
      for (int i = 0; i < line.length; i++) {
        for (int tap = 0; tap < taps.length; tap++) {
          int across = first + k % lines + tap;
          line[i] +=
              (float) taps[tap]
                  * (axis == 0
                      ? image.get(i * stride, across, z)
                      : image.get(across, i * stride, z));
        }
      }
      for (int i = 0; i < 8; i++) {
        some[8 * k + i] = line[(i * line.length / 8 + k) % line.length];
      }
    }
    double deviation = PlaneFilters.robustDeviation(some);
    double[] sums = new double[differences.length];
    double[] gaps = new double[differences.length];
    for (int k = 0; k < differences.length; k++) {
      double near = clippedMean(differences[k], 0, 3 * deviation);
      double far = clippedMean(differences[k], 1, 3 * deviation);
      sums[k] = near + far;
      gaps[k] = near - far;
    }
    double both = Math.pow(PlaneFilters.robustDeviation(sums), 2);
    double chance = Math.pow(PlaneFilters.robustDeviation(gaps), 2);
    double shared = (both - chance) / 4;
    if (taps == FOURTH) {
      noise = Math.min(noise, Math.sqrt(Math.max(0.01 * shared, deviation * deviation - shared)));
    }
    // The log of the ratio scatters by 4.6 over the root of the lines. Planes may all be alike.
    boolean isSignificant =
        Math.sqrt(chance) > 1e-4 * deviation
            && deviation > 0
            && Math.log(both / chance) > 4.5 * 4.6 / Math.sqrt(lines);
    return isSignificant ? shared : 0;
  }

  private static double clippedMean(float[] line, int half, double bound) {
    double sum = 0;
    int count = 0;
    for (int i = half * line.length / 2; i < (half + 1) * line.length / 2; i++) {
      if (Double.isFinite(line[i])) {
        sum += Math.max(-bound, Math.min(bound, line[i]));
        count++;
      }
    }
    return count < 4 ? Double.NaN : sum / count;
  }

  /**
   * Fits the plane as a level specimen plus offsets, by turns. A pixel counts by one over the power
   * of the specimen around it, and an offset shrinks where few count, so a filament along a line
   * stays.
   */
  void removeFrom(Volume plane) {
    Volume observed = PlaneFilters.observed(plane);
    Volume weights = observed;
    double[][] offsets = {new double[plane.shape.ny], new double[plane.shape.nx]};
    double total = plane.statistics().getAverage();
    for (int round = 0; round < ROUNDS; round++) {
      Volume residual = PlaneFilters.detail(plane, weights, LEVEL_SIGMA);
      Volume power =
          PlaneFilters.smooth(
              PlaneFilters.smooth(residual, observed, 2).map(value -> value * value), observed, 2);
      weights =
          Volume.of(
              plane.shape,
              (x, y, z) -> observed.get(x, y, 0) / (1 + 50 * power.get(x, y, 0) / (noise * noise)));
      fit(plane, residual, weights, offsets);
    }
    // What a dense specimen kept the fit from finding still shows from line to line.
    for (int axis = 0; axis < 2; axis++) {
      double[] rest =
          lineMeans(
              PlaneFilters.detail(PlaneFilters.detail(plane, observed, 1), observed, 1),
              observed,
              axis,
              null);
      double bound = 2 * deviations[axis];
      Arrays.setAll(rest, i -> Math.max(-bound, Math.min(bound, rest[i])));
      subtract(plane, rest, axis);
    }
    // Offsets that do not average out cannot be told from light, which must not change.
    float shift = (float) (total - plane.statistics().getAverage());
    Arrays.stream(plane.rows).forEach(row -> Rows.shift(row, row, shift));
  }

  private void fit(Volume plane, Volume residual, Volume weights, double[][] offsets) {
    for (int axis = 0; axis < 2; axis++) {
      if (deviations[axis] > 0) {
        double[] changes = lineMeans(residual, weights, axis, offsets[axis]);
        subtract(plane, changes, axis);
        subtract(residual, changes, axis);
        double[] sofar = offsets[axis];
        Arrays.setAll(sofar, i -> sofar[i] + changes[i]);
      }
    }
  }

  /** Returns each line's weighted mean; with offsets so far, the change that their prior allows. */
  private double[] lineMeans(Volume residual, Volume weights, int axis, double[] sofar) {
    double[] sums = new double[residual.shape.size(1 - axis)];
    double[] totals = new double[sums.length];
    for (int y = 0; y < residual.shape.ny; y++) {
      for (int x = 0; x < residual.shape.nx; x++) {
        if (weights.rows[y][x] > 0) {
          sums[axis == 0 ? y : x] += weights.rows[y][x] * residual.rows[y][x];
          totals[axis == 0 ? y : x] += weights.rows[y][x];
        }
      }
    }
    double prior = sofar == null ? 1 : Math.pow(noise / deviations[axis], 2);
    Arrays.setAll(
        sums, i -> (sums[i] - (sofar == null ? 0 : prior * sofar[i])) / (totals[i] + prior));
    return sums;
  }

  private static void subtract(Volume plane, double[] offsets, int axis) {
    for (int y = 0; y < plane.shape.ny; y++) {
      for (int x = 0; x < plane.shape.nx; x++) {
        plane.rows[y][x] -= (float) offsets[axis == 0 ? y : x];
      }
    }
  }

  @Override
  public String toString() {
    String lines = deviations[0] == 0 ? "column" : deviations[1] == 0 ? "row" : "row and column";
    return String.format(
        Locale.ROOT,
        "%s offsets of %.2g grey values",
        lines,
        Math.max(deviations[0], deviations[1]));
  }
}
