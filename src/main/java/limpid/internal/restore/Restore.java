package limpid.internal.restore;

import java.util.OptionalDouble;
import limpid.Boundary;
import limpid.LimpidException;
import limpid.Repair;
import limpid.internal.finding.Findings;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Volume;
import limpid.internal.model.Camera;
import limpid.internal.model.Job;
import limpid.internal.model.Restoration;
import limpid.internal.model.Units;
import limpid.internal.noise.BadPixels;
import limpid.internal.noise.NoiseEstimate;
import limpid.internal.operator.Blur;
import limpid.internal.psf.Correction;
import limpid.internal.psf.PsfFamily;
import limpid.internal.sensor.Defects;
import limpid.internal.solver.Stopping;
import limpid.internal.term.Divergence;
import limpid.internal.term.Fidelity;
import limpid.internal.term.Observation;

/**
 * Restore: calibrate the noise, mask bad pixels, search for lambda, solve once to find the
 * directions of the structures and again steered by them, and give back the lost light.
 */
final class Restore {
  private static final int ITERATIONS = 500;

  /** Data and prediction are both lifted by this many photons, so that no prediction is 0. */
  private static final double LIFT = 1e-3;

  /** The same for the transform's rounding, as a share of the brightest count. */
  private static final double ROUNDING = 1e-6;

  private final Job job;
  private final Camera camera;
  private final OptionalDouble givenLambda;
  private final double sharpness;
  private final OptionalDouble saturation;
  private final boolean wantsResiduals;
  private final Stopping stopping;
  private final boolean repairs;
 private Volume seen;
 private Volume good;
  private double saturationLevel;
  private double lift;
 private double glow;
  private double lambda;
  private double seminorm;

  Restore(Job job) {
    this.job = job;
    camera = new Camera(job);
    givenLambda = job.settings.positive("lambda");
    sharpness =
        givenLambda.isPresent()
            ? 0
            : job.settings.checked("sharpness", s -> Math.abs(s) <= 3, "from -3 to 3").orElse(0);
    saturation = job.settings.number("saturation");
    repairs = job.settings.choice("repair", Repair.AUTO) == Repair.AUTO;
 wantsResiduals = job.settings.flag("residuals", false);
    stopping =
        new Stopping(
            job.settings.count("iterations", ITERATIONS),
            job.settings.nonNegative("tolerance").orElse(SteeredSolver.tolerance(job.psf)));
    job.settings.refuseUnread(job.model + (givenLambda.isPresent() ? " with a given lambda" : ""));
  }

  /** Returns the choice of parameters, and the restored image unless {@code onlyChoose}. */
  Restoration run(boolean onlyChoose) {
    if (job.isConstant()) {
      return job.constant();
    }
    camera.calibrate();
    if (camera.seesNoLight()) {
      return camera.dark();
    }
    maskBadPixels();
    long started = System.nanoTime();
    lambda =
        givenLambda.isPresent() ? givenLambda.getAsDouble() : search() * Math.pow(2, sharpness);
    job.choose("lambda", lambda);
    job.choose("sharpness", null);
    if (onlyChoose) {
      return job.choice();
    }
    return camera.report(restore()).figure("seconds", (System.nanoTime() - started) * 1e-9);
  }

  /** Returns what the image says against the job's PSF, which is the family's as given. */
  Correction checkPsf(PsfFamily family, Findings findings) {
    camera.calibrate();
    if (camera.seesNoLight()) {
      return Correction.NONE;
    }
    NoiseEstimate noise = camera.measured();
    if (!noise.isWhite()) {
      findings.note("The PSF was not tested, since this image's noise would pass for detail.");
      return Correction.NONE;
    }
    maskBadPixels();
    Volume sample = SharpestPart.of(counts(), job.psf);
    return SharpestPart.canShowPsf(sample)
        ? new PsfBench(family, sample, camera.background() + lift + glow, job).findCorrection()
        : Correction.NONE;
  }

  private Volume counts() {
    Units units = camera.units();
    return good.map(pixel -> Double.isNaN(pixel) ? pixel : units.toSolver(pixel) + lift);
  }

  private void maskBadPixels() {
    Defects defects = job.defects();
    seen = repairs ? defects.repaired() : job.image;
    if (repairs) {
      defects.tellOfRepairs(job.findings);
    } else {
      defects.warn(job.findings, "That was taken for the specimen: set 'repair' to auto.");
    }
    BadPixels bad = BadPixels.find(seen, camera.estimate(), job.psf, saturation.orElse(Double.NaN), job.workers);
    good = bad.masked();
    bad.tell(job.findings, job.padding + (repairs ? defects.unobserved() : 0));
    saturationLevel = bad.saturation();
    job.choose("saturation", Math.min(bad.saturation(), Float.MAX_VALUE));
    if (bad.saturated() + bad.hot() + bad.notFinite() >= seen.shape.voxels()) {
      if (!givenLambda.isPresent()) {
        throw new LimpidException(
            "Every pixel is at or above the 'saturation'. Raise it, or leave it out.");
      }
      // A tile inside a saturated area has nothing better than its own pixels.
      good = seen;
    }
    lift = LIFT + ROUNDING * camera.units().toSolver(good.statistics().getMax());
 glow = Imaging.isHazy(job.psf)  ? Math.max(0, Glow.of(counts()) - camera.background() - lift) : 0;
  }

