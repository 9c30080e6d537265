package limpid.internal.noise;

import java.util.Arrays;
import java.util.List;

/**
 * A robust fit of {@code variance = factor * (mean - zero)^power} to levels. Errors are relative
 * and follow Student's t; a rough level may lie far above the curve, but not below it.
 */
final class VarianceCurve {
  private static final double MOST_BIAS = 0.3;

  /** The farthest zero, in ranges of the data. The variance then changes by 5% either way. */
  private static final double FARTHEST = 10;

  private static final double NEAREST = 1e-5;
  private static final int COARSE_STEPS = 56;
  private static final int FINE_STEPS = 12;

  final double zero;
  final double factor;

  /** The negative log likelihood, up to a constant for each level. */
  final double loss;

  private final int power;
  private final double least;

  /** Fits the factor alone. The zero lies below every level. */
  VarianceCurve(List<Level> levels, int power, double zero) {
    this.zero = zero;
    this.power = power;
    double lowest = levels.get(0).mean - zero;
    double[] logs = new double[levels.size()];
    for (int i = 0; i < logs.length; i++) {
      double ratio = (levels.get(i).mean - zero) / lowest;
      // The logarithm of a scattered value is too low by half its relative variance.
      double bias = Math.min(MOST_BIAS, Math.pow(levels.get(i).error, 2) / 2);
      logs[i] =
          Math.log(levels.get(i).variance / levels.get(0).variance)
              + bias
              - power * Math.log(ratio);
    }
    double centre = centre(levels, logs);
    double sum = 0;
    for (int i = 0; i < logs.length; i++) {
      double z = (logs[i] - centre) / error(levels.get(i), logs[i] - centre);
      sum += (Thresholds.FREEDOM + 1) / 2 * Math.log1p(z * z / Thresholds.FREEDOM);
    }
    loss = sum;
    double darkest = levels.get(0).variance * Math.exp(centre);
    factor = darkest / Math.pow(lowest, power);
    least = darkest / 4;
  }

  /** Fits the zero too. */
  static VarianceCurve fit(List<Level> levels, int power) {
    double darkest = levels.get(0).mean;
    double farthest = FARTHEST * range(levels);
    double step = Math.log(NEAREST / FARTHEST) / COARSE_STEPS;
    VarianceCurve best = new VarianceCurve(levels, power, darkest - farthest);
    for (int i = 1; i <= COARSE_STEPS; i++) {
      best = best.orBetter(levels, darkest - farthest * Math.exp(i * step));
    }
    double distance = darkest - best.zero;
    for (int i = -FINE_STEPS; i <= FINE_STEPS; i++) {
      double tried = distance * Math.exp(i * step / FINE_STEPS);
      best = best.orBetter(levels, darkest - Math.min(farthest, tried));
    }
    return best;
  }

  /** Returns the line that stands for noise which does not depend on the signal. */
  static VarianceCurve flat(List<Level> levels) {
    return new VarianceCurve(levels, 1, levels.get(0).mean - FARTHEST * range(levels));
  }

  /** Returns the variance at a mean, which stays positive below the darkest level. */
  double at(double mean) {
    double above = Math.max(0, mean - zero);
    return Math.max(least, factor * (power == 1 ? above : above * above));
  }

  private VarianceCurve orBetter(List<Level> levels, double otherZero) {
    if (otherZero >= levels.get(0).mean) {
      return this;
    }
    VarianceCurve other = new VarianceCurve(levels, power, otherZero);
    return other.loss < loss - 1e-9 ? other : this;
  }

  private static double range(List<Level> levels) {
    Level darkest = levels.get(0);
    double span = levels.get(levels.size() - 1).mean - darkest.mean;
    double noise = levels.stream().mapToDouble(level -> level.variance).min().orElse(0);
    return Math.max(Math.max(span, 6 * Math.sqrt(noise)), Math.ulp((float) darkest.mean));
  }

  private static double error(Level level, double residual) {
    return residual > 0 ? level.error + level.leak : level.error;
  }

  /** Reweighted means, from the lower quartile: structure only ever adds variance. */
  private static double centre(List<Level> levels, double[] logs) {
    double[] sorted = logs.clone();
    Arrays.sort(sorted);
    double centre = sorted[sorted.length / 4];
    for (int round = 0; round < 12; round++) {
      double sum = 0;
      double weights = 0;
      for (int i = 0; i < logs.length; i++) {
        double residual = logs[i] - centre;
        double error = error(levels.get(i), residual);
        double weight = 1 / (Thresholds.FREEDOM * error * error + residual * residual);
        sum += weight * logs[i];
        weights += weight;
      }
      centre = sum / weights;
    }
    return centre;
  }
}
