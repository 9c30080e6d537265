package limpid.internal.noise;

import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;

/** Estimates noise that does not depend on the signal. */
public final class GaussianNoise {
  private GaussianNoise() {}

  /**
   * Returns the standard deviation of one pixel, or 0 where the image shows no noise. Where the
   * noise does depend on the signal, it is the root of the mean variance.
   */
  public static double sigma(Volume image) {
    NoiseLine line = new NoiseAnalysis(image, new Workers(1)).line;
    return line == null ? 0 : Math.sqrt(line.meanVariance());
  }
}
