package limpid.internal.simulation;

import limpid.Boundary;
import limpid.LimpidException;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.operator.Blur;
import limpid.internal.operator.Domain;

/** Blurs an object as a microscope would. */
public final class Blurring {
  private static final double SIGMAS = 4;

  private Blurring() {}

  /** Returns a Gaussian of sum 1, sampled at the voxels: a ball for a stack, else a disc. */
  public static Volume gaussian(double sigma, Shape image) {
    Shape size =
        Shape.of(axis -> 2 * (int) Math.min(Math.ceil(SIGMAS * sigma), image.size(axis) - 1) + 1);
    Volume bell =
        Volume.of(
            size,
            (x, y, z) -> {
              double distance =
                  Math.hypot(Math.hypot(x - size.nx / 2, y - size.ny / 2), z - size.nz / 2);
              return StrictMath.exp(-Math.pow(distance / sigma, 2) / 2);
            });
    double sum = bell.statistics().getSum();
    return bell.map(value -> value / sum);
  }

  /** Returns a blurred copy, under a mirror or periodic boundary. The PSF is a prepared one. */
  public static Volume apply(Volume object, Volume psf, Boundary boundary, Workers workers) {
    if (object.statistics().getCount() < object.shape.voxels()) {
      throw new LimpidException(
          "An image with NaN or infinite pixels cannot be blurred. Replace them.");
    }
    Volume blurred = object.copy();
    Blur.of(new Domain(object.shape, psf, boundary, null), psf, workers).apply(blurred);
    // The transform's rounding must not take a pixel below the darkest.
    double least = object.statistics().getMin();
    return blurred.map(value -> Math.max(least, value));
  }
}
