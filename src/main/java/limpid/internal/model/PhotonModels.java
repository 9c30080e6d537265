package limpid.internal.model;

import java.util.Arrays;
import java.util.List;
import limpid.Solver;
import limpid.internal.operator.PatchDistance;
import limpid.internal.term.AnscombeSquares;
import limpid.internal.term.Divergence;
import limpid.internal.term.ExpectedDivergence;

/** The two models of photon noise: the I-divergence, and squares after the Anscombe transform. */
final class PhotonModels {
  /** The solvers of the I-divergence models, in all the papers. */
  static final List<Solver> DIVERGENCE_SOLVERS =
      Arrays.asList(
          Solver.ADMM,
          Solver.PDHG,
          Solver.PREDICTOR_CORRECTOR,
          Solver.AEM,
          Solver.SGP,
          Solver.SEMI_IMPLICIT,
          Solver.NESTED);

  private PhotonModels() {}

  /** Teuber, Steidl and Chan (2013), problems 16 and 17. */
  static Restoration poisson(Job job) {
    return restore(job, false);
  }

  /** Harizanov, Pesquet and Steidl (2013), problem 3. */
  static Restoration anscombe(Job job) {
    return restore(job, true);
  }

  private static Restoration restore(Job job, boolean anscombe) {
    Camera camera = new Camera(job);
    List<Solver> solvers = anscombe ? Arrays.asList(Solver.ADMM, Solver.PDHG) : DIVERGENCE_SOLVERS;
    Variational model = new Variational(job, solvers, PatchDistance.ROOT, camera.hasBackground());
    Constraint constraint = new Constraint(model);
    model.refuseUnread();
    if (job.isConstant()) {
      return job.constant();
    }
    camera.calibrate();
    if (camera.seesNoLight()) {
      return camera.dark();
    }
    camera.warnOfNegativeCounts();
    model.pose(
        anscombe ? new AnscombeSquares() : new Divergence(),
        camera.units(),
        camera.background(),
        true);
    if (!anscombe) {
      constraint.followFit(ExpectedDivergence::at);
    } else if (constraint.needsNoise()) {
      warnIfTooDarkForAnscombe(model);
    }
    return camera.report(constraint.solve(anscombe ? 1 : 0.5));
  }

  private static void warnIfTooDarkForAnscombe(Variational model) {
    // Counts of mean 2 are 0 this often. Below that mean the transform's variance falls from 1.
    double zeros =
        model.fidelity().data.stream().map(count -> count < 0.5 ? 1 : 0).average().orElse(0);
    if (zeros > Math.exp(-2)) {
      model.job.warn(
          "%.0f%% of the pixels have no photon. The Anscombe bound overrates the noise there, and"
              + " smooths too much; Poisson and Restore allow for dark pixels.",
          100 * zeros);
    }
  }
}
