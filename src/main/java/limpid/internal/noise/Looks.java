package limpid.internal.noise;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import limpid.LimpidException;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.special.Gamma;

/**
 * The number of looks K of Gamma speckle. The logarithm of the intensity has additive noise, whose
 * variance is {@code trigamma(K)}.
 */
public final class Looks {
  private static final double FEWEST = 0.05;
  private static final double MOST = 1e6;

  private final double looks;
  private final double[][] logCorrelations;

  private Looks(double looks, double[][] logCorrelations) {
    this.looks = looks;
    this.logCorrelations = logCorrelations;
  }

  /** Estimates from intensities, not amplitudes. Values that are not positive are skipped. */
  public static Looks estimate(Volume intensity) {
    Volume logs = intensity.map(value -> value > 0 ? Math.log(value) : Double.NaN);
    NoiseAnalysis analysis = new NoiseAnalysis(logs, new Workers(1));
    if (analysis.line == null) {
      throw new LimpidException(
          "The image shows no speckle from which to estimate the number of looks. Give looks.");
    }
    List<Level> levels = analysis.line.levels;
    double variance = VarianceCurve.flat(levels).at(levels.get(levels.size() / 2).mean);
    double looks = invert(k -> -Gamma.trigamma(k), -variance, FEWEST, MOST);
    return new Looks(looks, analysis.spectrum.correlations);
  }

  /** Returns K: the squared mean of a pixel over its variance. */
  public double looks() {
    return looks;
  }

  /** Returns the correlation of neighbours' intensities along an axis; 0 if not significant. */
  public double correlation(int axis) {
    if (logCorrelations[axis].length == 0) {
      return 0;
    }
    return invert(this::logCovariance, logCorrelations[axis][0] * Gamma.trigamma(looks), -1, 1);
  }

  /** For Kibble's bivariate Gamma law: the sum of {@code rho^n (n - 1)! / (n (K)_n)}. */
  private double logCovariance(double correlation) {
    double term = correlation / looks;
    double sum = 0;
    for (int n = 1; n <= 200; n++) {
      sum += term / n;
      term *= correlation * n / (looks + n);
    }
    return sum;
  }

  private static double invert(DoubleUnaryOperator rising, double value, double low, double high) {
    if (rising.applyAsDouble(low) >= value) {
      return low;
    }
    if (rising.applyAsDouble(high) <= value) {
      return high;
    }
    return new BrentSolver(1e-9).solve(500, x -> rising.applyAsDouble(x) - value, low, high);
  }
}
