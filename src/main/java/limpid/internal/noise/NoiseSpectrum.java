package limpid.internal.noise;

import static limpid.internal.noise.BlockBasis.SIDE;

import java.util.Arrays;

/** How the noise's variance is spread over a block's coefficients, and where to measure it. */
final class NoiseSpectrum {
  /** Measures the noise. */
  final Band band;

  /** The highest frequencies of that band, for where structure reaches the rest. */
  final Band finest;

  /** Shows structure. */
  final Band guard;

  /** For each of the image's axes, the correlations at lags 1, 2 and so on. */
  final double[][] correlations;

  /** The variance of a block's mean, for noise of variance 1. */
  final double varianceOfMean;

  /** The spectrum falls on to the highest frequencies, where raw noise would level it off. */
  boolean hasNoFloor;

  /** Takes each coefficient's power for noise of variance 1. */
  NoiseSpectrum(
      BlockBasis basis, double[] power, int[] band, int[] guard, double[][] correlations) {
    this.band = new Band(band, power, basis);
    this.guard = new Band(guard, power, basis);
    this.correlations = correlations;
    varianceOfMean = power[0] / power.length;
    int[] highest = Arrays.stream(band).filter(k -> Math.min(k % SIDE, k / SIDE) >= 5).toArray();
    // Strongly correlated noise leaves too little there.
    finest = basis.isFull() && strongest() < 0.3 ? new Band(highest, power, basis) : this.band;
  }

  static NoiseSpectrum white(BlockBasis basis) {
    double[] power = new double[basis.size];
    Arrays.fill(power, 1);
    return new NoiseSpectrum(basis, power, basis.fineBand, basis.guardBand, new double[3][0]);
  }

  /** Returns the largest correlation between neighbours. */
  double strongest() {
    return Arrays.stream(correlations)
        .mapToDouble(lags -> Math.abs(Lags.first(lags)))
        .max()
        .orElse(0);
  }
}
