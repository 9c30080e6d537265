package limpid.internal.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/** One point of the mean-variance plot: the smooth ones among blocks of like brightness. */
final class Level {

  /** All blocks of this brightness, and the smooth ones. */
  final List<Block> group;

  final List<Block> blocks = new ArrayList<>();
  final double mean;
  final double variance;

  /** The relative standard error of the variance. */
  final double error;

  /** How much too high structure may have made the variance, as a further relative error. */
  final double leak;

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
      guards[i] = spectrum.guard.variance(group.get(i)) / expected;
      variances[i] = spectrum.band.variance(group.get(i)) / expected;
    }
    double limit = guardLimit(guards, variances, spectrum);
    double atFloor = 0;
    for (int i = 0; i < n; i++) {
      if (guards[i] <= limit) {
        blocks.add(group.get(i));
        atFloor += group.get(i).count(sample.min);
      }
    }
    floorShare = atFloor / blocks.size() / sample.basis.size;
    double measured = average(spectrum.band::variance);
    roughness = average(spectrum.guard::variance) / measured;
    Band band = roughness > Thresholds.ROUGH ? spectrum.finest : spectrum.band;
    variance = roughness > Thresholds.ROUGH ? average(band::variance) : measured;
    mean = average(band::mean);
    double doubt = Thresholds.LEAK * Math.log(Math.max(1, roughness / 1.1));
    leak =
        roughness > Thresholds.ROUGH
            ? Math.min(doubt, Thresholds.LEAK + Math.log(Math.max(1, measured / variance)) / 2)
            : doubt;

    double scatter =
        (roughness > Thresholds.VERY_ROUGH ? 3 : 1)
            * band.scatter
            / (blocks.size() * sample.independence);
    error = Math.sqrt(scatter + Thresholds.SYSTEMATIC_ERROR * Thresholds.SYSTEMATIC_ERROR);
  }

  /** Tells whether structure adds nothing that matters to the variance. */
  boolean isSmooth() {
    return roughness < 1.3 + 2 * error;
  }

  private double average(ToDoubleFunction<Block> figure) {
    double sum = 0;
    for (Block block : blocks) {
      sum += figure.applyAsDouble(block);
    }
    return sum / blocks.size();
  }

  /**
   * Returns the most guard power that noise alone gives. The two bands are independent, so choosing
   * blocks by one does not bias the other.
   */
  private static double guardLimit(double[] guards, double[] variances, NoiseSpectrum spectrum) {
    double[] sorted = guards.clone();
    Arrays.sort(sorted);
    int least =
        Math.max(Math.min(sorted.length, 4), (int) (Thresholds.SMOOTHEST_SHARE * sorted.length));
    double factor = 1 + 3.5 * Math.sqrt(spectrum.guard.scatter);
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
