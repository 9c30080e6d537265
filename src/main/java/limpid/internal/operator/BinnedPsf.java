package limpid.internal.operator;

import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;

/** A stack's PSF as a camera sees it that bins its pixels in x and y. */
public final class BinnedPsf {
  /** Smaller bins save too little time. */
  private static final int LEAST_SIDE = 4;

  private static final Map<Volume, BinnedPsf> KNOWN =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** The pixels along a bin's side. */
  public final int side;

  /** The light that an evenly filled bin gives to each other. */
  public final Volume psf;

  private BinnedPsf(Volume fine) {
    side = (int) Math.max(LEAST_SIDE, Math.round(SplitPsf.STEP_IN_WIDTHS * Haze.width(fine)));
    Shape size = fine.shape;
    int radiusX = (size.nx / 2 + side - 1) / side;
    int radiusY = (size.ny / 2 + side - 1) / side;
    Binning binning =
        new Binning(size, side, radiusX * side - size.nx / 2, radiusY * side - size.ny / 2);
    Volume nodes = new Volume(binning.coarse);
    for (int z = 0; z < size.nz; z++) {
      binning.gather(fine, nodes, z, new float[size.nx]);
    }
    psf = nodes.crop(0, 0, 0, new Shape(2 * radiusX + 1, 2 * radiusY + 1, size.nz));
  }

  public static BinnedPsf of(Volume psf) {
    return KNOWN.computeIfAbsent(psf, BinnedPsf::new);
  }

  /** Returns a bin's side along an axis. */
  public int side(int axis) {
    return axis < 2 ? side : 1;
  }

  /** Returns the bins that cover some pixels. */
  public Shape bins(Shape pixels) {
    return Shape.of(axis -> (pixels.size(axis) - 1) / side(axis) + 1);
  }
}
