package limpid.internal.restore;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import limpid.Repair;
import limpid.internal.calibration.Blend;
import limpid.internal.calibration.Parameter;
import limpid.internal.calibration.Parameters;
import limpid.internal.estimator.BlockWiener;
import limpid.internal.estimator.Glow;
import limpid.internal.estimator.Imaging;
import limpid.internal.estimator.Photometry;
import limpid.internal.estimator.SteeredSolver;
import limpid.internal.estimator.Strength;
import limpid.internal.finding.Finding;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.model.Camera;
import limpid.internal.model.Fit;
import limpid.internal.model.Job;
import limpid.internal.model.Memory;
import limpid.internal.model.Model;
import limpid.internal.model.Output;
import limpid.internal.model.Restoration;
import limpid.internal.operator.BinnedPsf;
import limpid.internal.operator.Domain;
import limpid.internal.operator.SplitPsf;
import limpid.internal.operator.TwoScaleBlur;
import limpid.internal.option.Settings;
import limpid.internal.psf.Correction;
import limpid.internal.psf.PsfFamily;
import limpid.internal.psffit.SharpestPart;
import limpid.internal.sample.Surroundings;
import limpid.internal.solver.Stopping;

/** Limpid's own model. {@link #apply} is the steps of docs/restore.md, in their order. */
public final class Restore extends Model {
  private static final int ITERATIONS = 500;

  /** A background under this share of the glow is more than its noise explains. */
  private static final double GLOW_SHORTFALL = 0.9;

  private final boolean repairs;
  private final int iterations;
  private final OptionalDouble tolerance;

  /** Reads the options. */
  public Restore(Settings settings, boolean hasPsf) {
    super("restore", settings);
    readGiven(settings, Camera.options());
    readGiven(
        settings,
        Parameter.SATURATION,
        Parameter.LAMBDA,
        Parameter.ADAPT,
        hasPsf ? Parameter.POINTS : Parameter.BLEND);
    if (!settings.has("lambda")) {
      readGiven(settings, Parameter.SHARPNESS);
    }
    repairs = settings.choice("repair", Repair.AUTO) == Repair.AUTO;
    iterations = settings.count("iterations", ITERATIONS);
    tolerance = settings.nonNegative("tolerance");
    if (settings.has(hasPsf ? "blend" : "points")) {
      settings.refuseUnread(key + (hasPsf ? " with a PSF" : " without a PSF"));
    }
    settings.refuseUnread(key + (settings.has("lambda") ? " with a given lambda" : ""));
  }

  @Override
  public List<Parameter<?>> needs() {
    return Arrays.asList(Parameter.LAMBDA, Parameter.GAIN, Parameter.CORRELATION, Parameter.GLOW);
  }

  @Override
  public Parameters calibrate(Job sample, Parameters known) {
    return new RestoreCalibrator(sample, known, repairs).withStrength();
  }

  @Override
  public Restoration apply(Job job, Parameters parameters) {
    if (job.isConstant()) {
      return job.constant(parameters);
    }
    Camera camera = new Camera(parameters);
    if (camera.seesNoLight(job)) {
      return camera.dark(job);
    }
    long started = System.nanoTime();
    Photons photons = new Photons(job, parameters, repairs);
    photons.tell();
    warnIfBelowGlow(job, photons, parameters.get(Parameter.GLOW));
    Strength strength =
        new Strength(
            job.image.shape,
            job.psf,
            photons.camera.noise(),
            parameters.lambda(),
            parameters.get(Parameter.ADAPT, 0.0),
            parameters.get(Parameter.POINTS, 0.0));
    Solution solution = solve(job, photons, parameters, strength);
    revise(job, photons, parameters.get(Parameter.BLEND, Blend.NONE), strength, solution.image);
    giveBackLight(job, photons, solution);
    Restoration restoration = judge(job, photons, parameters, solution);
    return camera.report(restoration).figure("seconds", (System.nanoTime() - started) * 1e-9);
  }

  /** A tile inside a saturated area cannot find the level. */
  @Override
  public Parameters calibrateTiles(Supplier<Job> sample, Parameters shared) {
    Job job = sample.get();
    if (job.isConstant() || !isCalibrated(shared) || new Camera(shared).seesNoLight(job)) {
      return shared;
    }
    return shared.estimated(
        Parameter.SATURATION, new Photons(job, shared, repairs).saturationLevel);
  }

