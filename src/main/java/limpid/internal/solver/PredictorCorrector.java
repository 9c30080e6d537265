package limpid.internal.solver;

import limpid.internal.grid.Volume;

/**
 * Algorithm III of Teuber, Steidl and Chan (2013), for denoising. It keeps {@code s t < 1 / (2
 * |L|^2)}.
 */
public final class PredictorCorrector implements Method {
  /** The dual step over the geometric mean of what the data and the roughness call for. */
  private static final double STEP = 1.5;

  private final Problem problem;
  private final StepSizes given;
  private final Scales scales;
  private final Denoising denoising;
  private final Volume[] dual;
  private final Volume[] predicted;
  private final Volume image;
  private final Volume next;

  /** Starts at the data. */
  public PredictorCorrector(Problem problem, StepSizes given) {
    this.problem = problem;
    this.given = given;
    image = problem.start();
    next = new Volume(problem.grid);
    scales = new Scales(problem, image);
    denoising = new Denoising(problem);
    dual = problem.penalty.newDual();
    predicted = problem.penalty.newDual();
  }

  @Override
  public Status iterate() {
    double product = 0.49 / problem.penalty.differences.normSquared();
    double t =
        given.dual(product, Math.sqrt(product * scales.stiffness() / scales.roughness()) * STEP);
    double s = given.primal(product / t);
    problem.penalty.ascend(predicted, dual, image, t);
    problem.algebra.copy(next, image);
    problem.penalty.addAdjoint(next, -s, predicted);
    denoising.prox(next, s);
    double imageMove = problem.algebra.squaredDistance(next, image) / s;
    problem.algebra.copy(image, next);
    double dualMove = problem.penalty.ascend(dual, dual, image, t) / t;
    scales.follow(image);
    return new Status(
        problem.weighting.lambda(),
        s,
        scales.residual(dualMove),
        scales.residual(imageMove),
        scales.precision(1 / s));
  }

  @Override
  public Volume image() {
    return problem.constrain(image);
  }
}
