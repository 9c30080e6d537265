package limpid.internal.restore;

import limpid.LimpidException;
import limpid.internal.grid.Volume;
import limpid.internal.model.Camera;
import limpid.internal.model.Job;
import limpid.internal.model.Units;
import limpid.internal.noise.BadPixels;
import limpid.internal.operator.Domain;
import limpid.internal.sensor.Defects;
import limpid.internal.term.Observation;

/**
 * An image as Restore sees it: calibrated, repaired, in photons, and with NaN where it says nothing
 * true.
 */
final class Photons {
  /** Data and prediction are both lifted by this many photons, so that no prediction is 0. */
  private static final double LIFT = 1e-3;

  /** The same for the transform's rounding, as a share of the brightest count. */
  private static final double ROUNDING = 1e-6;

  /** What is added to the blurred image to predict the counts. */
  final double background;

  /** The part of the image that the solver need not find: see {@link Glow}. */
  final double glow;

  private final Job job;
  private final Camera camera;
  private final boolean repairs;
  private final Volume seen;
  private final Volume good;
  private final double saturation;
  private final double lift;

  /**
   * Takes a calibrated camera, and the saturation level or NaN. Tells the job what was left out.
   */
  Photons(Job job, Camera camera, boolean repairs, double givenSaturation) {
    this.job = job;
    this.camera = camera;
    this.repairs = repairs;
    Defects defects = job.defects();
    seen = repairs ? defects.repaired() : job.image;
    if (repairs) {
      defects.tellOfRepairs(job.findings);
    } else {
      defects.warn(job.findings, "That was taken for the specimen: set 'repair' to auto.");
    }
    BadPixels bad = BadPixels.find(seen, camera.estimate(), job.psf, givenSaturation, job.workers);
    bad.tell(job.findings, job.padding + (repairs ? defects.unobserved() : 0));
    saturation = bad.saturation();
    job.choose("saturation", Math.min(saturation, Float.MAX_VALUE));
    Volume masked = bad.masked();
    boolean hasNoGood = masked.statistics().getCount() == 0;
    if (hasNoGood && !job.settings.has("lambda")) {
      throw new LimpidException(
          "Every pixel is at or above the 'saturation'. Raise it, or leave it out.");
    }
    // A tile inside a saturated area has nothing better than its own pixels.
    good = hasNoGood ? seen : masked;
    lift = LIFT + ROUNDING * camera.units().toSolver(good.statistics().getMax());
    background = camera.background() + lift;
    glow =
        new Precedent(job.settings)
            .glow(() -> Imaging.isHazy(job.psf) ? Math.max(0, Glow.of(counts()) - background) : 0);
  }

  /** Returns a new volume of the counts, in which none is negative. */
  Volume counts() {
    Units units = camera.units();
    return good.map(pixel -> Double.isNaN(pixel) ? pixel : units.toSolver(pixel) + lift);
  }

  /** Returns the counts as they were recorded, which read noise may make negative. */
  Volume unclipped() {
    double zero = camera.zeroLevel();
    double gain = camera.gain();
    return good.map(pixel -> (pixel - zero) / gain + lift);
  }

  /** Returns the pixel value without the specimen's light. */
  double dark() {
    return camera.zeroLevel() + camera.gain() * camera.background();
  }

  /**
   * Returns the specimen's photons, or the prediction where none were seen. A saturated pixel had
   * at least what it shows.
   */
  Observation light(Domain domain, Volume blurred) {
    Volume light = domain.crop(blurred, value -> value);
    double dark = dark();
    for (int r = 0; r < light.rows.length; r++) {
      for (int x = 0; x < light.shape.nx; x++) {
        if (!Float.isNaN(good.rows[r][x])) {
          light.rows[r][x] = (float) ((good.rows[r][x] - dark) / camera.gain());
        } else if (isSaturated(r, x)) {
          light.rows[r][x] =
              Math.max(light.rows[r][x], (float) ((saturation - dark) / camera.gain()));
        }
      }
    }
    return new Observation(domain, light, photons -> photons);
  }

  /**
   * Returns an image on the grid in the input's units, with its saturated pixels no darker, and its
   * padding zero.
   */
  Volume toPixels(Domain domain, Volume image) {
    Volume result = domain.crop(image, camera.units()::toPixel);
    for (int r = 0; Double.isFinite(saturation) && r < result.rows.length; r++) {
      for (int x = 0; x < result.shape.nx; x++) {
        result.rows[r][x] =
            isSaturated(r, x) ? (float) Math.max(result.rows[r][x], saturation) : result.rows[r][x];
      }
    }
    if (repairs) {
      job.defects().clearPadding(result);
    }
    return result;
  }

  private boolean isSaturated(int row, int x) {
    return seen.rows[row][x] >= saturation
        && Float.isNaN(good.rows[row][x])
        && Float.isFinite(seen.rows[row][x]);
  }
}
