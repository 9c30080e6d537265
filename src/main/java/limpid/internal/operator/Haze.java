package limpid.internal.operator;

import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;

/** How much out-of-focus light a PSF brings into each plane of a stack. */
public final class Haze {
  private Haze() {}

  /** Returns the PSF's light over its focal plane's: tens for widefield, 1 for null or a 2D PSF. */
  public static double planes(Volume psf) {
    if (psf == null) {
      return 1;
    }
    Volume focalPlane = psf.crop(0, 0, psf.shape.nz / 2, new Shape(psf.shape.nx, psf.shape.ny, 1));
    return 1 / focalPlane.statistics().getSum();
  }
}
