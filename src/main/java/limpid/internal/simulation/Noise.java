package limpid.internal.simulation;

import limpid.LimpidException;
import limpid.internal.grid.Volume;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.random.MersenneTwister;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.special.Gamma;

/** Noisy copies of an image. A seed gives the same pixels on every machine, and NaN stays NaN. */
public final class Noise {
  /** From this mean up, rejection is faster than multiplying uniform numbers. */
  private static final double REJECTION_MEAN = 10;

  private Noise() {}

  /** Returns Poisson counts of those means. A negative mean counts as 0. */
  public static Volume poisson(Volume photons, long seed) {
    return camera(photons, 1, 0, 0, seed);
  }

  /** Returns {@code gain * counts + offset}, plus read noise in the result's units; not rounded. */
  public static Volume camera(
      Volume photons, double gain, double offset, double readNoise, long seed) {
    RandomGenerator random = new MersenneTwister(seed);
    return photons.map(
        mean -> {
          double value = gain * count(mean, random) + offset;
          return readNoise > 0 ? value + readNoise * random.nextGaussian() : value;
        });
  }

  /** Adds normal noise of that standard deviation. */
  public static Volume gaussian(Volume image, double sigma, long seed) {
    RandomGenerator random = new MersenneTwister(seed);
    return image.map(value -> value + sigma * random.nextGaussian());
  }

  /** Multiplies by Gamma noise of mean 1 and variance {@code 1 / looks}: speckle. */
  public static Volume gamma(Volume image, double looks, long seed) {
    if (!(looks > 0)) {
      throw new LimpidException("The option 'looks' must be above 0.");
    }
    GammaDistribution law = new GammaDistribution(new MersenneTwister(seed), looks, 1 / looks);
    return image.map(value -> value * law.sample());
  }

  /** Sets that share of the pixels to the low or the high value, half each. */
  public static Volume saltAndPepper(
      Volume image, double density, double low, double high, long seed) {
    RandomGenerator random = new MersenneTwister(seed);
    return image.map(
        value -> {
          double draw = random.nextDouble();
          return draw >= density || Double.isNaN(value) ? value : draw < density / 2 ? low : high;
        });
  }

  /**
   * Adds the size of a normal number to that share of the pixels. Clason, Jin and Kunisch (2009)
   * take half the image's range for sigma.
   */
  public static Volume randomValued(Volume image, double density, double sigma, long seed) {
    RandomGenerator random = new MersenneTwister(seed);
    return image.map(
        value ->
            random.nextDouble() < density
                ? value + Math.abs(sigma * random.nextGaussian())
                : value);
  }

  /** Commons Math sets up a distribution for each mean, which takes microseconds a pixel. */
  private static double count(double mean, RandomGenerator random) {
    if (!Double.isFinite(mean)) {
      return Double.NaN;
    }
    if (mean >= REJECTION_MEAN) {
      return countByRejection(mean, random);
    }
    double limit = StrictMath.exp(-mean);
    int count = 0;
    for (double product = random.nextDouble(); product > limit; product *= random.nextDouble()) {
      count++;
    }
    return count;
  }

  /** Transformed rejection with squeeze (Hoermann, 1993), which is exact. */
  private static double countByRejection(double mean, RandomGenerator random) {
    double b = 0.931 + 2.53 * Math.sqrt(mean);
    double a = -0.059 + 0.02483 * b;
    while (true) {
      double u = random.nextDouble() - 0.5;
      double v = random.nextDouble();
      double edge = 0.5 - Math.abs(u);
      double count = Math.floor((2 * a / edge + b) * u + mean + 0.43);
      if (edge >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) {
        return count;
      }
      double hat = (1.1239 + 1.1328 / (b - 3.4)) / (a / (edge * edge) + b);
      if (count >= 0
          && StrictMath.log(v * hat)
              <= count * StrictMath.log(mean) - mean - Gamma.logGamma(count + 1)) {
        return count;
      }
    }
  }
}