  /** The result cannot fall below the glow, which may have been found on another frame or file. */
  private static void warnIfBelowGlow(Job job, Photons photons, double glow) {
    double darkest = glow > 0 ? Glow.darkest(photons.counts()) - photons.background : 0;
    if (darkest < GLOW_SHORTFALL * glow) {
      job.warn(
          "The background is %.3g photons here, and the calibration keeps the result above %.3g, so dark areas are too bright. Calibrate on the image with the least background.",
          darkest, glow);
    }
  }

  private Solution solve(Job job, Photons photons, Parameters parameters, Strength strength) {
    double glow = parameters.get(Parameter.GLOW);
    CoarseEstimate coarse =
        CoarseEstimate.suits(job.psf, boundary)
            ? new CoarseEstimate(job, photons, photons.background + glow)
            : null;
    Surroundings around = coarse == null ? null : job.input.surroundings;
    Domain domain =
        around == null
            ? job.domain
            : domain(around.whole, job.psf, job.voxelSize).ofTile(around.tile, true);
    Imaging imaging = new Imaging(domain, job.psf, job.varyingPsf, job.workers.threads());
    if (around != null) {
      photons.addOutside(coarse.hazeIn(domain));
    }
    SteeredSolver solver =
        new SteeredSolver(
            imaging,
            imaging.fidelity(photons.counts(), photons.background + glow).plus(photons.foreign()),
            strength);
    if (coarse != null) {
      solver.startFrom(coarse.on(domain));
    }
    Stopping stopping = new Stopping(iterations, tolerance.orElse(SteeredSolver.TOLERANCE));
    boolean converged = solver.solve(job.loop, stopping);
    job.warnUnless(converged, stopping);
    if (solver.points() >= 1) {
      job.findings.add(
          Finding.of(
              Finding.Kind.CHOICE,
              Finding.Severity.NOTE,
              "Spots as small as the PSF were sharpened as points. Measure their light, not their size or peak. Set 'points' to 0 for a smoother result."));
    }
    Solution solution = new Solution(imaging, solver, converged);
    Arrays.stream(solution.image.rows).forEach(row -> Rows.shift(row, row, (float) glow));
    if (around != null) {
      // The glow goes on beyond the cuts too.
      Volume within = new Volume(domain.grid).fill((float) glow);
      imaging.blur.apply(within);
      photons.addOutside(domain.crop(within, light -> glow - light));
    }
    return solution;
  }

  private static void revise(
      Job job, Photons photons, Blend blend, Strength strength, Volume image) {
    if (blend.wiener > 0) {
      Volume framed = image.crop(0, 0, 0, job.image.shape);
      new BlockWiener(photons.camera.noise(), photons.background, strength.noiseFactor())
          .blendInto(framed, photons.counts(), blend.wiener, job.workers);
      image.paste(framed, 0, 0, 0);
    }
  }

  private static void giveBackLight(Job job, Photons photons, Solution solution) {
    Imaging imaging = solution.imaging;
    Volume blurred = solution.image.copy();
    imaging.blur.apply(blurred);
    photons.completeBlur(imaging.domain, blurred);
    Photometry.restore(
        solution.image, blurred, photons.light(imaging.domain, blurred), imaging.blur, job.workers);
  }

  /** Looks at what the fit leaves, and wraps the result. It overwrites the solution's image. */
  private static Restoration judge(
      Job job, Photons photons, Parameters parameters, Solution solution) {
    Imaging imaging = solution.imaging;
    Volume image = solution.image;
    double points = parameters.get(Parameter.POINTS, 0.0);
    Volume result = photons.toPixels(imaging.domain, image);
    Volume specimen = job.outputs.contains(Output.FIT) ? image.copy() : null;
    imaging.blur.apply(image);
    Volume predicted = photons.predicted(imaging.domain, image);
    Volume counts = photons.unclipped();
    new Residuals(job.input.keptOf(counts), job.input.keptOf(predicted))
        .judge(photons.camera.noise(), job.input.kept, job.findings);
    double mean = job.input.keptOf(predicted).statistics().getAverage() - photons.background;
    Restoration restoration =
        job.finish(
                result,
                parameters.estimated(Parameter.SATURATION, photons.saturationLevel),
                solution.converged)
            .figure("lambda", parameters.lambda())
            .figure(
                "data_term",
                imaging
                    .fidelity(photons.counts(), photons.background)
                    .plus(photons.foreign())
                    .value(image))
            .figure("seminorm", solution.seminorm)
            .figure("unit_factor", photons.unit == 1 ? Double.NaN : photons.unit)
            .figure(Restoration.PREDICTED_MEAN, photons.camera.dark() + photons.camera.gain * mean);
    if (specimen != null) {
      restoration.withFit(
          new Fit(
              imaging.domain,
              imaging.blur,
              specimen,
              counts,
              predicted,
              onGrid -> photons.toPixels(imaging.domain, onGrid)));
    }
    if (photons.haze() != null) {
      restoration.figure("haze_removed", 1);
      double haze = job.input.keptOf(photons.haze()).statistics().getAverage();
      restoration.figure(Restoration.HAZE_SHARE, haze / mean);
    }
    if (job.outputs.contains(Output.RESIDUALS)) {
      restoration.with(Output.RESIDUALS, new Residuals(counts, predicted).normalised());
    }
    double wiener = parameters.get(Parameter.BLEND, Blend.NONE).wiener;
    return restoration
        .figure("blend_wiener", wiener > 0 ? wiener : Double.NaN)
        .figure("points", job.psf == null ? Double.NaN : points);
  }

