package limpid.internal.psf;

import java.util.Arrays;
import org.apache.commons.math3.special.BesselJ;

/**
 * J0, J1 and J2 from a table: a PSF needs millions of values, and the library takes microseconds.
 */
final class Bessel {
  private static final double STEP = 0.02;

  /** From here on, Hankel's expansion is good to 1e-5. */
  private static final double FAR = 12;

  private static double[][] tables = new double[3][0];

  private final double[][] values;

  /** Serves arguments up to that size. */
  Bessel(double largest) {
    values = tablesOf((int) (largest / STEP) + 2);
  }

  /** Returns the function of order 0, 1 or 2. */
  double at(int order, double x) {
    return Interpolation.linear(values[order], x / STEP);
  }

  private static synchronized double[][] tablesOf(int length) {
    int known = tables[0].length;
    if (known < length) {
      double[][] longer = new double[3][];
      Arrays.setAll(longer, order -> Arrays.copyOf(tables[order], length));
      for (int i = known; i < length; i++) {
        double x = i * STEP;
        double[] near = x > 0 && x < FAR ? BesselJ.rjBesl(x, 0, 2).getVals() : null;
        longer[0][i] = x == 0 ? 1 : near != null ? near[0] : far(0, x);
        longer[1][i] = x == 0 ? 0 : near != null ? near[1] : far(1, x);
        longer[2][i] = x == 0 ? 0 : 2 * longer[1][i] / x - longer[0][i];
      }
      tables = longer;
    }
    return tables;
  }

  private static double far(int order, double x) {
    double mu = 4.0 * order * order;
    double first = (mu - 1) / (8 * x);
    double second = first * (mu - 9) / (16 * x);
    double third = second * (mu - 25) / (24 * x);
    double phase = x - (order / 2.0 + 0.25) * Math.PI;
    return Math.sqrt(2 / (Math.PI * x))
        * ((1 - second) * Math.cos(phase) - (first - third) * Math.sin(phase));
  }
}
