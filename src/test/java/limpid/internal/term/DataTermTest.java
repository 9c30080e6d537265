package limpid.internal.term;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DataTermTest {
  static Stream<DataTerm> terms() {
    return Stream.of(
        new Divergence(),
        new Squares(1),
        new Squares(0.5),
        new Absolute(),
        new AnscombeSquares(),
        new ShiOsher());
  }

  private static double value(DataTerm term, double b, double t) {
    float[] out = new float[1];
    term.values(out, new float[] {(float) b}, new float[] {(float) t}, new float[2][1]);
    return out[0];
  }

  private static float prox(DataTerm term, float b, float a, double mu) {
    float[] t = new float[1];
    term.prox(t, new float[] {b}, new float[] {a}, (float) mu);
    return t[0];
  }

  @ParameterizedTest
  @MethodSource("terms")
  void theProxIsTheMinimiserAndDeclineIsItsDerivative(DataTerm term) {
    Random random = new Random(1);
    for (int i = 0; i < 300; i++) {
      float b = 0.2f + 5 * random.nextFloat();
      float a = 8 * random.nextFloat() - 2;
      double mu = Math.exp(4 * random.nextDouble() - 2);
      float t = prox(term, b, a, mu);
      double least = 0.5 * (t - a) * (t - a) + mu * value(term, b, t);
      for (double other : new double[] {t - 0.01, t + 0.01}) {
        double objective = 0.5 * (other - a) * (other - a) + mu * value(term, b, other);
        assertTrue(least <= objective + 1e-5 || other <= 0, b + " " + a + " " + mu);
      }
      float[] decline = new float[1];
      term.decline(decline, new float[] {b}, new float[] {a}, new float[] {t}, (float) mu);
      double fall =
          value(term, b, prox(term, b, a, 0.99 * mu)) - value(term, b, prox(term, b, a, 1.01 * mu));
      boolean atKink = term instanceof Absolute && Math.abs(Math.abs(a - b) / mu - 1) < 0.02;
      assertTrue(
          atKink || Math.abs(decline[0] - fall / (0.02 * mu)) <= 0.01 * decline[0] + 1e-3,
          b + " " + a + " " + mu);
    }
  }

  @Test
  void theDivergenceKeepsItsDigitsFromDarkToBright() {
    Random random = new Random(2);
    for (int i = 0; i < 2000; i++) {
      float t = (float) Math.pow(10, 8 * random.nextDouble() - 2);
      float b = (float) Math.max(0, Math.rint(t + 2 * Math.sqrt(t + 0.2) * random.nextGaussian()));
      double exact = (b > 0 ? b * Math.log((double) b / t) : 0) - b + t;
      assertEquals(exact, value(new Divergence(), b, t), 2e-4 * exact + 2e-4, b + " " + t);
    }
  }

  @Test
  void theDivergencesProxDoesNotCancelFarBelowMu() {
    // t (t - a + mu) = mu b, so t is nearly mu b / (mu - a).
    assertEquals(1e-6, prox(new Divergence(), 1, -1e6f, 1), 1e-11);
    assertEquals(0, prox(new Divergence(), 0, 1, 2));
    assertEquals(3, prox(new Divergence(), 0, 5, 2));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.02, 0.5, 1.3, 8, 31, 33, 500})
  void theExpectedDivergenceIsTheMeanOverPoissonCounts(double mean) {
    PoissonDistribution counts = new PoissonDistribution(mean);
    double expected = counts.probability(0) * mean;
    for (int b = 1; b < 1000; b++) {
      expected += counts.probability(b) * (b * Math.log(b / mean) - b + mean);
    }
    assertEquals(expected, ExpectedDivergence.at(mean), 2e-5);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 40})
  void theEpigraphicalProjectionIsTheNearestPoint(double weight) {
    Random random = new Random(3);
    double[] point = new double[2];
    for (int i = 0; i < 300; i++) {
      double z = 1.3 + 6 * random.nextDouble();
      double x = 30 * random.nextDouble() - 8;
      double zeta = 20 * random.nextDouble() - 8;
      Epigraph.project(z, weight, x, zeta, point);
      assertTrue(Math.pow(2 * Math.sqrt(point[0]) - z, 2) <= point[1] + 1e-7);
      double distance = Math.pow(point[0] - x, 2) + weight * Math.pow(point[1] - zeta, 2);
      for (double root = 0; root < 7; root += 0.002) {
        double height = Math.max(zeta, Math.pow(2 * root - z, 2));
        assertTrue(
            distance <= Math.pow(root * root - x, 2) + weight * Math.pow(height - zeta, 2) + 1e-6);
      }
    }
  }
}
