package limpid.internal.model;

import java.util.OptionalDouble;
import limpid.internal.noise.NoiseEstimate;
import limpid.internal.noise.NoiseEstimator;

/**
 * Gain, offset, read noise and background: from the options, or else from the image. Read noise
 * enters as a background of {@code (read noise / gain)^2} photons, which has the same variance.
 */
public final class Camera {
  /** More light than this, added by raising negative counts to 0, is worth a warning. */
  private static final double NOTICEABLE = 0.005;

  private final Job job;
  private final OptionalDouble givenGain;
  private final OptionalDouble givenOffset;
  private final OptionalDouble givenReadNoise;
  private final double background;
  private NoiseEstimate estimate;
  private NoiseEstimate measured;
  private double gain;
  private double offset;
  private double readNoise;

  /** Reads the options. */
  public Camera(Job job) {
    this.job = job;
    givenGain = job.settings.positive("gain");
    givenOffset = job.settings.number("offset");
    givenReadNoise = job.settings.nonNegative("read_noise");
    background = job.settings.nonNegative("background").orElse(0);
  }

  /** Tells whether the model will have a background. */
  public boolean hasBackground() {
    boolean derived = !givenGain.isPresent() && givenOffset.isPresent();
    return background > 0 || givenReadNoise.orElse(derived ? 1 : 0) > 0;
  }

  /** Estimates what was not given. */
  public void calibrate() {
    if (givenGain.isPresent()) {
      gain = givenGain.getAsDouble();
      offset = givenOffset.orElse(0);
      readNoise = givenReadNoise.orElse(0);
      estimate = NoiseEstimate.known(gain, offset, readNoise);
    } else {
      estimate = NoiseEstimator.estimate(job.defects().repaired(), job.workers);
      job.findings.addAll(estimate.findings(), "");
      gain = estimate.gain();
      // One image gives only offset - read noise^2 / gain. With neither known, the offset is put
      // at that level: a guess that was too high would cut off faint light.
      double zero = estimate.zeroLevel();
      double derived = Math.sqrt(gain * Math.max(0, givenOffset.orElse(zero) - zero));
      readNoise = givenReadNoise.orElse(derived);
      offset = givenOffset.orElse(zero + readNoise * readNoise / gain);
    }
    job.choose("gain", gain);
    job.choose("offset", offset);
    job.choose("read_noise", readNoise);
  }

  /** Tells whether no pixel is brighter than offset and background. */
  public boolean seesNoLight() {
    return job.statistics.getMax() <= offset + gain * background;
  }

  /** Returns the result where there is no light, which is no error: a tile may be dark. */
  public Restoration dark() {
    job.warn(
        "No pixel is brighter than the 'offset' plus the 'background', so the result is flat."
            + " Lower them, or leave them out to have them estimated.");
    return report(job.flat(offset));
  }

  /** Warns if the counts that {@link #units} raises to 0 add up to much. */
  public void warnOfNegativeCounts() {
    double zero = zeroLevel();
    if (job.statistics.getMin() >= zero) {
      return;
    }
    double added = 0;
    long count = 0;
    for (float[] row : job.image.rows) {
      for (float pixel : row) {
        if (pixel < zero && Float.isFinite(pixel)) {
          added += zero - pixel;
          count++;
        }
      }
    }
    if (added > NOTICEABLE * (job.statistics.getSum() - zero * job.statistics.getCount())) {
      job.warn(
          "%d pixels lie below the level of no light, %.4g, and were raised to it, which"
              + " brightens dark areas. Check the 'offset', or give a 'read_noise'.",
          count, zero);
    }
  }

  public NoiseEstimate estimate() {
    return estimate;
  }

  /** Returns an estimate with the noise's correlation, which a given calibration does not tell. */
  public NoiseEstimate measured() {
    if (measured == null) {
      measured =
          givenGain.isPresent()
              ? NoiseEstimator.estimate(job.defects().repaired(), job.workers)
              : estimate;
    }
    return measured;
  }

  public double gain() {
    return gain;
  }

  /** Returns the pixel value whose variance would be 0. */
  public double zeroLevel() {
    return offset - readNoise * readNoise / gain;
  }

  /** Returns what is added to the blurred image to predict the counts, in photons. */
  public double background() {
    return background + (offset - zeroLevel()) / gain;
  }

  /** Returns the map from pixels to counts, and from restored photons to pixels. */
  public Units units() {
    double zero = zeroLevel();
    return new Units(
        pixel -> pixel > zero ? (pixel - zero) / gain : 0, value -> value * gain + offset, 1, gain);
  }

  public Restoration report(Restoration restoration) {
    return restoration
        .figure("gain", gain)
        .figure("offset", offset)
        .figure("read_noise", readNoise);
  }
}
