package limpid.internal.restore;

import limpid.internal.calibration.Parameter;
import limpid.internal.calibration.Parameters;
import limpid.internal.grid.Algebra;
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

  final Camera camera;

  /** The lowest saturated value; null where none is known or shows. */
  final Double saturationLevel;

  /** Whether every pixel is bad. */
  final boolean hasNoGood;

  private final Job job;
  private final BadPixels bad;
  private final boolean repairs;
  private final Volume seen;
  private final Volume good;
  private final double saturation;
  private final double lift;
  private final double undimmed;

  /** The light that is not the specimen's, and keeps its unit. */
  private final double evenLight;

  /** What the specimen's light is multiplied by in the result. */
  final double unit;

  private Volume haze;

  /** The photons in a tile's frame that come from beyond its cuts, or null. */
  private Volume outside;

  /** Takes parameters that have the camera. Where they lack the saturation, the pixels show it. */
  Photons(Job job, Parameters parameters, boolean repairs) {
    this.job = job;
    this.repairs = repairs;
    camera = new Camera(parameters);
    undimmed = parameters.get(Parameter.UNDIMMED, 0.0);
    unit = parameters.get(Parameter.UNIT_FACTOR, job.unit);
    evenLight = Math.max(undimmed, parameters.get(Parameter.GLOW, 0.0));
    seen = repairs ? job.defects().repaired() : job.image;
    double known = parameters.get(Parameter.SATURATION, Double.NaN);
    bad = BadPixels.find(seen, camera.expectedNoise(), job.psf, known, job.workers);
    saturation = bad.saturation();
    saturationLevel = Double.isFinite(saturation) ? saturation : null;
    Volume masked = bad.masked();
    hasNoGood = masked.statistics().getCount() == 0;
    // A tile inside a saturated area has nothing better than its own pixels.
    good = hasNoGood ? seen : masked;
    lift = LIFT + ROUNDING * camera.units().toSolver(good.statistics().getMax());
    background = camera.background() + lift;
  }

  /** Returns the photons from out of focus, where they are to be removed; else null. */
  Volume haze() {
    if (haze == null && job.hazeLayers != null) {
      haze = HazeEstimate.of(counts(), background, job.hazeLayers, job.run);
    }
    return haze;
  }

  /** Adds photons that reach a tile's frame from beyond its cuts. */
  void addOutside(Volume inFrame) {
    if (outside == null) {
      outside = inFrame;
    } else {
      outside.add(inFrame, 0, 0, 0);
    }
  }

  /** Returns the photons in the frame that are neither the background nor the result's, or null. */
  Volume foreign() {
    return outside == null ? haze() : outside;
  }

  /** Adds to a tile's blurred image what the blurred whole has more. */
  void completeBlur(Domain domain, Volume blurred) {
    if (outside != null) {
      blurred.add(outside, domain.origin(0), domain.origin(1), domain.origin(2));
    }
  }

  /** Returns the counts in the frame that a blurred image on the grid predicts. */
  Volume predicted(Domain domain, Volume blurred) {
    Volume predicted =
        domain.crop(blurred).map(value -> Math.max(value, 0) + background, job.workers);
    if (foreign() != null) {
      predicted.add(foreign(), 0, 0, 0);
    }
    return predicted;
  }

  /** Tells the job what was repaired and left out. */
  void tell() {
    job.countMasked(good);
    Defects defects = job.defects();
    if (repairs) {
      defects.tellOfRepairs(job.findings);
    } else {
      defects.warn(job.findings, "That was taken for the specimen: set 'repair' to auto.");
    }
    bad.tell(job.findings, job.input.padding + (repairs ? defects.unobserved() : 0));
  }

  /** Returns a new volume of the counts, in which none is negative. */
  Volume counts() {
    Units units = camera.units();
    return good.map(
        pixel -> Double.isNaN(pixel) ? pixel : units.toSolver(pixel) + lift, job.workers);
  }

  /** Returns the counts of other pixels of the volume. Hot pixels stay in. */
  Volume countsOf(Volume pixels) {
    Units units = camera.units();
    Volume repaired = repairs ? new Defects(pixels, job.workers).repaired() : pixels;
    return repaired.map(
        pixel ->
            Double.isFinite(pixel) && pixel < saturation
                ? units.toSolver(pixel) + lift
                : Double.NaN);
  }

  /** Returns the counts as they were recorded, which read noise may make negative. */
  Volume unclipped() {
    double zero = camera.zeroLevel();
    double gain = camera.gain;
    return good.map(pixel -> (pixel - zero) / gain + lift, job.workers);
  }

  /**
   * Returns the specimen's photons, or the prediction where none were seen. A saturated pixel had
   * at least what it shows.
   */
  Observation light(Domain domain, Volume blurred) {
    Volume light = domain.crop(blurred);
    if (haze() != null) {
      light.add(haze, 0, 0, 0);
    }
    job.workers.forEach(light.rows.length, (r, worker) -> putSeenLight(light.rows[r], r));
    if (haze() != null) {
      new Algebra(light.shape, job.workers).combine(light, 1, light, -1, haze);
    }
    return new Observation(domain, light, photons -> photons);
  }

  private void putSeenLight(float[] light, int row) {
    double dark = camera.dark();
    for (int x = 0; x < light.length; x++) {
      if (!Float.isNaN(good.rows[row][x])) {
        light[x] = (float) ((good.rows[row][x] - dark) / camera.gain);
      } else if (isSaturated(row, x)) {
        light[x] = Math.max(light[x], (float) ((saturation - dark) / camera.gain));
      }
    }
  }

  /**
   * Returns an image on the grid in the input's units, with its saturated pixels no darker, and its
   * padding zero.
   */
  Volume toPixels(Domain domain, Volume image) {
    Volume result = domain.crop(image);
    if (job.varyingPsf != null) {
      job.varyingPsf.makeUpLight(result, undimmed);
    }
    Units units = camera.units();
    result =
        result.map(
            light -> units.toPixel(unit == 1 ? light : evenLight + unit * (light - evenLight)),
            job.workers);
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
