package limpid.internal.noise;

import static limpid.internal.noise.BlockBasis.SIDE;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The mean spectrum of an image's flattest blocks, each over its expected variance. Coefficients of
 * one parity are averaged over blocks that the other parity ranks, so choosing does not bias them.
 */
final class FlatSpectrum {
  static final int SIZE = SIDE * SIDE;

  final double[] power = new double[SIZE];

  /** The number of blocks in the mean. */
  final int count;

  private final double[] next = new double[SIZE];

  /** Ranks blocks once, for spectra of any share of them. */
  static final class Ranking {
    private final List<Block> blocks;
    private final double[] weights;
    private final int[][] bands = new int[2][];
    private final int[][] orders = new int[2][];

    Ranking(List<Block> blocks, double[] weights) {
      this.blocks = blocks;
      this.weights = weights;
      double[][] scores = new double[2][blocks.size()];
      for (int parity = 0; parity < 2; parity++) {
        int own = parity;
        bands[own] = band(k -> (k % SIDE + k / SIDE) % 2 == own);
        int[] ranking = Arrays.stream(bands[own]).filter(k -> k % SIDE + k / SIDE > 1).toArray();
        Arrays.setAll(scores[own], i -> blocks.get(i).power(ranking) * weights[i]);
      }
      orders[0] = order(scores[1], scores[0]);
      orders[1] = order(scores[0], scores[1]);
    }

    private static int[] order(double[] ranking, double[] measured) {
      // Positive floats sort as their bits do.
      return IntStream.range(0, ranking.length)
          .filter(i -> measured[i] <= Thresholds.MOST_IMBALANCE * ranking[i])
          .mapToLong(i -> (long) Float.floatToIntBits((float) ranking[i]) << 32 | i)
          .sorted()
          .mapToInt(key -> (int) key)
          .toArray();
    }

    int size() {
      return Math.min(orders[0].length, orders[1].length);
    }

    private void average(int from, int count, double[] spectrum) {
      for (int parity = 0; parity < 2; parity++) {
        for (int rank = from; rank < from + count; rank++) {
          int i = orders[parity][rank];
          for (int k : bands[parity]) {
            spectrum[k] += blocks.get(i).power(k) * weights[i] / count;
          }
        }
      }
    }
  }

  /** Averages that many blocks, at most half of those ranked. */
  FlatSpectrum(Ranking ranking, int count) {
    this.count = count;
    ranking.average(0, count, power);
    ranking.average(count, count, next);
  }

  /** Tells whether a band is as strong in the next flattest blocks, against the finest band. */
  boolean isEven(int[] band) {
    int[] finest = band(k -> Math.min(k % SIDE, k / SIDE) >= SIDE / 2);
    double fineGrowth = Math.max(1, sum(next, finest) / sum(power, finest));
    return sum(next, band) / sum(power, band)
        < Thresholds.MOST_UNEVENNESS * Math.min(fineGrowth, 1.2);
  }

  /** Tells whether one frequency stands out of the lower ones, as in a regular pattern. */
  boolean hasPeak() {
    double least = 0.1 * sum(power, 0, SIDE, 0, SIDE) / SIZE;
    for (int k : band(k -> k % SIDE + k / SIDE > 2)) {
      double lower = Math.max(k % SIDE > 0 ? power[k - 1] : 0, k >= SIDE ? power[k - SIDE] : 0);
      if (power[k] > Math.max(least, 2 * lower)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the power at frequencies 4 and 5 over that at 6 and 7: 1 for white noise. */
  double finestFall() {
    return sum(power, 4, 6, 4, 6) / sum(power, 6, 8, 6, 8);
  }

  /** Returns the coefficients, the mean aside, that pass a test. */
  static int[] band(IntPredicate member) {
    return IntStream.range(1, SIZE).filter(member).toArray();
  }

  /** Sums a spectrum over the other axis's frequencies, from the given one up. */
  static double[] profile(double[] spectrum, int axis, int from) {
    double[] profile = new double[SIDE];
    Arrays.setAll(
        profile,
        f -> axis == 0 ? sum(spectrum, f, f + 1, from, SIDE) : sum(spectrum, from, SIDE, f, f + 1));
    return profile;
  }

  static double sum(double[] spectrum, int fromU, int toU, int fromV, int toV) {
    double sum = 0;
    for (int v = fromV; v < toV; v++) {
      for (int u = fromU; u < toU; u++) {
        sum += spectrum[v * SIDE + u];
      }
    }
    return sum;
  }

  private static double sum(double[] spectrum, int[] band) {
    return Arrays.stream(band).mapToDouble(k -> spectrum[k]).sum();
  }
}
