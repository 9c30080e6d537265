package limpid.internal.noise;

import static limpid.internal.noise.BlockBasis.SIDE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.QRDecomposition;

/**
 * Measures how noise is correlated between neighbours, from the spectrum of the flattest blocks.
 *
 * <p>Where the frequency along y is high, a specimen has no power at any frequency along x, so the
 * profile there is the noise's own. Texture that does reach so far gives itself away by being
 * uneven: noise has the same power in the flattest quarter of the blocks as in the next.
 */
final class Correlations {
  static final int MOST_LAGS = 4;

  private static final int SIZE = SIDE * SIDE;
  private static final int LEAST_BLOCKS = 100;
  private static final double LEAST_CORRELATION = 0.03;
  private static final int HIGH_FREQUENCY = 5;

  /** Above this along both axes, so little noise is left at high frequencies that it misleads. */
  private static final double STRONG = 0.35;

  /** Above this, the pattern is too coarse to be told from a specimen. */
  private static final double MOST_CORRELATION = 0.9;

  private static final double MOST_UNEVENNESS = 1.3;

  private final BlockSample sample;
  private final List<Block> blocks = new ArrayList<>();
  private final double[] weights;
  private final double[] flattest = new double[SIZE];
  private final double[] next = new double[SIZE];
  private final double independent;

  private Correlations(BlockSample sample, NoiseLine line) {
    this.sample = sample;
    line.levels.forEach(level -> blocks.addAll(level.group));
    weights = blocks.stream().mapToDouble(block -> 1 / line.curve.at(block.mean)).toArray();
    independent = blocks.size() / 4.0 * Math.min(1, 1.5 * sample.independence);
  }

  /** Returns the noise's spectrum, given a line that was fitted as if the noise were white. */
  static NoiseSpectrum measure(BlockSample sample, NoiseLine line) {
    Correlations correlations = new Correlations(sample, line);
    if (!sample.basis.isFull() || correlations.blocks.size() < LEAST_BLOCKS) {
      return NoiseSpectrum.white(sample.basis);
    }
    correlations.average(0);
    correlations.average(1);
    return correlations.spectrum();
  }

  /** Averages the coefficients of one parity, over blocks ranked by those of the other. */
  private void average(int parity) {
    int[] measured = band(k -> (k % SIDE + k / SIDE) % 2 == parity);
    int[] ranking = band(k -> (k % SIDE + k / SIDE) % 2 != parity && k % SIDE + k / SIDE > 1);
    double[] scores = new double[blocks.size()];
    Arrays.setAll(scores, i -> blocks.get(i).power(ranking) * weights[i]);
    double[] sorted = scores.clone();
    Arrays.sort(sorted);
    double quartile = sorted[sorted.length / 4];
    double median = sorted[sorted.length / 2];
    average(measured, i -> scores[i] <= quartile, flattest);
    average(measured, i -> scores[i] >= quartile && scores[i] <= median, next);
  }

  private void average(int[] coefficients, IntPredicate chosen, double[] spectrum) {
    int[] indices = IntStream.range(0, blocks.size()).filter(chosen).toArray();
    for (int i : indices) {
      for (int k : coefficients) {
        spectrum[k] += blocks.get(i).power(k) * weights[i] / indices.length;
      }
    }
  }

  private NoiseSpectrum spectrum() {
    double error = 1 / Math.sqrt(independent * SIDE * (SIDE - HIGH_FREQUENCY));
    // Frequency 0 is left out: it holds a sensor's stripes, which are a fixed pattern.
    double[] alongX = lags(profile(flattest, 0, HIGH_FREQUENCY), 1, error);
    double[] alongY = lags(profile(flattest, 1, HIGH_FREQUENCY), 1, error);
    double weaker = Math.min(first(alongX), first(alongY));
    if (weaker > STRONG) {
      NoiseSpectrum whole = fromWholeSpectrum(error);
      if (whole != null) {
        return whole;
      }
    }
    boolean even = isEven(k -> Math.max(k % SIDE, k / SIDE) >= HIGH_FREQUENCY);
    if (!even || weaker > MOST_CORRELATION) {
      alongX = new double[0];
      alongY = alongX;
    }
    double[] power = new double[SIZE];
    for (int k = 0; k < SIZE; k++) {
      power[k] = power(alongX, k % SIDE) * power(alongY, k / SIDE);
    }
    return new NoiseSpectrum(
        power, sample.basis.fineBand, sample.basis.guardBand, byAxis(alongX, alongY));
  }