  private double search() {
    Volume counts = counts();
    Volume sample = new Crops(counts.shape, job.domain.grid).sample(counts);
    Boundary boundary = sample == counts ? job.domain.boundary : Boundary.OPEN;
    Imaging imaging =
        new Imaging(sample.shape, job.psf, boundary, job.voxelSize, job.workers.threads());
    Volume noise = NoiseProbe.like(camera.measured(), sample.shape, imaging.workers);
    ProbedFit trials = new ProbedFit(imaging, sample, camera.background() + lift + glow, noise, job.loop);
    double share = 3.0 * imaging.domain.grid.voxels();
    LambdaSearch search = new LambdaSearch(trials, share / (share + job.domain.grid.voxels()));
    double best = search.best(job.psf);
    if (search.wasHeldBack()) {
      job.warn(
          "The image has finer detail than the PSF allows, so the result was kept smooth. The PSF may be wider than the real one: check its pixel size, objective and wavelength.");
    }
    return best;
  }

  private Restoration restore() {
    Units units = camera.units();
    Imaging imaging =
        new Imaging(
            job.image.shape, job.psf, job.domain.boundary, job.voxelSize, job.workers.threads());
    Blur blur = imaging.blur;
    Observation data = new Observation(job.domain, good, pixel -> units.toSolver(pixel) + lift);
    Fidelity fidelity =
        new Fidelity(new Divergence(), data, camera.background() + lift + glow, job.workers);
    SteeredSolver method = new SteeredSolver(imaging, fidelity);
    boolean converged = method.solve(job.loop, lambda, stopping, 1);
    job.warnUnless(converged, stopping);
    seminorm = method.seminorm();
    Volume image = method.image();
    // Frees the solver's volumes for the steps that follow.
    method = null;
    for (float[] row : image.rows) { Rows.shift(row, row, (float) glow); }
 return finish(image, blur, new Fidelity(new Divergence(), data, camera.background() + lift, job.workers), converged);
  }

  private Restoration finish(Volume image, Blur blur, Fidelity fidelity, boolean converged) {
    double dark = camera.zeroLevel() + camera.gain() * camera.background();
    Volume blurred = image.copy();
    blur.apply(blurred);
    Photometry.restore(image, blurred, light(blurred, dark), blur, job.workers);
    Volume result = job.domain.crop(image, camera.units()::toPixel);
    for (int r = 0; r < result.rows.length; r++) {
      for (int x = 0; x < result.shape.nx; x++) {
        if (seen.rows[r][x] >= saturationLevel && Float.isNaN(good.rows[r][x])) {
          result.rows[r][x] = (float) Math.max(result.rows[r][x], saturationLevel);
        }
      }
    }
    if (repairs) {
      job.defects().clearPadding(result);
    }
    blur.apply(image);
    double dataTerm = fidelity.value(image);
    double count = (double) fidelity.data.statistics().getCount();
    double misfit = Math.sqrt(2 * dataTerm / count);
    if (misfit > Tuning.MISFIT && sharpness >= 0 && !givenLambda.isPresent()) {
      job.warn(
          "The data differ from the fit by %.1f times the noise. The PSF may be wider than the real"
              + " one, or the gain too low; look at the 'residuals'.",
          misfit);
    }
    return job.finish(result, converged)
        .residuals(wantsResiduals ? residuals(image) : null)
        .figure("lambda", lambda)
        .figure("data_term", dataTerm)
        .figure("seminorm", seminorm)
        .figure("predicted_mean", dark + camera.gain() * predictedMean(image));
  }

  /** Returns the photons that were seen. A saturated pixel had at least what it shows. */
  private Observation light(Volume blurred, double dark) {
    Volume light = job.domain.crop(blurred, value -> value);
    for (int r = 0; r < light.rows.length; r++) {
      for (int x = 0; x < light.shape.nx; x++) {
        float pixel = seen.rows[r][x];
        float photons = (float) ((pixel - dark) / camera.gain());
        boolean saturated = pixel >= saturationLevel && Float.isNaN(good.rows[r][x]);
        float predicted = light.rows[r][x];
        light.rows[r][x] = Float.isNaN(good.rows[r][x]) ? predicted : photons;
        if (saturated) {
          float atLeast = (float) ((saturationLevel - dark) / camera.gain());
          light.rows[r][x] = Math.max(predicted, atLeast);
        }
      }
    }
    return new Observation(job.domain, light, photons -> photons);
  }

  private double predictedMean(Volume blurred) {
    return job.domain.crop(blurred, value -> value).statistics().getAverage();
  }

  /** Returns (data - prediction) / noise; 0 for the pixels that were left out. */
  private Volume residuals(Volume blurred) {
    Volume expected = job.domain.crop(blurred, value -> Math.max(value + camera.background(), 0));
    return Volume.of(
        good.shape,
        (x, y, z) -> {
          double count = (good.get(x, y, z) - camera.zeroLevel()) / camera.gain();
          double mean = expected.get(x, y, z);
          return Double.isNaN(count) ? 0 : (count - mean) / Math.sqrt(mean + lift);
        });
  }
}
