package limpid.internal.solver;

import limpid.internal.grid.Rows;
import limpid.internal.grid.Volume;
import limpid.internal.term.Observation;

/**
 * Algorithm 1 of Clason, Jin and Kunisch (2009), for the absolute deviation with data in [0, 1]:
 * extrapolated gradient steps on the augmented Lagrangian of the relaxed dual problem, with the
 * relaxation mu falling tenfold from stage to stage. Here q is divided by -alpha, so that it lies
 * in the penalty's unit ball, and their multiplier lambda is called the image.
 */
public final class DualContinuation implements Method {
  // Their section 5.
  private static final double FIRST_MU = 1;
  private static final int SHORTEST_STAGE = 40;
  private static final double IMAGE_STEP = 0.9;
  private static final double RHO = 0.5;

  /** A share of their dual steps. The gradient's constant is 2.5 mu, and stability needs 2 / 3. */
  private static final double DUAL_STEP = 0.25;

  private static final double LAST_MU = 1e-4;

  /** A stage ends when its residual is this share of the relaxation's bias. */
  private static final double STAGE = 0.1;

  private final double lastMu;
  private final Problem problem;
  private final Scales scales;
  private final Volume image;
  private final Volume leadingImage;
  private final Volume dataDual;
  private final Volume leadingDataDual;
  private final Volume[] penaltyDual;
  private final Volume[] leadingPenaltyDual;
  private final Volume fit;
  private final Volume smooth;
  private final Volume gap;
  private double lambda;
  private double mu = FIRST_MU;
  private int stageLength;

  /** Starts at zero, as the paper does; a last mu of NaN is the default. */
  public DualContinuation(Problem problem, double lastMu) {
    this.lastMu = Double.isNaN(lastMu) ? LAST_MU : lastMu;
    this.problem = problem;
    scales = new Scales(problem, problem.start());
    image = new Volume(problem.grid);
    leadingImage = new Volume(problem.grid);
    dataDual = new Volume(problem.grid);
    leadingDataDual = new Volume(problem.grid);
    penaltyDual = problem.penalty.newDual();
    leadingPenaltyDual = problem.penalty.newDual();
    fit = new Volume(problem.grid);
    smooth = new Volume(problem.grid);
    gap = new Volume(problem.grid);
  }

  @Override
  public Status iterate() {
    if (lambda != problem.weighting.lambda()) {
      lambda = problem.weighting.lambda();
      mu = FIRST_MU;
      stageLength = 0;
    }
    differentiate();
    double dataStep = DUAL_STEP / (mu * problem.blur.normSquared());
    double penaltyStep = lambda * DUAL_STEP / (mu * problem.penalty.differences.normSquared());
    double moved =
        problem.workers.sum(fit.rows.length, (r, w) -> descend(r, (float) dataStep))
            * (lambda / dataStep);
    moved += problem.penalty.ascend(penaltyDual, penaltyDual, smooth, penaltyStep) / penaltyStep;
    problem.penalty.ascend(leadingPenaltyDual, penaltyDual, smooth, penaltyStep);
    double imageStep = IMAGE_STEP * mu;
    problem.algebra.combine(image, 1, image, imageStep, gap);
    problem.algebra.combine(leadingImage, 1, image, RHO * imageStep, gap);
    scales.follow(image);
    double residual = scales.residual(moved + lambda * imageStep * problem.algebra.dot(gap, gap));
    // What the relaxation costs: (u - v)^2 / mu, with u - v = mu div q.
    double bias = mu / lambda / scales.roughness();
    Status status =
        new Status(
            lambda, imageStep, residual, mu > lastMu ? bias : 0, scales.precision(lambda / mu));
    if (++stageLength >= SHORTEST_STAGE && residual <= STAGE * bias && mu > lastMu) {
      mu = Math.max(lastMu, mu / 10);
      stageLength = 0;
    }
    return status;
  }

  /** Lines 3 to 5, with c = mu: the gradients at the leading point. */
  private void differentiate() {
    problem.algebra.copy(fit, leadingDataDual);
    problem.blur.adjoint(fit);
    problem.penalty.addAdjoint(smooth.fill(0), 1 / lambda, leadingPenaltyDual);
    problem.algebra.combine(gap, 1, fit, -1, smooth);
    problem.algebra.combine(fit, mu / 2, fit, mu, gap);
    problem.algebra.combine(fit, 1, fit, 1, leadingImage);
    problem.blur.apply(fit);
    problem.algebra.combine(smooth, -mu / 2, smooth, mu, gap);
    problem.algebra.combine(smooth, 1, smooth, 1, leadingImage);
  }

  /** Lines 6 and 9; returns the squared move of p. */
  private double descend(int row, float step) {
    Observation data = problem.fidelity.data;
    float[] p = dataDual.rows[row];
    float[] leading = leadingDataDual.rows[row];
    float[] gradient = fit.rows[row];
    if (!data.has(row)) {
      return 0;
    }
    Rows.subtract(gradient, gradient, data.values(row));
    Rows.multiply(gradient, gradient, data.mask(row));
    Rows.addScaled(leading, p, -step, gradient);
    Rows.clamp(leading, leading, 1);
    Rows.subtract(p, p, leading);
    double moved = Rows.dot(p, p, p);
    Rows.copy(p, leading);
    Rows.addScaled(leading, p, -step, gradient);
    Rows.clamp(leading, leading, 1);
    return moved;
  }

  /** Line 13: v = image - mu div q / 2. */
  @Override
  public Volume image() {
    problem.algebra.copy(smooth, image);
    problem.penalty.addAdjoint(smooth, -mu / (2 * lambda), penaltyDual);
    return smooth;
  }
}