  /** Takes all but the lowest frequencies for noise; returns null where they cannot be. */
  private NoiseSpectrum fromWholeSpectrum(double error) {
    IntPredicate middle = k -> k % SIDE + k / SIDE >= 4;
    double[] power = flattest.clone();
    // The specimen is never absent from the four lowest: continue frequencies 2 and 3 to them.
    double pivot = sum(flattest, 2, 4, 2, 4);
    for (int k : new int[] {0, 1, SIDE, SIDE + 1}) {
      int u = k % SIDE;
      int v = k / SIDE;
      double continued = sum(flattest, u, u + 1, 2, 4) * sum(flattest, 2, 4, v, v + 1) / pivot;
      power[k] = k == 0 ? continued : Math.min(continued, flattest[k]);
    }
    double variance = sum(power, 0, SIDE, 0, SIDE) / SIZE;
    Arrays.setAll(power, k -> power[k] / variance);
    double[] alongX = lags(profile(power, 0, 0), 0, error);
    double[] alongY = lags(profile(power, 1, 0), 0, error);
    if (!isEven(middle) || Math.min(first(alongX), first(alongY)) > MOST_CORRELATION) {
      return null;
    }
    int[] guard = band(middle.negate().and(k -> k % SIDE + k / SIDE >= 2));
    return new NoiseSpectrum(power, band(middle), guard, byAxis(alongX, alongY));
  }

  /** Compares the two quarters, each against its own finest band: sparse photons vary in both. */
  private boolean isEven(IntPredicate coefficients) {
    int[] band = band(coefficients);
    double growth = sum(next, band) / sum(flattest, band);
    double fineGrowth = sum(next, sample.basis.fineBand) / sum(flattest, sample.basis.fineBand);
    return growth < MOST_UNEVENNESS || growth < 1.05 * fineGrowth;
  }

  private double[][] byAxis(double[] alongX, double[] alongY) {
    double[][] correlations = new double[3][];
    correlations[sample.axes[0]] = alongX;
    correlations[sample.axes[1]] = alongY;
    correlations[sample.axes[2]] = betweenPlanes();
    return correlations;
  }

  /** Correlates the fine band of smooth blocks with that of the blocks behind them. */
  private double[] betweenPlanes() {
    int[] fine = sample.basis.fineBand;
    double[] lags = new double[MOST_LAGS];
    for (int lag = 1; lag <= MOST_LAGS; lag++) {
      double product = 0;
      double squares = 0;
      int pairs = 0;
      for (int i = 0; i < blocks.size(); i += 1 + blocks.size() / 1500) {
        Block block = blocks.get(i);
        int[] origin = block.origin.clone();
        origin[sample.axes[2]] += lag;
        Block behind = sample.at(origin);
        double power = behind == null ? 0 : (block.power(fine) + behind.power(fine)) / 2;
        if (power > 0 && power * weights[i] < 3 * fine.length) {
          for (int k : fine) {
            product += weights[i] * block.coefficients[k] * behind.coefficients[k];
          }
          squares += weights[i] * power;
          pairs++;
        }
      }
      lags[lag - 1] = product / squares;
      if (pairs < 10 || !isSignificant(lags[lag - 1], 1 / Math.sqrt(0.5 * pairs * fine.length))) {
        return Arrays.copyOf(lags, lag - 1);
      }
    }
    return lags;
  }

  /** Sums a spectrum over the other axis's frequencies, from the given one up. */
  private static double[] profile(double[] spectrum, int axis, int from) {
    double[] profile = new double[SIDE];
    Arrays.setAll(
        profile,
        f -> axis == 0 ? sum(spectrum, f, f + 1, from, SIDE) : sum(spectrum, from, SIDE, f, f + 1));
    return profile;
  }

  /** Returns the correlations that give a profile, with as many lags as are significant. */
  private static double[] lags(double[] profile, int lowest, double error) {
    double[] found = new double[0];
    for (int count = 1; count <= MOST_LAGS; count++) {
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

  private static boolean isSignificant(double correlation, double error) {
    return Math.abs(correlation) > Math.max(LEAST_CORRELATION, 4 * error);
  }

  private static double power(double[] lags, int frequency) {
    double power = 1;
    for (int i = 0; i < lags.length; i++) {
      power += lags[i] * BlockBasis.response(frequency, i + 1);
    }
    return Math.max(0.01, power);
  }

  private static double first(double[] lags) {
    return lags.length == 0 ? 0 : lags[0];
  }

  private static int[] band(IntPredicate member) {
    return IntStream.range(1, SIZE).filter(member).toArray();
  }

  private static double sum(double[] spectrum, int[] band) {
    return Arrays.stream(band).mapToDouble(k -> spectrum[k]).sum();
  }

  private static double sum(double[] spectrum, int fromU, int toU, int fromV, int toV) {
    double sum = 0;
    for (int v = fromV; v < toV; v++) {
      for (int u = fromU; u < toU; u++) {
        sum += spectrum[v * SIDE + u];
      }
    }
    return sum;
  }
}
