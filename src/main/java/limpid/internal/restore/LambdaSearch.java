package limpid.internal.restore;

import java.util.Map;
import java.util.TreeMap;
import limpid.internal.grid.Volume;
import limpid.internal.operator.Haze;
import limpid.internal.restore.Trials.Trial;

/**
 * Finds Restore's lambda: that of least estimated error. Under a 3D PSF most of the error lies in
 * frequencies that the prediction hardly holds, so the estimate cannot see it; there the search
 * looks for the lambda under which the data are most likely.
 */
public final class LambdaSearch {

  private static final double RATIO = 1.7;
  private static final int MOST_STEPS = 12;

  /** Lambda moves by this power of the strain's excess: a little short of a Newton step. */
  private static final double STRAIN_POWER = 0.65;

  /** Only a fall by a factor below this is checked by a further trial. */
  private static final double SHORT_FALL = 0.6;

  private static final double LONGEST_FALL = 0.25;
  private static final int MOST_DEEP_STEPS = 3;

  private final Trials trials;
  private final double progressEnd;

  private LambdaSearch(Trials trials, double progressEnd) {
    this.trials = trials;
    this.progressEnd = progressEnd;
  }

  /** Returns the best lambda, while the progress bar moves to its end. The PSF may be null. */
  public static double best(Trials trials, Volume psf, double progressEnd) {
    LambdaSearch search = new LambdaSearch(trials, progressEnd);
    // The more voxels the blur spreads a voxel's evidence over, the more the data must weigh.
    double guess = Tuning.LAMBDA_GUESS / Math.cbrt(energy(psf));
    return Haze.planes(psf) > Tuning.DEEP_PLANES
        ? search.likeliest(Tuning.DEEP_GUESS * guess)
        : search.leastRisk(guess);
  }

  /** Returns the sum of a PSF's squares, which is 1 for none. */
  static double energy(Volume psf) {
    return psf == null ? 1 : psf.map(value -> value * value).statistics().getSum();
  }

  private Trial trial(double lambda, int step) {
    return trials.at(lambda, progressEnd * (1 - Math.pow(0.6, step + 1)));
  }

  /** Walks downhill from the guess until the error rises, and returns the parabola's lambda. */
  private double leastRisk(double guess) {
    TreeMap<Integer, Double> risks = new TreeMap<>();
    double price = Tuning.STEP_PRICE / trials.carriers();
    boolean bracketed = false;
    int next = 0;
    int best = next;
    for (int step = 0; step < MOST_STEPS && !bracketed; step++) {
      risks.put(next, trial(guess * Math.pow(RATIO, next), step).risk + price * next * next);
      best = risks.entrySet().stream().min(Map.Entry.comparingByValue()).get().getKey();
      bracketed = best > risks.firstKey() && best < risks.lastKey();
      next = best == risks.lastKey() ? best + 1 : best - 1;
    }
    double offset = 0;
    if (bracketed) {
      double below = risks.get(best - 1) - risks.get(best);
      double above = risks.get(best + 1) - risks.get(best);
      offset = below + above > 0 ? 0.5 * (below - above) / (below + above) : 0;
    }
    return guess * Math.pow(RATIO, best + offset);
  }

  /**
   * With {@code exp(-R / lambda)} as the prior, the marginal likelihood of the data peaks where
   * {@code u . grad R(u) / lambda} is about the fit's degrees of freedom.
   */
  private double likeliest(double guess) {
    double lambda = guess;
    for (int step = 0; step < MOST_DEEP_STEPS; step++) {
      double strain = trial(lambda, step).strain;
      // A fit that does not follow the noise at all has room for a higher lambda.
      double factor =
          strain >= 0
              ? Math.pow(strain / Tuning.BALANCED_STRAIN, STRAIN_POWER)
              : Double.POSITIVE_INFINITY;
      lambda =
          Math.min(lambda * Math.max(LONGEST_FALL, factor), Tuning.MOST_OVER_DEEP_GUESS * guess);
      if (factor > SHORT_FALL) {
        break;
      }
    }
    return lambda;
  }
}
