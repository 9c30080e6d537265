package limpid.internal.model;

import java.util.Arrays;
import java.util.OptionalDouble;
import limpid.LimpidException;
import limpid.Solver;
import limpid.internal.noise.GaussianNoise;
import limpid.internal.operator.PatchDistance;
import limpid.internal.term.Squares;

/** Least squares: Teuber, Steidl and Chan (2013), problem 3, with {@code tau = n sigma^2}. */
final class GaussianModel {
  private GaussianModel() {}

  static Restoration restore(Job job) {
    Variational model =
        new Variational(
            job,
            Arrays.asList(Solver.ADMM, Solver.PDHG, Solver.PREDICTOR_CORRECTOR, Solver.NESTED),
            PatchDistance.DIFFERENCE,
            false);
    Constraint constraint = new Constraint(model);
    OptionalDouble given =
        constraint.needsNoise() ? job.settings.positive("sigma") : OptionalDouble.empty();
    model.refuseUnread();
    if (job.isConstant()) {
      return job.constant();
    }
    double sigma = constraint.needsNoise() ? given.orElseGet(() -> estimate(job)) : Double.NaN;
    double range = job.statistics.getMax() - job.statistics.getMin();
    model.pose(new Squares(1), Units.linear(job.statistics.getMin(), range), 0, false);
    return constraint.solve(sigma * sigma / (range * range)).figure("sigma", sigma);
  }

  private static double estimate(Job job) {
    double sigma = GaussianNoise.sigma(job.defects().repaired());
    if (!(sigma > 0)) {
      throw new LimpidException(
          "The image shows no noise to measure. Give its standard deviation as 'sigma', or give"
              + " 'lambda'.");
    }
    job.choose("sigma", sigma);
    return sigma;
  }
}
