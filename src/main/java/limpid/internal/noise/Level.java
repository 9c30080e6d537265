package limpid.internal.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** One point of the mean-variance plot: the smooth ones among blocks of like brightness. */
final class Level {
  /** Where all blocks show structure, this share of them, the smoothest, stands in. */
  private static final double LEAST_SHARE = 0.15;

  /** No detector follows a line better than this, so no level counts for more. */
  private static final double SYSTEMATIC_ERROR = 0.02;

  /** All blocks of this brightness, and the smooth ones. */
  final List<Block> group;

  final List<Block> blocks = new ArrayList<>();
  final double mean;
  final double variance;

  /** The relative standard error of the variance. */
  final double error;

  /** The guard band's variance over the measuring band's: 1 for pure noise. */
  final double roughness;

  /** The share of pixels at the image's lowest value. */
  final double floorShare;

  /** Takes a first guess of how the variance depends on the mean, up to a factor. */
  Level(List<Block> group, BlockSample sample, NoiseSpectrum spectrum, DoubleUnaryOperator trend) {
    this.group = group;
    int n = group.size();
    double[] guards = new double[n];
    double[] variances = new double[n];
    for (int i = 0; i < n; i++) {
      double expected = trend.applyAsDouble(group.get(i).mean);
      guards[i] = spectrum.guardVariance(group.get(i)) / expected;
      variances[i] = spectrum.variance(group.get(i)) / expected;
    }
    double limit = guardLimit(guards, variances, spectrum);
    double means = 0;
    double power = 0;
    double guardPower = 0;
    double atFloor = 0;
    for (int i = 0; i < n; i++) {
      if (guards[i] <= limit) {
        Block block = group.get(i);
        blocks.add(block);
        means += block.mean;
        power += spectrum.variance(block);
        guardPower += spectrum.guardVariance(block);
        atFloor += block.count(sample.min);
      }
    }
    int kept = blocks.size();
    mean = means / kept;
    variance = power / kept;
    roughness = guardPower / power;
    floorShare = atFloor / kept / sample.basis.size;
    double scatter = spectrum.scatter(spectrum.band) / (kept * sample.independence);
    error = Math.sqrt(scatter + SYSTEMATIC_ERROR * SYSTEMATIC_ERROR);
  }

  /** Tells whether structure adds nothing that matters to the variance. */
  boolean isSmooth() {
    return roughness < 1.3 + 2 * error;
  }

  /**
   * Returns the most guard power that noise alone gives. The two bands are independent, so choosing
   * blocks by one does not bias the other.
   */
  private static double guardLimit(double[] guards, double[] variances, NoiseSpectrum spectrum) {
    double[] sorted = guards.clone();
    Arrays.sort(sorted);
    int least = Math.max(Math.min(sorted.length, 4), (int) (LEAST_SHARE * sorted.length));
    double factor = 1 + 3.5 * Math.sqrt(spectrum.scatter(spectrum.guard));
    double limit = sorted[least - 1];
    for (int round = 0; round < 4; round++) {
      double sum = 0;
      int count = 0;
      for (int i = 0; i < guards.length; i++) {
        if (guards[i] <= limit) {
          sum += variances[i];
          count++;
        }
      }
      limit = Math.max(sorted[least - 1], factor * sum / count);
    }
    return limit;
  }
}
