package limpid.internal.noise;

/** Some of a block's coefficients, as a measure of the noise's variance. */
final class Band {

  /** The relative variance of one block's measurement, for normal noise. */
  final double scatter;

  private final int[] coefficients;
  private final double power;
  private final double[] pixelWeights;

  /** Takes each coefficient's power for noise of variance 1. */
  Band(int[] coefficients, double[] powers, BlockBasis basis) {
    this.coefficients = coefficients;
    double sum = 0;
    double squares = 0;
    for (int k : coefficients) {
      sum += powers[k];
      squares += powers[k] * powers[k];
    }
    power = sum;
    scatter = sum == 0 ? 0 : 2 * squares / (sum * sum);
    pixelWeights = new double[basis.size];
    for (int k : coefficients) {
      for (int i = 0; i < basis.size; i++) {
        pixelWeights[i] += powers[k] / sum * Math.pow(basis.value(k, i), 2);
      }
    }
  }

  /** Returns the variance of one pixel, as this band of a block shows it; 0 for an empty band. */
  double variance(Block block) {
    return power == 0 ? 0 : block.power(coefficients) / power;
  }

  /** Returns the mean to which that variance belongs: high frequencies weigh a block's rim less. */
  double mean(Block block) {
    double excess = 0;
    for (int i = 0; i < pixelWeights.length; i++) {
      excess += pixelWeights[i] * (block.pixels[i] - block.mean);
    }
    return block.mean + excess;
  }
}
