package limpid.internal.noise;

import static limpid.internal.noise.BlockBasis.SIDE;
import static limpid.internal.noise.FlatSpectrum.SIZE;
import static limpid.internal.noise.FlatSpectrum.band;
import static limpid.internal.noise.FlatSpectrum.profile;
import static limpid.internal.noise.FlatSpectrum.sum;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Measures how noise is correlated between neighbours, from the spectrum of the flattest blocks.
 *
 * <p>Where the frequency along y is high, a specimen has no power at any frequency along x, so the
 * profile there is the noise's own, and the two profiles multiply to its whole spectrum. Noise of
 * several sources does not factor so; then all but the lowest frequencies are taken for noise. In
 * doubt the noise is white, since taking a specimen for noise would erase it.
 */
final class Correlations {
  private static final int LEAST_BLOCKS = 25;
  private static final int HIGH_FREQUENCY = 5;

  private final BlockSample sample;
  private final List<Block> blocks;
  private final double[] weights;

  private Correlations(BlockSample sample, NoiseLine line) {
    this.sample = sample;
    double least = line.curve.zero + Thresholds.SPECTRUM_PHOTONS * line.curve.factor;
    blocks =
        line.levels.stream()
            .flatMap(level -> level.group.stream())
            .filter(block -> block.mean > least)
            .collect(Collectors.toList());
    weights = blocks.stream().mapToDouble(block -> 1 / line.curve.at(block.mean)).toArray();
  }

  /** Returns the noise's spectrum, given a line that was fitted as if the noise were white. */
  static NoiseSpectrum measure(BlockSample sample, NoiseLine line) {
    return sample.basis.isFull()
        ? new Correlations(sample, line).fromFlattest()
        : NoiseSpectrum.white(sample.basis);
  }

  /** Tries the flattest quarter of the blocks, and ever fewer until they show only noise. */
  private NoiseSpectrum fromFlattest() {
    FlatSpectrum.Ranking ranking = new FlatSpectrum.Ranking(blocks, weights);
    int fewest = Math.max(LEAST_BLOCKS, ranking.size() / 70);
    FlatSpectrum flat = null;
    for (int count = ranking.size() / 4; count >= fewest; count /= 2) {
      flat = new FlatSpectrum(ranking, count);
      NoiseSpectrum spectrum = explain(flat);
      if (spectrum != null) {
        return spectrum;
      }
    }
    NoiseSpectrum white = white();
    white.hasNoFloor = flat != null && flat.finestFall() > 3;
    return white;
  }

  /** Returns null where the spectrum cannot be that of noise alone. */
  private NoiseSpectrum explain(FlatSpectrum flat) {
    if (!flat.isEven(
        band(k -> Math.max(k % SIDE, k / SIDE) >= HIGH_FREQUENCY && k % SIDE * (k / SIDE) > 0))) {
      return null;
    }
    double independent = flat.count * Math.min(1, 1.5 * sample.independence);
    double error = 1 / Math.sqrt(independent * SIDE * (SIDE - HIGH_FREQUENCY));
    double[] acrossX = profile(flat.power, 0, HIGH_FREQUENCY);
    double[] acrossY = profile(flat.power, 1, HIGH_FREQUENCY);
    // Frequency 0 is left out: it holds a sensor's stripes, which are a fixed pattern.
    double[] alongX = Lags.of(acrossX, 1, error);
    double[] alongY = Lags.of(acrossY, 1, error);
    if (Math.min(Lags.first(alongX), Lags.first(alongY)) > Thresholds.STRONG_CORRELATION) {
      double predicted =
          (acrossX[3] + acrossX[4])
              * (acrossY[3] + acrossY[4])
              / sum(flat.power, HIGH_FREQUENCY, SIDE, HIGH_FREQUENCY, SIDE);
      double observed = sum(flat.power, 3, 5, 3, 5) / predicted;
      if (observed > 1.35 || observed < 0.75) {
        return fromWholeSpectrum(flat, error);
      }
    }
    if (Math.max(Lags.first(alongX), Lags.first(alongY)) > Thresholds.MOST_CORRELATION) {
      return null;
    }
    // A dense specimen leaks into both profiles, but leaves the finest band level.
    double expected = Math.min(1, Math.log(fall(alongX) * fall(alongY)));
    boolean leaks =
        Math.min(Lags.first(alongX), Lags.first(alongY)) > 0
            && Math.log(flat.finestFall()) < 0.8 * expected - 1.5 / Math.sqrt(independent);
    return leaks
        ? white()
        : product(alongX, alongY, fitted(acrossX, alongX), fitted(acrossY, alongY));
  }

