package limpid.internal.solver;

import limpid.internal.grid.Volume;
import limpid.internal.transform.Transform;

/** The image step for any blur, with PDHG's scalar step or ADMM's linear solve. */
final class SpatialStep implements ImageStep {
  private final Problem problem;
  private final Volume image;
  private final NormalOperator normal;
  private final StepSizes given;

  /** Solves with the normal operator where there is one, and else takes the step s. */
  SpatialStep(Problem problem, Volume start, NormalOperator normal, StepSizes given) {
    this.problem = problem;
    this.normal = normal;
    this.given = given;
    image = start.copy();
  }

  @Override
  public double move(Volume rest, Volume blurred, Gammas gammas, float relaxation) {
    boolean blurs = !problem.blur.isIdentity();
    if (blurs) {
      problem.blur.adjoint(blurred);
      problem.algebra.combine(rest, 1, rest, 1, blurred);
    }
    double scale;
    double energy;
    if (normal == null) {
      scale = given.primal(1 / gammas.norm(problem));
      energy = scale * problem.algebra.dot(rest, rest);
    } else {
      Transform transform = problem.blur.transform();
      scale = 1 / transform.roundTripGain();
      Transform.RowTask solve =
          (r, re, im, worker) -> normal.solve(re[0], im[0], gammas, r, worker);
      energy = transform.filter(1, 1, solve, rest) / transform.energyGain();
    }
    problem.workers.forEach(
        rest.rows.length,
        (r, w) -> SpectralStep.extrapolate(rest.rows[r], image.rows[r], (float) scale, relaxation));
    if (blurs) {
      problem.algebra.copy(blurred, rest);
      problem.blur.apply(blurred);
    }
    return energy;
  }

  @Override
  public void read(Volume out) {
    problem.algebra.copy(out, image);
  }
}
