package limpid.internal.solver;

import limpid.internal.grid.Volume;

/**
 * Splitting II of Steidl and Teuber (2009), for denoising: ADMM between the data term's prox (their
 * equation 35) and a least-squares denoising, which an inner loop of projected gradient steps
 * solves from its last dual variable.
 */
public final class Nested implements Method {
  private static final int INNER_STEPS = 10;

  /** The penalty parameter over the data term's stiffness. */
  private static final double GAMMA = 2;

  private final Problem problem;
  private final StepSizes given;
  private final Scales scales;
  private final Denoising denoising;
  private final Volume[] dual;
  private final Volume fitted;
  private final Volume smooth;
  private final Volume previous;

  /** Starts at the data. */
  public Nested(Problem problem, StepSizes given) {
    this.problem = problem;
    this.given = given;
    fitted = problem.start();
    smooth = fitted.copy();
    previous = new Volume(problem.grid);
    scales = new Scales(problem, fitted);
    denoising = new Denoising(problem);
    dual = problem.penalty.newDual();
  }

  @Override
  public Status iterate() {
    double gamma = given.dual(1, GAMMA * scales.stiffness());
    // After a denoising step, the scaled multiplier b is L^T p / gamma, so it needs no storing.
    problem.algebra.copy(previous, smooth);
    problem.algebra.copy(fitted, smooth);
    problem.penalty.addAdjoint(fitted, -1 / gamma, dual);
    denoising.prox(fitted, 1 / gamma);
    problem.penalty.addAdjoint(fitted, 1 / gamma, dual);
    double innerStep = gamma / problem.penalty.differences.normSquared();
    double dualMove = 0;
    denoise(gamma);
    for (int k = 0; k < INNER_STEPS; k++) {
      dualMove = problem.penalty.ascend(dual, dual, smooth, innerStep) / innerStep;
      denoise(gamma);
    }
    scales.follow(smooth);
    return new Status(
        problem.weighting.lambda(),
        Double.NaN,
        INNER_STEPS * scales.residual(dualMove),
        scales.residual(gamma * problem.algebra.squaredDistance(smooth, previous)),
        INNER_STEPS * scales.precision(gamma));
  }

  /** v = (u + b) - L^T p / gamma. */
  private void denoise(double gamma) {
    problem.algebra.copy(smooth, fitted);
    problem.penalty.addAdjoint(smooth, -1 / gamma, dual);
  }

  @Override
  public Volume image() {
    return problem.constrain(smooth);
  }
}
