package limpid.internal.noise;

/**
 * Splits the line's zero into offset and read noise. Photon noise is skewed and read noise is not:
 * the third central moment is {@code gain^2 * (mean - offset)}. This is precise only where the
 * image has a dark, even background.
 */
final class CameraOffset {
  private CameraOffset() {}

  /** Returns an offset between the line's zero and the darkest level. */
  static double estimate(NoiseAnalysis analysis) {
    NoiseLine line = analysis.line;
    VarianceCurve curve = line.curve;
    double darkest = line.levels.get(0).mean;
    if (line.flat) {
      return darkest;
    }
    int n = analysis.sample.basis.size;
    if (line.counting || n < 16 || analysis.spectrum.strongest() > 0.2) {
      return curve.zero;
    }
    double sum = 0;
    double precision = 0;
    for (Level level : line.levels) {
      double variance = curve.at(level.mean);
      double errorOfOne = Math.sqrt(6 * variance / n) * variance / (curve.factor * curve.factor);
      for (Block block : level.blocks) {
        double second = 0;
        double third = 0;
        for (float pixel : block.pixels) {
          double residual = pixel - block.mean;
          second += residual * residual;
          third += residual * residual * residual;
        }
        if (second < (n - 1) * variance * (1 + 3 * Math.sqrt(2.0 / n))) {
          double skew = third * n / ((n - 1.0) * (n - 2));
          sum += (block.mean - skew / (curve.factor * curve.factor)) / (errorOfOne * errorOfOne);
          precision += 1 / (errorOfOne * errorOfOne);
        }
      }
    }
    double offset = Math.min(darkest, sum / precision);
    double error = 1 / Math.sqrt(precision * analysis.sample.independence / 2);
    return offset - curve.zero > 2 * error ? offset : curve.zero;
  }
}
