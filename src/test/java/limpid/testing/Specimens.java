package limpid.testing;

import ij.ImagePlus;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.stack.Results;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.random.Well19937c;

/** Small images whose blur is known in closed form, since Gaussians convolve to Gaussians. */
public final class Specimens {
  /** The standard deviation of {@link #psf}, in voxels. */
  public static final double PSF_SIGMA = 1.5;

  private Specimens() {}

  /** Returns a Gaussian spot with the peak value 1. */
  public static Volume.Formula spot(double x0, double y0, double z0, double sigma) {
    return (x, y, z) -> {
      double squared = (x - x0) * (x - x0) + (y - y0) * (y - y0) + (z - z0) * (z - z0);
      return Math.exp(-squared / (2 * sigma * sigma));
    };
  }

  /** Returns a centred Gaussian PSF, 13 pixels wide. */
  public static ImagePlus psf(int slices) {
    return image("psf", new Shape(13, 13, slices), spot(6, 6, slices / 2, PSF_SIGMA));
  }

  /** Returns photon counts of two spots on a dim background. */
  public static Volume counts(Shape shape, long seed) {
    Volume.Formula left = spot(shape.nx * 0.3, shape.ny * 0.4, shape.nz / 2, 3);
    Volume.Formula right = spot(shape.nx * 0.7, shape.ny * 0.6, shape.nz / 2, 5);
    return noisy(shape, (x, y, z) -> 10 + 150 * left.at(x, y, z) + 80 * right.at(x, y, z), seed);
  }

  /** Returns Poisson counts with the given means. */
  public static Volume noisy(Shape shape, Volume.Formula mean, long seed) {
    RandomGenerator random = new Well19937c(seed);
    return Volume.of(
        shape,
        (x, y, z) -> new PoissonDistribution(random, mean.at(x, y, z), 1e-12, 10_000).sample());
  }

  /** Returns a 32-bit image of a formula. */
  public static ImagePlus image(String title, Shape shape, Volume.Formula formula) {
    return Results.image(title, Volume.of(shape, formula));
  }
}
