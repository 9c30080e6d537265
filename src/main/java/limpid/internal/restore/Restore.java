package limpid.internal.restore;

import java.util.Arrays;
import java.util.OptionalDouble;
import limpid.Boundary;
import limpid.Repair;
import limpid.internal.finding.Finding;
import limpid.internal.finding.Findings;
import limpid.internal.finding.Memo;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.model.Camera;
import limpid.internal.model.Job;
import limpid.internal.model.Restoration;
import limpid.internal.operator.Haze;
import limpid.internal.operator.Smoothing;
import limpid.internal.operator.SplitPsf;
import limpid.internal.option.Settings;
import limpid.internal.psf.Correction;
import limpid.internal.psf.ImageFamily;
import limpid.internal.psf.PsfFamily;
import limpid.internal.solver.Stopping;

/** Restore on one volume. {@link #run} is the steps of docs/models.md, in their order. */
final class Restore {
  private static final int ITERATIONS = 500;

  private final Job job;
  private final Camera camera;
  private final Precedent precedent;
  private final OptionalDouble givenLambda;
  private final double sharpness;
  private final double saturation;
  private final boolean repairs;
  private final boolean wantsResiduals;
  private final OptionalDouble givenPoints;
  private final int iterations;
  private final OptionalDouble tolerance;
  private Photons photons;
  private Imaging imaging;
  private double lambda;
  private double points;
  private Blend blend;
  private double seminorm;
  private boolean converged;
  private String solved;

  /** Reads the options. */
  Restore(Job job) {
    this.job = job;
    Settings settings = job.settings;
    camera = new Camera(job);
    precedent = new Precedent(settings);
    givenLambda = settings.positive("lambda");
    sharpness =
        givenLambda.isPresent()
            ? 0
            : settings.checked("sharpness", s -> Math.abs(s) <= 3, "from -3 to 3").orElse(0);
    blend = job.psf == null && settings.has("blend") ? Blend.parse(settings.text("blend")) : null;
    saturation = settings.number("saturation").orElse(Double.NaN);
    repairs = settings.choice("repair", Repair.AUTO) == Repair.AUTO;
    wantsResiduals = settings.flag("residuals", false);
    givenPoints =
        job.psf == null
            ? OptionalDouble.empty()
            : settings.checked("points", p -> p >= 0 && p <= 1, "from 0 to 1");
    iterations = settings.count("iterations", ITERATIONS);
    tolerance = settings.nonNegative("tolerance");
    settings.refuseUnread(job.model + circumstance());
  }

  private String circumstance() {
    if (job.settings.has(job.psf == null ? "points" : "blend")) {
      return job.psf == null ? " without a PSF" : " with a PSF";
    }
    return givenLambda.isPresent() ? " with a given lambda" : "";
  }

  /** Returns the choice of parameters, and the restored image unless {@code onlyChoose}. */
  Restoration run(boolean onlyChoose) {
    if (job.isConstant()) {
      return job.constant();
    }
    if (!calibrate()) {
      return camera.dark();
    }
    long started = System.nanoTime();
    chooseLambdaAndBlend();
    if (onlyChoose) {
      return job.choice();
    }
    Volume image = solve();
    blendInTexture(image);
    giveBackLight(image);
    return camera.report(judge(image)).figure("seconds", (System.nanoTime() - started) * 1e-9);
  }

  /** Returns how the image is solved, for tiles to follow; null if it needs no solver. */
  String precedent() {
    if (!job.isConstant() && calibrate()) {
      chooseLambdaAndBlend();
      solve();
    }
    return solved;
  }

  /** Returns what the image says against the job's PSF, which is the family's as given. */
  Correction checkPsf(PsfFamily family, Findings findings) {
    if (!calibrate()) {
      return Correction.NONE;
    }
    if (!camera.measured().isWhite()) {
      findings.note("The PSF was not tested, since this image's noise would pass for detail.");
      return Correction.NONE;
    }
    Volume counts = photons.counts();
    // The likelihood's prior is of smooth specimens, and would narrow an exact PSF to fit points.
    if (family instanceof ImageFamily && new Spots(counts, job.psf, job.workers).bearOutPsf()) {
      return Correction.NONE;
    }
    Volume sample = SharpestPart.of(counts, job.psf);
    return SharpestPart.canShowPsf(sample)
        ? new PsfBench(family, sample, photons.background + photons.glow, job).findCorrection()
        : Correction.NONE;
  }

  /** Tells whether there is any light. */
  private boolean calibrate() {
    camera.calibrate();
    photons = camera.seesNoLight() ? null : new Photons(job, camera, repairs, saturation);
    return photons != null;
  }

  private void chooseLambdaAndBlend() {
    points = givenPoints.orElseGet(() -> givenLambda.isPresent() ? 0 : findPoints());
    lambda =
        givenLambda.orElseGet(
            () ->
                (points > 0 ? LambdaSearch.forPoints(job.psf) : recalledSearch())
                    * Math.pow(2, sharpness));
    // A lambda that was given alone means the solution itself, as it always has.
    blend = blend == null ? Blend.NONE : blend;
    job.choose("lambda", lambda);
    job.choose("sharpness", null);
    job.choose("points", job.psf == null ? null : points);
    job.choose("blend", job.psf == null ? blend.toString() : null);
  }

