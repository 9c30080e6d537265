package limpid.internal.tiling;

import limpid.Boundary;
import limpid.Options;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.model.Model;
import limpid.internal.operator.SplitPsf;
import limpid.internal.option.Settings;

/** A model with its PSF and options, for volumes of one shape, within a budget of memory. */
public final class TiledJob {
  /** The input as it was read, and the copy that is padded or blended. */
  private static final int OWN_BYTES_PER_VOXEL = 8;

  final Model model;
  final Shape shape;
  final Volume psf;
  final Options options;
  final long budget;
  final Boundary boundary;
  private final int[] reaches = {-1, -1, -1};

  /** Takes a prepared PSF or null, and the bytes that the job may use. */
  public TiledJob(Model model, Shape shape, Volume psf, Options options, long budget) {
    this.model = model;
    this.shape = shape;
    this.psf = psf;
    this.options = options;
    this.budget = budget;
    boundary = new Settings(options).choice("boundary", Boundary.OPEN);
  }

  /** Returns the bytes that restoring a volume in one piece takes, its input included. */
  public static long bytesNeeded(Model model, Shape shape, Volume psf, Options options) {
    // No heap holds a volume whose rows cannot be counted in an int, with room for padding.
    if ((long) shape.ny * shape.nz > Integer.MAX_VALUE / 8) {
      return Long.MAX_VALUE / 4;
    }
    return model.bytesNeeded(shape, psf, options) + OWN_BYTES_PER_VOXEL * shape.voxels();
  }

  /** Returns how far the PSF's light must be followed along an axis. */
  int reach(int axis) {
    if (reaches[axis] < 0) {
      reaches[axis] = Overlaps.reach(psf, axis);
      if (model.fitsPsf() && psf != null) {
        // Beyond twice the core there is only haze, which the faces of a tile can stand in for.
        reaches[axis] =
            Math.min(reaches[axis], SplitPsf.of(psf, Boundary.OPEN).core.shape.size(axis));
      }
    }
    return reaches[axis];
  }

  /** Tells the model how many unobserved voxels are not the image's own. */
  static Options padded(Options options, long voxels) {
    return voxels > 0 ? options.with("padding", voxels) : options;
  }

  long bytesNeeded(Shape part) {
    return bytesNeeded(model, part, psf, options);
  }

  /** The same for one of several tiles, which need no room to search for lambda. */
  long bytesOfTile(Shape tile) {
    return bytesNeeded(model, tile, psf, options.lambda(1));
  }

  /** The same for one thread, which no machine changes. */
  long nominalBytes(Shape part) {
    return bytesNeeded(model, part, psf, options.threads(1));
  }

  /**
   * Returns how many unobserved voxels go beyond a cut face. They make it an open face where the
   * model would otherwise mirror or wrap the light there.
   */
  int padding(int axis) {
    return psf == null || boundary == Boundary.OPEN ? 0 : psf.shape.size(axis) / 2;
  }
}
