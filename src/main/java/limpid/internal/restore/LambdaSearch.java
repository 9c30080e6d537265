package limpid.internal.restore;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import limpid.internal.grid.Rows;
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

  /** In a plane, lambda goes as the strain to minus this power. */
  private static final double STRAIN_POWER_IN_PLANE = 0.85;

  private static final int MOST_DEEP_STEPS = 3;

  private final Trials trials;
  private final double progressEnd;

  private final TreeMap<Integer, Trial> tried = new TreeMap<>();
  private boolean heldBack;

  /** Prepares a search during which the progress bar moves to its end. */
  LambdaSearch(Trials trials, double progressEnd) {
    this.trials = trials;
    this.progressEnd = progressEnd;
  }

  /** Returns the best lambda. The PSF may be null. */
  double best(Volume psf) {
    double guess = guess(psf);
    if (isDeep(psf)) {
      return likeliest(guess);
    }
    // The estimated error hardly tells one lambda from another in sparse counts, so the guess must.
    guess *= Math.sqrt(Math.max(0.01, Math.min(1, trials.photons() / Tuning.SPARSE_PHOTONS)));
    double steps = leastRisk(guess, psf != null);
    return guess * Math.pow(RATIO, psf == null ? steps : Math.min(steps, safeSteps(steps)));
  }

  /** Tells whether the data asked for more detail than the PSF can give. */
  boolean wasHeldBack() {
    return heldBack;
  }

  /**
   * The estimated error takes a wrong PSF's misfit for detail, and goes on falling far beyond the
   * likeliest lambda. The farther it does, the further lambda is taken back.
   */
  private double safeSteps(double steps) {
    int nearest = (int) Math.max(tried.firstKey(), Math.min(tried.lastKey(), Math.round(steps)));
    double strain =
        tried.get(nearest).strain * Math.pow(RATIO, (nearest - steps) / STRAIN_POWER_IN_PLANE);
    if (!(strain > 0 && strain < Tuning.LEAST_STRAIN) || steps <= 0) {
      return steps;
    }
    double doubt = Math.pow(Math.max(1, Tuning.DOUBTFUL_STRAIN / strain), 4);
    double safe = Math.min(Tuning.SAFE_STRAIN, Tuning.LEAST_STRAIN * doubt);
    heldBack = safe > 2 * Tuning.LEAST_STRAIN;
    int from =
        tried.entrySet().stream()
            .filter(trial -> trial.getValue().strain > safe)
            .mapToInt(Map.Entry::getKey)
            .max()
            .orElse(tried.firstKey());
    return Math.max(
        -1,
        from + STRAIN_POWER_IN_PLANE * Math.log(tried.get(from).strain / safe) / Math.log(RATIO));
  }

  /** The more voxels the blur spreads a voxel's evidence over, the more the data must weigh. */
  static double guess(Volume psf) {
    return Tuning.LAMBDA_GUESS / Math.cbrt(energy(psf)) * (isDeep(psf) ? Tuning.DEEP_GUESS : 1);
  }

  /** Points are freed from the penalty, so lambda need only keep their background calm. */
  static double forPoints(Volume psf) {
    double factor = Imaging.isHazy(psf) ? Tuning.HAZY_POINTS_LAMBDA : Tuning.POINTS_LAMBDA;
    return factor * Tuning.LAMBDA_GUESS / Math.cbrt(energy(psf));
  }

  private static boolean isDeep(Volume psf) {
    return Haze.planes(psf) > Tuning.DEEP_PLANES;
  }

  /** Returns the sum of a PSF's squares, which is 1 for none. */
  static double energy(Volume psf) {
    float[] work = new float[psf == null ? 0 : psf.shape.nx];
    return psf == null
        ? 1
        : Arrays.stream(psf.rows).mapToDouble(row -> Rows.dot(row, row, work)).sum();
  }

  private Trial trial(double lambda, int step) {
    return trials.at(lambda, progressEnd * (1 - Math.pow(0.6, step + 1)));
  }

  /**
   * Walks downhill from the guess until the error rises, and returns the parabola's steps from it.
   */
  private double leastRisk(double guess, boolean hasPsf) {
    TreeMap<Integer, Double> risks = new TreeMap<>();
    double price = Tuning.STEP_PRICE / trials.carriers();
    boolean bracketed = false;
    int next = 0;
    int best = next;
    for (int step = 0; step < MOST_STEPS && !bracketed; step++) {
      tried.put(next, trial(guess * Math.pow(RATIO, next), step));
      risks.put(next, tried.get(next).risk + price * next * next);
      best = risks.entrySet().stream().min(Map.Entry.comparingByValue()).get().getKey();
      bracketed = best > risks.firstKey() && best < risks.lastKey();
      if (hasPsf
          && best == next
          && next > 0
          && tried.get(next).strain < 0.6 * Tuning.DOUBTFUL_STRAIN) {
        break;
      }
      next = best == risks.lastKey() ? best + 1 : best - 1;
    }
    double offset = 0;
    if (bracketed) {
      double below = risks.get(best - 1) - risks.get(best);
      double above = risks.get(best + 1) - risks.get(best);
      offset = below + above > 0 ? 0.5 * (below - above) / (below + above) : 0;
    }
    return best + offset;
  }

  /**
   * With {@code exp(-R / lambda)} as the prior, the marginal likelihood of the data peaks where
   * {@code u . grad R(u) / lambda} is about the fit's degrees of freedom.
   */
  private double likeliest(double guess) {
    double lambda = guess;
    double misfit = 1;
    for (int step = 0; step < MOST_DEEP_STEPS; step++) {
      Trial trial = trial(lambda, step);
      double strain = trial.strain;
      misfit = trial.misfit;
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

    // What the model cannot explain counts as noise, and must not be fitted.
    return lambda / Math.pow(Math.max(1, misfit / Tuning.EXPECTED_MISFIT), Tuning.MISFIT_POWER);
  }
}