  @Override
  public boolean fitsPsf() {
    return true;
  }

  @Override
  public Correction testPsf(Job sample, PsfFamily family, Parameters known) {
    Shape tested = SharpestPart.size(sample.image.shape, sample.psf);
    double bytes =
        3.0 * bytesNeeded(tested, sample.psf, sample.run.threads, false)
            + 4 * Memory.bytes(sample.image.shape);
    if (bytes > Runtime.getRuntime().maxMemory() / 2.0) {
      sample.findings.warn(
          "The PSF was not tested against the image, for lack of memory. Give Java more.");
      return Correction.NONE;
    }
    if (!SharpestPart.canShowPsf(sample.image)) {
      sample.findings.note("The image is too small or too empty to test the PSF against.");
      return Correction.NONE;
    }
    return new RestoreCalibrator(sample, known, repairs).psfCorrection(family);
  }

  @Override
  public boolean needsPsf() {
    return given().has(Parameter.POINTS);
  }

  @Override
  public boolean dependsOnHaze(Volume psf) {
    return Imaging.isHazy(psf);
  }

  @Override
  protected Domain domain(Shape image, Volume psf, double[] voxelSize) {
    return SplitPsf.of(psf, boundary).domain(image, boundary, voxelSize);
  }

  @Override
  public long bytesNeeded(Shape image, Volume psf, int threads, boolean calibrates) {
    long bytes = solverBytes(image, psf, threads);
    return CoarseEstimate.suits(psf, boundary)
        ? Math.max(bytes, coarseBytes(image, image, psf, threads))
        : bytes;
  }

  @Override
  public long bytesForTile(Shape tile, Shape whole, Volume psf, int threads) {
    if (!CoarseEstimate.suits(psf, boundary)) {
      return solverBytes(tile, psf, threads);
    }
    Shape widest = Domain.widestTile(tile, whole);
    // The haze from outside is held in the frame, and on the grid.
    long fine = solverBytes(widest, psf, threads) + (long) (2 * Memory.bytes(widest));
    return Math.max(fine, coarseBytes(tile, whole, psf, threads));
  }

  private long coarseBytes(Shape tile, Shape whole, Volume psf, int threads) {
    return solverBytes(BinnedCounts.mostBins(tile, whole, psf), BinnedPsf.of(psf).psf, threads)
        + (long) (2 * Memory.bytes(tile));
  }

  private long solverBytes(Shape image, Volume psf, int threads) {
    SplitPsf split = SplitPsf.of(psf, boundary);
    Shape grid = Domain.largestGrid(image, psf == null ? null : split.core.shape, boundary);
    // Eight volumes for L-BFGS, the steering matrices, the local lambda, the points, and the data.
    double bytes = Memory.onGrid(grid.nz > 1 ? 17 : 15, grid, boundary, threads);
    // The haze has its transfer function, and the rows of its transform.
    bytes += 4.0 * Float.BYTES * TwoScaleBlur.hazeVoxels(image, grid, split);
    return (long) (bytes + 2 * Memory.bytes(image));
  }

  /** What is kept of a solver, whose other volumes are then free. */
  private static final class Solution {
    final Imaging imaging;
    final boolean converged;
    final double seminorm;

    /** In photons, on the grid. */
    final Volume image;

    Solution(Imaging imaging, SteeredSolver solver, boolean converged) {
      this.imaging = imaging;
      this.converged = converged;
      seminorm = solver.seminorm();

      image = solver.image();
    }
  }
}
