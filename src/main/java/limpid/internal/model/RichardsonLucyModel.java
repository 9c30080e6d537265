package limpid.internal.model;

import limpid.LimpidException;
import limpid.internal.grid.Volume;
import limpid.internal.operator.Blur;
import limpid.internal.solver.RichardsonLucy;
import limpid.internal.solver.Stopping;
import limpid.internal.term.Divergence;
import limpid.internal.term.ExpectedDivergence;
import limpid.internal.term.Fidelity;
import limpid.internal.term.Observation;

/**
 * Richardson-Lucy, which stopping early regularises. Unless told how many iterations to run, it
 * stops when the data term falls to what the noise explains.
 */
final class RichardsonLucyModel {
  private static final int MOST_AUTOMATIC = 200;

  private RichardsonLucyModel() {}

  static Restoration restore(Job job) {
    Camera camera = new Camera(job);
    boolean accelerated = job.settings.flag("accelerate", true);
    boolean automatic = !job.settings.has("iterations") && !job.settings.has("tolerance");
    int iterations = job.settings.count("iterations", MOST_AUTOMATIC);
    double tolerance = job.settings.nonNegative("tolerance").orElse(automatic ? 1 : 0);
    job.settings.refuseUnread(job.model);
    if (job.psf == null) {
      throw new LimpidException(
          "Richardson-Lucy only removes blur, so it needs a 'psf' or the optics. To remove noise"
              + " alone, use Restore.");
    }
    if (job.isConstant()) {
      return job.constant();
    }
    camera.calibrate();
    if (camera.seesNoLight()) {
      return camera.dark();
    }
    camera.warnOfNegativeCounts();
    job.warnOfUnobserved();
    job.warnOfDefects();
    long started = System.nanoTime();
    Units units = camera.units();
    Observation data = new Observation(job.domain, job.image, units::toSolver);
    Fidelity fidelity = new Fidelity(new Divergence(), data, camera.background(), job.workers);
    Blur blur = Blur.of(job.domain, job.psf, job.workers);
    RichardsonLucy method = new RichardsonLucy(blur, fidelity, accelerated, job.workers);
    if (automatic) {
      method.stopAtNoise(ExpectedDivergence::at);
    }
    boolean converged = job.loop.run(method, new Stopping(iterations, tolerance));
    if (!converged && tolerance > 0) {
      job.warn(
          automatic
              ? "After %d iterations the fit was still worse than the noise explains, and noise may"
                  + " have been amplified. Check the PSF, or give 'iterations'."
              : "The 'tolerance' was not reached in %d iterations.",
          iterations);
    }
    job.choose("iterations", job.loop.history().size());
    job.choose("tolerance", 0.0);
    Volume result = job.domain.crop(method.image(), units::toPixel);
    blur.apply(method.image());
    return camera
        .report(job.finish(result, converged))
        .figure("tau", method.bound())
        .figure("data_term", fidelity.value(method.image()))
        .figure("seconds", (System.nanoTime() - started) * 1e-9);
  }
}