  private double findPoints() {
    if (job.psf == null || !camera.measured().isWhite()) {
      return 0;
    }
    Volume counts = photons.counts();
    Volume sample = new Crops(counts.shape, counts.shape).sample(counts);
    if (!new Spots(sample, job.psf, job.workers).arePoints()) {
      return 0;
    }
    job.findings.add(
        Finding.of(
            Finding.Kind.CHOICE,
            Finding.Severity.NOTE,
            "The spots are as small as the PSF, so they were sharpened as points. Measure their light, not their size or peak. Set 'points' to 0 for a smoother result."));
    return 1;
  }

  /** A dialog's preview may have searched already. */
  private double recalledSearch() {
    job.loop.showStage("choosing lambda");
    Object[] found =
        Memo.recall(
            Object[].class,
            job.findings,
            () -> new Object[] {search(), blend},
            job.image,
            job.psf,
            job.choice().chosen());
    job.loop.showStage("");
    blend = (Blend) found[1];
    return (Double) found[0];
  }

  private double search() {
    Volume counts = photons.counts();
    Volume sample = new Crops(counts.shape, job.domain.grid).sample(counts);
    Imaging ofSample =
        imaging(sample.shape, sample == counts ? job.domain.boundary : Boundary.OPEN);
    Volume noise = NoiseProbe.like(camera.measured(), sample.shape, ofSample.workers);
    ProbedFit trials =
        new ProbedFit(ofSample, sample, photons.background + photons.glow, noise, job.loop);
    double share = 3.0 * ofSample.domain.grid.voxels();
    LambdaSearch search = new LambdaSearch(trials, share / (share + job.domain.grid.voxels()));
    double best = search.best(job.psf);
    if (search.wasHeldBack()) {
      job.warn(
          "The image has finer detail than the PSF allows, so the result was kept smooth. The PSF may be wider than the real one: check its pixel size, objective and wavelength.");
    }
    // A blend trusts the noise's spectrum, which is known only roughly where the noise is
    // correlated.
    boolean blends = blend == null && job.psf == null && camera.measured().isWhite();
    blend = blends ? trials.blend(wiener()) : blend;
    return best;
  }

  /**
   * Returns the image in photons, on the grid: first rough, to find the directions, and then
   * steered by them.
   */
  private Volume solve() {
    Boundary boundary = job.domain.boundary;
    // Points are found by their cores, and their rings out of focus add nothing.
    SplitPsf split =
        points > 0 ? SplitPsf.rough(job.psf, boundary) : SplitPsf.of(job.psf, boundary);
    imaging =
        new Imaging(
            job.image.shape, job.psf, split, boundary, job.voxelSize, job.workers.threads());
    SteeredSolver solver =
        new SteeredSolver(
            imaging, imaging.fidelity(photons.counts(), photons.background + photons.glow), points);
    Stopping stopping =
        new Stopping(
            iterations,
            tolerance.orElse(
                SteeredSolver.tolerance(job.psf) * Math.pow(Tuning.POINTS_HASTE, points)));
    converged = precedent.solve(solver, job.loop, lambda, stopping);
    job.warnUnless(converged, stopping);
    seminorm = solver.seminorm();
    solved = Precedent.of(photons.glow, solver);
    Volume image = solver.image();
    Arrays.stream(image.rows).forEach(row -> Rows.shift(row, row, (float) photons.glow));
    return image;
  }

  private void blendInTexture(Volume image) {
    if (!blend.isNone()) {
      Blend.Solution solution =
          new Blend.Solution(
              photons.counts(), photons.background, image.crop(0, 0, 0, job.image.shape));
      image.paste(blend.apply(solution, wiener(), job.workers), 0, 0, 0);
    }
  }

  private void giveBackLight(Volume image) {
    Volume blurred = image.copy();
    imaging.blur.apply(blurred);
    Photometry.restore(
        image, blurred, photons.light(imaging.domain, blurred), imaging.blur, job.workers);
  }

  /** Looks at what the fit leaves, and wraps the result. */
  private Restoration judge(Volume image) {
    Volume result = photons.toPixels(imaging.domain, points > 0 ? drawn(image) : image);
    imaging.blur.apply(image);
    Volume predicted = imaging.domain.crop(image, value -> Math.max(value, 0) + photons.background);
    Volume counts = photons.unclipped();
    new Residuals(job.kept.of(counts), job.kept.of(predicted))
        .judge(camera.measured(), job.kept.inImage, job.findings);
    double mean = predicted.statistics().getAverage() - photons.background;
    Restoration restoration =
        job.finish(result, converged)
            .residuals(wantsResiduals ? new Residuals(counts, predicted).normalised() : null)
            .figure("lambda", lambda)
            .figure(
                "data_term", imaging.fidelity(photons.counts(), photons.background).value(image))
            .figure("seminorm", seminorm)
            .figure("predicted_mean", photons.dark() + camera.gain() * mean);
    blend.report(restoration);
    if (job.psf != null) {
      restoration.figure("points", points);
    }
    return restoration;
  }

  /** The solver shrinks a point to one voxel, whatever size below the resolution it has. */
  private Volume drawn(Volume image) {
    double share = points * Tuning.POINTS_SIZE / Haze.FWHM_IN_SIGMAS;
    double across = share * Haze.width(job.psf);
    double along = image.shape.nz > 1 ? share * Haze.length(job.psf) : 0;
    Volume drawn = image.copy();
    Smoothing.gaussian(new double[] {across, across, along}, job.workers)
        .apply(drawn, new Volume(image.shape));
    return drawn;
  }

  private Imaging imaging(Shape frame, Boundary boundary) {
    return new Imaging(frame, job.psf, boundary, job.voxelSize, job.workers.threads());
  }

  private CosineWiener wiener() {
    return new CosineWiener(camera.measured(), photons.background);
  }
}
