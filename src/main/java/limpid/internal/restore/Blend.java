package limpid.internal.restore;

import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import limpid.LimpidException;
import limpid.internal.grid.Algebra;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.model.Restoration;
import limpid.internal.operator.Smoothing;
import limpid.internal.option.Numbers;
import limpid.internal.option.Settings;

/**
 * Without a PSF, Restore's result is its solution moved some way towards other estimates, each of
 * which errs in a way of its own. This is how far: the value of the option {@code blend}, such as
 * "wiener:0.6,fine:0.2".
 */
final class Blend {
  /** The other estimates: the data, Gaussian filters of them, and {@link CosineWiener}. */
  private enum Part {
    WIENER(0, 0),
    INPUT(0, 0),
    FINE(0.7, 0),
    MEDIUM(1.4, Tuning.LEAST_SHARE),
    COARSE(2.8, Tuning.LEAST_SHARE);

    private final double sigma;

    private final double least;

    Part(double sigma, double least) {
      this.least = least;
      this.sigma = sigma;
    }
  }

  static final Blend NONE = new Blend(new double[Part.values().length]);

  private static final List<Part> PARTS = Arrays.asList(Part.values());
  private static final int SWEEPS = 200;

  private final double[] shares;

  private Blend(double[] shares) {
    this.shares = shares;
  }

  /** Reads what {@link #toString} writes. */
  static Blend parse(String text) {
    double[] shares = new double[PARTS.size()];
    List<String> labels = PARTS.stream().map(Settings::label).collect(Collectors.toList());
    for (String item : text.trim().equalsIgnoreCase("none") ? new String[0] : text.split(",", -1)) {
      String[] pair = Settings.label(item.trim()).split("\\s*:\\s*", -1);
      double share =
          pair.length == 2 && labels.contains(pair[0])
              ? Numbers.parse("blend", pair[1])
              : Double.NaN;
      if (!(Math.abs(share) <= 3)) {
        throw new LimpidException(
            "The option 'blend' must be none, or shares such as wiener:0.6,fine:0.2 . The parts are "
                + String.join(", ", labels)
                + ".");
      }
      shares[labels.indexOf(pair[0])] = share;
    }
    return new Blend(shares);
  }

  /** The planes of one solve, in photons above the background. */
  static final class Solution {
    final Volume data;
    final Volume image;
    final Volume observed;

    /** Where nothing was observed, the image stands in for the data. */
    Solution(Volume counts, double background, Volume image) {
      this.image = image;
      observed = counts;
      data =
          Volume.of(
              image.shape,
              (x, y, z) ->
                  Float.isNaN(counts.get(x, y, z))
                      ? image.get(x, y, z)
                      : counts.get(x, y, z) - background);
    }

    /** Returns a part less the image. */
    private Volume move(Part part, CosineWiener wiener, Workers workers) {
      Volume other = part == Part.WIENER ? wiener.apply(data, image, workers) : data.copy();
      if (part.sigma > 0) {
        Smoothing.inPlanes(data.shape, part.sigma, workers).apply(other, new Volume(data.shape));
      }
      new Algebra(data.shape, workers).combine(other, 1, other, -1, image);
      return other;
    }
  }

  /**
   * Returns the blend of least estimated error. For moves d and noise n, the shares s solve {@code
   * (d . d) s = d . (b - x) - d . n}, and the last term is measured by how d follows made-up noise.
   */
  static Blend best(Solution plain, Solution probed, CosineWiener wiener, Workers workers) {
    Algebra algebra = new Algebra(plain.data.shape, workers);
    Volume residual = plain.move(Part.INPUT, wiener, workers);
    Volume probe =
        Volume.of(
            residual.shape,
            (x, y, z) ->
                Float.isNaN(plain.observed.get(x, y, z))
                    ? 0
                    : probed.data.get(x, y, z) - plain.data.get(x, y, z));
    Volume[] moves = new Volume[PARTS.size()];
    double[] pulls = new double[moves.length];
    double[][] overlaps = new double[moves.length][moves.length];
    for (int k = 0; k < moves.length; k++) {
      moves[k] = plain.move(PARTS.get(k), wiener, workers);
      double followed =
          algebra.dot(probe, probed.move(PARTS.get(k), wiener, workers))
              - algebra.dot(probe, moves[k]);
      pulls[k] = algebra.dot(moves[k], residual) - followed / (Tuning.PROBE * Tuning.PROBE);
      for (int l = 0; l <= k; l++) {
        overlaps[k][l] = algebra.dot(moves[k], moves[l]);
        overlaps[l][k] = overlaps[k][l];
      }
    }
    return new Blend(
        Arrays.stream(withinBounds(overlaps, pulls))
            .map(share -> Math.round(1000 * share) / 1000.0)
            .toArray());
  }

  /**
   * Minimises by moving weight between two parts at a time. The last is the solution itself, whose
   * move is 0.
   */
  private static double[] withinBounds(double[][] overlaps, double[] pulls) {
    int count = pulls.length;
    double[][] products = new double[count + 1][count + 1];
    Arrays.setAll(products, k -> k < count ? Arrays.copyOf(overlaps[k], count + 1) : products[k]);
    double[] slopes = Arrays.stream(Arrays.copyOf(pulls, count + 1)).map(pull -> -pull).toArray();
    double[] shares = new double[count + 1];
    shares[count] = 1;
    for (int step = 0; step < SWEEPS * shares.length * shares.length; step++) {
      int to = step % shares.length;
      int from = step / shares.length % shares.length;
      double curvature = products[to][to] + products[from][from] - 2 * products[to][from];
      double spare = shares[from] - (from < count ? PARTS.get(from).least : Tuning.LEAST_OWN_SHARE);
      double moved =
          curvature > 0 ? Math.max(0, Math.min(spare, (slopes[from] - slopes[to]) / curvature)) : 0;
      shares[to] += moved;
      shares[from] -= moved;
      Arrays.setAll(slopes, k -> slopes[k] + moved * (products[k][to] - products[k][from]));
    }
    return Arrays.copyOf(shares, count);
  }

  boolean isNone() {
    return Arrays.stream(shares).allMatch(share -> share == 0);
  }

  /** Returns the blended image, which is not negative. */
  Volume apply(Solution solution, CosineWiener wiener, Workers workers) {
    Volume blended = solution.image.copy();
    for (int k = 0; k < shares.length; k++) {
      if (shares[k] != 0) {
        new Algebra(blended.shape, workers)
            .combine(blended, 1, blended, shares[k], solution.move(PARTS.get(k), wiener, workers));
      }
    }
    Arrays.stream(blended.rows).forEach(row -> Rows.positivePart(row, row));
    return blended;
  }

  /** Adds the shares to a result's figures. */
  void report(Restoration restoration) {
    for (int k = 0; !isNone() && k < shares.length; k++) {
      restoration.figure("blend_" + Settings.label(PARTS.get(k)), shares[k]);
    }
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(",").setEmptyValue("none");
    IntStream.range(0, shares.length)
        .filter(k -> shares[k] != 0)
        .forEach(k -> text.add(Settings.label(PARTS.get(k)) + ":" + Numbers.exact(shares[k])));
    return text.toString();
  }
}