  private NoiseSpectrum white() {
    return product(Lags.NONE, Lags.NONE, Lags.profile(Lags.NONE), Lags.profile(Lags.NONE));
  }

  /** Returns what one axis adds to {@link FlatSpectrum#finestFall}, were the first lag all. */
  private static double fall(double[] lags) {
    double[] profile = Lags.profile(new double[] {Math.min(0.45, Lags.first(lags))});
    return (profile[4] + profile[5]) / (profile[6] + profile[7]);
  }

  /** Returns a profile whose mean is 1. */
  private static double[] fitted(double[] measured, double[] lags) {
    double[] model = Lags.profile(lags);
    if (Math.abs(Lags.first(lags)) > Thresholds.MODERATE_CORRELATION) {
      double scale = (SIDE - model[0]) / Arrays.stream(measured).skip(1).sum();
      Arrays.setAll(model, u -> u == 0 ? model[0] : scale * measured[u]);
    }
    return model;
  }

  private NoiseSpectrum product(
      double[] alongX, double[] alongY, double[] acrossX, double[] acrossY) {
    double[] power = new double[SIZE];
    Arrays.setAll(power, k -> Math.max(1e-9, acrossX[k % SIDE] * acrossY[k / SIDE]));
    double[][] lags = byAxis(alongX, alongY);
    // Rounding can outweigh what strongly correlated noise leaves in the fine band.
    return Math.min(Lags.first(alongX), Lags.first(alongY)) > Thresholds.STRONG_CORRELATION
        ? new NoiseSpectrum(sample.basis, power, diagonals(7, 2 * SIDE), diagonals(4, 7), lags)
        : new NoiseSpectrum(
            sample.basis, power, sample.basis.fineBand, sample.basis.guardBand, lags);
  }

  private NoiseSpectrum fromWholeSpectrum(FlatSpectrum flat, double error) {
    double[] power = flat.power.clone();
    // The specimen is never absent from the lowest frequencies: continue 3 and 4 to them.
    double pivot = sum(power, 3, 5, 3, 5);
    double[] dark = inDarkestBlocks();
    // A tenth more allows for the scatter of so few blocks.
    double darkScale = 1.1 * besideLowest(power) / besideLowest(dark);
    for (int k : band(k -> Math.max(k % SIDE, k / SIDE) < 3)) {
      int u = k % SIDE;
      int v = k / SIDE;
      double continued = sum(power, u, u + 1, 3, 5) * sum(power, 3, 5, v, v + 1) / pivot;
      power[k] = Math.min(power[k], Math.min(continued, darkScale * dark[k]));
    }
    power[0] = power[1] * power[SIDE] / power[SIDE + 1];
    double variance = sum(power, 0, SIDE, 0, SIDE) / SIZE;
    Arrays.setAll(power, k -> power[k] / variance);
    double[] alongX = Lags.of(profile(power, 0, 0), 0, error);
    double[] alongY = Lags.of(profile(power, 1, 0), 0, error);
    int[] guard = diagonals(2, 4);
    if (!flat.isEven(guard)
        || flat.hasPeak()
        || Math.max(Lags.first(alongX), Lags.first(alongY)) > Thresholds.SPECIMEN_CORRELATION) {
      return null;
    }
    return new NoiseSpectrum(
        sample.basis, power, diagonals(4, 2 * SIDE), guard, byAxis(alongX, alongY));
  }

  private static double besideLowest(double[] spectrum) {
    return sum(spectrum, 0, 5, 0, 5) - sum(spectrum, 0, 3, 0, 3);
  }

  /** The darkest tenth has least texture, whose power grows faster with light than the noise's. */
  private double[] inDarkestBlocks() {
    int count = Math.min(blocks.size(), Math.max(4 * LEAST_BLOCKS, blocks.size() / 10));
    FlatSpectrum.Ranking ranking = new FlatSpectrum.Ranking(blocks.subList(0, count), weights);
    return new FlatSpectrum(ranking, ranking.size() / 2).power;
  }

  /** Returns the coefficients whose two frequencies add up to a number in a half-open range. */
  private static int[] diagonals(int from, int to) {
    return band(k -> k % SIDE + k / SIDE >= from && k % SIDE + k / SIDE < to);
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
    double[] lags = new double[Lags.MOST];
    for (int lag = 1; lag <= Lags.MOST; lag++) {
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
      if (pairs < 10
          || !Lags.isSignificant(lags[lag - 1], 1 / Math.sqrt(0.5 * pairs * fine.length))) {
        return Arrays.copyOf(lags, lag - 1);
      }
    }
    return lags;
  }
}
