package limpid.internal.noise;

import java.util.Arrays;

/** How the noise's variance is spread over a block's coefficients, and where to measure it. */
final class NoiseSpectrum {
  /** The coefficients that measure the noise. */
  final int[] band;

  /** The coefficients that show structure. */
  final int[] guard;

  /** For each of the image's axes, the correlations at lags 1, 2 and so on. */
  final double[][] correlations;

  /** The spectrum falls on to the highest frequencies, where raw noise would level it off. */
  boolean hasNoFloor;

  private final double[] power;
  private final double bandPower;
  private final double guardPower;

  /** Takes each coefficient's power for noise of variance 1. */
  NoiseSpectrum(double[] power, int[] band, int[] guard, double[][] correlations) {
    this.power = power;
    this.band = band;
    this.guard = guard;
    this.correlations = correlations;
    bandPower = Arrays.stream(band).mapToDouble(k -> power[k]).sum();
    guardPower = Arrays.stream(guard).mapToDouble(k -> power[k]).sum();
  }

  static NoiseSpectrum white(BlockBasis basis) {
    double[] power = new double[basis.size];
    Arrays.fill(power, 1);
    return new NoiseSpectrum(power, basis.fineBand, basis.guardBand, new double[3][0]);
  }

  /** Returns the variance of one pixel, as the measuring band of a block shows it. */
  double variance(Block block) {
    return block.power(band) / bandPower;
  }

  /** Returns the same from the guard band, where structure adds much more to it. */
  double guardVariance(Block block) {
    return guard.length == 0 ? 0 : block.power(guard) / guardPower;
  }

  /** Returns the variance of a block's mean, for noise of variance 1. */
  double varianceOfMean() {
    return power[0] / power.length;
  }

  /** Returns the relative variance of one block's power in some coefficients, for normal noise. */
  double scatter(int[] coefficients) {
    double sum = 0;
    double squares = 0;
    for (int k : coefficients) {
      sum += power[k];
      squares += power[k] * power[k];
    }
    return sum == 0 ? 0 : 2 * squares / (sum * sum);
  }

  /** Returns the largest correlation between neighbours. */
  double strongest() {
    return Arrays.stream(correlations)
        .mapToDouble(lags -> lags.length == 0 ? 0 : Math.abs(lags[0]))
        .max()
        .orElse(0);
  }
}
