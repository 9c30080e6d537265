package limpid.internal.restore;

import java.util.Arrays;
import limpid.internal.grid.Volume;
import limpid.internal.solver.Method;
import limpid.internal.solver.Status;

/**
 * Preconditioned L-BFGS with a backtracking line search, on Restore's objective. The residual is
 * the recent decrease an iteration, relative to the penalty.
 */
final class QuasiNewton implements Method {
  /** Decreases vary from step to step, so the residual is their mean over this many. */
  private static final int WINDOW = 4;

  private static final double SUFFICIENT_DECREASE = 1e-4;
  private static final int MOST_TRIALS = 10;

  private final RootObjective objective;
  private final RootPreconditioner preconditioner;
  private final Volume root;
  private final Volume gradient;
  private final Volume descent;
  private final SecantPairs pairs;
  private final double[] decreases = new double[WINDOW];
  private double value;
  private int iteration;

  /** Starts at the smoothed data. Set lambda before the first iteration. */
  QuasiNewton(RootObjective objective) {
    this.objective = objective;
    gradient = new Volume(objective.domain.grid, objective.workers);
    descent = new Volume(objective.domain.grid, objective.workers);
    root = objective.start(gradient);
    preconditioner = objective.newPreconditioner();
    pairs = new SecantPairs(gradient, descent, objective.workers);
  }

  /** Goes on from the current image with another lambda, steered by that image or not at all. */
  void restart(double lambda, boolean steered) {
    objective.setLambda(lambda);
    if (steered) {
      objective.penalty.steer(root, gradient);
    } else {
      objective.penalty.unsteer();
    }
    iteration = 0;
  }

  /** Returns the objective's value after the last iteration. */
  double value() {
    return value;
  }

  /** Multiplies u by a factor. */
  void scale(double factor) {
    objective.algebra.combine(root, factor, root, 0, root);
  }

  /** Writes the penalty's stiffness at each voxel. */
  void stiffnesses(Volume out) {
    objective.stiffnesses(root, out, descent);
    iteration = 0;
  }

  /** Returns the penalty's value. */
  double seminorm() {
    return objective.seminorm();
  }

  /** Returns {@code u . grad R(u)} for the penalty R. */
  double strain() {
    iteration = 0;
    return objective.strain(root, gradient);
  }

  @Override
  public Status iterate() {
    if (iteration == 0) {
      value = objective.evaluate(gradient, root, preconditioner.stiffnesses());
      preconditioner.fit(objective.lambda(), descent);
      preconditioner.apply(descent, gradient);
      pairs.forget();
      Arrays.fill(decreases, objective.scale());
    }
    double before = value;
    double step = search(pairs.advance(root));
    preconditioner.apply(descent, gradient);
    pairs.remember(step);
    decreases[iteration++ % WINDOW] = Math.max(0, before - value);
    double residual = Arrays.stream(decreases).sum() / (WINDOW * objective.scale());
    return new Status(
        objective.lambda(),
        Double.NaN,
        Double.isFinite(value) ? residual : value,
        Double.NaN,
        1e-7);
  }

  /** Shortens the move just made until it meets Armijo's rule; returns the share that is left. */
  private double search(double slope) {
    double step = 1;
    for (int k = 1; ; k++) {
      double trial = objective.evaluate(gradient, root, null);
      if (step == 0 || trial <= value + SUFFICIENT_DECREASE * step * Math.min(0, slope)) {
        value = trial;
        return step;
      }
      double parabola = -slope * step / (2 * (trial - value - slope * step));
      double share = k == MOST_TRIALS || slope >= 0 ? 0 : parabola > 0.1 ? parabola : 0.1;
      pairs.shorten(root, share);
      step *= share;
    }
  }

  /** Returns u^2, in photons. */
  @Override
  public Volume image() {
    objective.algebra.multiply(gradient, root, root);
    iteration = 0;
    return gradient;
  }
}
