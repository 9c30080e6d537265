package limpid.internal.solver;

import java.util.Arrays;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Volume;

/**
 * Scaled gradient projection, the comparison method of Bonettini and Ruggiero (2011), for the
 * penalised I-divergence with a smooth regulariser. The scaling is the image itself, the two
 * Barzilai-Borwein lengths alternate, and the line search is monotone.
 */
public final class ScaledGradientProjection implements Method {
  private static final double SHORTEST = 1e-5;
  private static final double LONGEST = 1e5;
  private static final double SUFFICIENT_DECREASE = 1e-4;
  private static final double BACKTRACK = 0.4;
  private static final int MOST_TRIALS = 30;

  private final Problem problem;
  private final Scales scales;
  private final float leastScaling;
  private final double[] shortLengths = new double[3];
  private final Volume[] normals;
  private final Volume image;
  private final Volume gradient;
  private final Volume scaling;
  private final Volume move;
  private final Volume trial;
  private final Volume change;
  private double length = 1;
  private double threshold = 0.5;
  private int iteration;

  /** Starts at the data. */
  public ScaledGradientProjection(Problem problem) {
    this.problem = problem;
    leastScaling = (float) (1e-3 * problem.fidelity.data.statistics().getAverage());
    image = problem.positiveStart();
    scales = new Scales(problem, image);
    normals = problem.penalty.newDual();
    gradient = new Volume(problem.grid);
    scaling = new Volume(problem.grid);
    move = new Volume(problem.grid);
    trial = new Volume(problem.grid);
    change = new Volume(problem.grid);
    Arrays.fill(shortLengths, LONGEST);
    differentiate(gradient, image);
    rescale();
  }

  @Override
  public Status iterate() {
    double lambda = problem.weighting.lambda();
    double plainSlope = project(1);
    double slope = project(length);
    double share = search(slope);
    double taken = share * length;
    problem.algebra.combine(move, 1, trial, -1, image);
    problem.algebra.copy(image, trial);
    problem.algebra.copy(trial, change);
    problem.algebra.combine(change, 1, change, -1, gradient);
    problem.algebra.copy(gradient, trial);
    rescale();
    chooseLength();
    scales.follow(image);
    double stiffness =
        scales.stiffness() + problem.penalty.differences.normSquared() / problem.penalty.delta();
    return new Status(
        lambda,
        taken,
        scales.residual(-lambda * plainSlope),
        Double.NaN,
        scales.precision(stiffness * stiffness / scales.stiffness()));
  }

  /** Sets the move to the projected step of that length, and returns the slope along it. */
  private double project(double stepLength) {
    problem.algebra.multiply(move, scaling, gradient);
    problem.algebra.combine(move, 1, image, -stepLength, move);
    problem.algebra.combine(move, 1, problem.constrain(move), -1, image);
    return Math.min(0, problem.algebra.dot(move, gradient));
  }

  /**
   * Armijo's rule, with the decrease taken from the slopes at both ends: in single precision, the
   * objective's own differences are lost to rounding. Leaves the new gradient in {@code change}.
   */
  private double search(double slope) {
    double share = 1;
    for (int k = 1; ; k++) {
      problem.algebra.combine(trial, 1, image, share, move);
      differentiate(change, problem.constrain(trial));
      double meanSlope = 0.5 * (slope + problem.algebra.dot(move, change));
      if (meanSlope <= SUFFICIENT_DECREASE * slope || k == MOST_TRIALS) {
        return share;
      }
      share *= BACKTRACK;
    }
  }

  private void chooseLength() {
    problem.workers.forEach(
        move.rows.length, (r, w) -> Rows.divide(trial.rows[r], move.rows[r], scaling.rows[r]));
    double longer = bounded(problem.algebra.dot(trial, trial), problem.algebra.dot(trial, change));
    problem.algebra.multiply(trial, scaling, change);
    double shorter = bounded(problem.algebra.dot(move, trial), problem.algebra.dot(trial, trial));
    shortLengths[iteration++ % shortLengths.length] = shorter;
    boolean takeShorter = shorter <= threshold * longer;
    length = takeShorter ? Arrays.stream(shortLengths).min().getAsDouble() : longer;
    threshold *= takeShorter ? 0.9 : 1.1;
  }

  private double bounded(double numerator, double denominator) {
    double ratio = numerator > 0 && denominator > 0 ? numerator / denominator : 10 * length;
    return Math.max(SHORTEST, Math.min(LONGEST, ratio));
  }

  /** The gradient of the objective over lambda. */
  private void differentiate(Volume out, Volume x) {
    problem.divergenceGradient(out, x);
    problem.penalty.differentiate(normals, x);
    problem.penalty.addAdjoint(out, 1 / problem.weighting.lambda(), normals);
  }

  private void rescale() {
    problem.workers.forEach(
        image.rows.length, (r, w) -> Rows.atLeast(scaling.rows[r], image.rows[r], leastScaling));
  }

  @Override
  public Volume image() {
    return image;
  }
}
