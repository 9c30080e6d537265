package limpid.internal.noise;

import static limpid.internal.noise.BlockBasis.SIDE;

import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.QRDecomposition;

/** Converts between the correlations at lags 1, 2 and so on, and the power at each frequency. */
final class Lags {
  static final int MOST = 4;
  static final double[] NONE = {};

  private Lags() {}

  /**
   * Returns the correlations that give a profile, with as many lags as are significant.
   *
   * @param lowest the lowest frequency to fit
   * @param error the standard error of a correlation
   */
  static double[] of(double[] profile, int lowest, double error) {
    double[] found = NONE;
    for (int count = 1; count <= MOST; count++) {
      double[][] responses = new double[SIDE - lowest][count + 1];
      for (int u = lowest; u < SIDE; u++) {
        for (int lag = 0; lag <= count; lag++) {
          responses[u - lowest][lag] = BlockBasis.response(u, lag);
        }
      }
      double[] covariances =
          new QRDecomposition(new Array2DRowRealMatrix(responses))
              .getSolver()
              .solve(new ArrayRealVector(profile, lowest, SIDE - lowest))
              .toArray();
      if (!isSignificant(covariances[count] / covariances[0], error * (1 + count / 4.0))) {
        break;
      }
      found = Arrays.stream(covariances).skip(1).map(c -> c / covariances[0]).toArray();
    }
    return found;
  }

  /** Returns the power at each frequency, whose mean is 1. */
  static double[] profile(double[] lags) {
    double[] profile = new double[SIDE];
    Arrays.fill(profile, 1);
    for (int u = 0; u < SIDE; u++) {
      for (int i = 0; i < lags.length; i++) {
        profile[u] += lags[i] * BlockBasis.response(u, i + 1);
      }
    }
    return profile;
  }

  static boolean isSignificant(double correlation, double error) {
    return Math.abs(correlation) > Math.max(Thresholds.LEAST_CORRELATION, 4 * error);
  }

  static double first(double[] lags) {
    return lags.length == 0 ? 0 : lags[0];
  }
}
