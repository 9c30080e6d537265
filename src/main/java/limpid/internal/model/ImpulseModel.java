package limpid.internal.model;

import java.util.Arrays;
import java.util.OptionalDouble;
import limpid.ImpulseKind;
import limpid.Solver;
import limpid.internal.model.Variational.Solution;
import limpid.internal.operator.PatchDistance;
import limpid.internal.solver.Method;
import limpid.internal.solver.Problem;
import limpid.internal.solver.Weighting;
import limpid.internal.term.Absolute;

/** L1-TV, with lambda from the balancing principle: Clason, Jin and Kunisch (2009). */
final class ImpulseModel {

  /** With this share of the pixels at the ends of the range, the impulses are salt and pepper. */
  private static final double AT_THE_ENDS = 0.01;

  private ImpulseModel() {}

  static Restoration restore(Job job) {
    Variational model =
        new Variational(
            job, Arrays.asList(Solver.ADMM, Solver.PDHG, Solver.DUAL), PatchDistance.ROBUST, false);
    OptionalDouble givenSigma =
        model.hasLambda()
            ? OptionalDouble.empty()
            : job.settings.checked("sigma", value -> value > 1, "a number above 1");
    ImpulseKind impulses =
        model.hasLambda() || givenSigma.isPresent()
            ? ImpulseKind.AUTO
            : job.settings.choice("impulses", ImpulseKind.AUTO);
    model.refuseUnread();
    if (job.isConstant()) {
      return job.constant();
    }
    double range = job.statistics.getMax() - job.statistics.getMin();
    model.pose(new Absolute(), Units.linear(job.statistics.getMin(), range), 0, false);
    Weighting.Fixed lambda = new Weighting.Fixed(model.hasLambda() ? model.lambda() : 1);
    Problem problem = model.problem(lambda);
    Method method = model.solver.create(problem, model.units());
    double sigma = Double.NaN;
    if (!model.hasLambda()) {
      sigma = givenSigma.orElseGet(() -> sigma(impulses, model));
      job.warn(
          new Balancing(problem, method, job.loop).settle(lambda, sigma, model.solver.stopping));
    }
    Solution solution = model.run(method);
    double noiseLevel = range * solution.measures.dataTerm / job.statistics.getCount();
    return model
        .report(solution, lambda.lambda(), Double.NaN)
        .figure("alpha", 1 / lambda.lambda())
        .figure("sigma", sigma)
        .figure("noise_level", noiseLevel);
  }

  /** The paper's two values, from its section 5. */
  private static double sigma(ImpulseKind impulses, Variational model) {
    boolean saltAndPepper = impulses == ImpulseKind.SALT_AND_PEPPER;
    if (impulses == ImpulseKind.AUTO) {
      double ends =
          model.fidelity().data.stream().map(v -> v == 0 || v == 1 ? 1 : 0).average().orElse(0);
      saltAndPepper = ends >= AT_THE_ENDS;
    }
    return saltAndPepper ? 1.01 : 1.04;
  }
}
