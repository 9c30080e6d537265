package limpid.internal.noise;

import java.util.List;

/**
 * What the skew of even areas tells. Photon noise is skewed and read noise is not: the third
 * central moment is {@code gain^2 * (mean - offset)}. Only a dark background shows it precisely.
 */
final class Skew {
  private static final int LEAST_PIXELS = 16;

  /** Weighted means over the even blocks: of the pixels, and of their third central moment. */
  private final double mean;

  private final double moment;

  /** The standard error of that moment; infinite where no block is even. */
  private final double error;

  Skew(List<Level> levels, VarianceCurve curve, BlockSample sample) {
    int n = sample.basis.size;
    double means = 0;
    double moments = 0;
    double precision = 0;
    for (Level level : levels) {
      double variance = curve.at(level.mean);
      double weight = n / (6 * variance * variance * variance);
      for (Block block : level.blocks) {
        double second = 0;
        double third = 0;
        for (float pixel : block.pixels) {
          double residual = pixel - block.mean;
          second += residual * residual;
          third += residual * residual * residual;
        }
        if (n >= LEAST_PIXELS && second < (n - 1) * variance * (1 + 3 * Math.sqrt(2.0 / n))) {
          means += weight * block.mean;
          moments += weight * third * n / ((n - 1.0) * (n - 2));
          precision += weight;
        }
      }
    }
    mean = means / precision;
    moment = moments / precision;
    error = 1 / Math.sqrt(precision * sample.independence / 2);
  }

  /** Returns the offset that goes with a line, or its zero where no read noise shows. */
  double offset(VarianceCurve line, double darkest) {
    double squaredGain = line.factor * line.factor;
    double offset = Math.min(darkest, mean - moment / squaredGain);
    return offset - line.zero > 2 * error / squaredGain ? offset : line.zero;
  }

  /** Returns the zero level if the noise had no read noise, or NaN if it is not clearly skewed. */
  double zeroOfCounts(VarianceCurve curve) {
    return moment > 3 * error ? mean - Math.pow(curve.at(mean), 2) / moment : Double.NaN;
  }
}
