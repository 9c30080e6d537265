package limpid.internal.operator;

import limpid.internal.grid.Volume;

/** How much wider than the frame an open boundary's grid must be. */
final class Margins {
  /** The share of the PSF's light, on each side, that may come from the far side's margin. */
  static final double STRAY = 1e-4;

  /** The same for Restore in a stack, where margins would hold most of the voxels. */
  static final double STRAY_IN_DEPTH = 1e-2;

  private Margins() {}

  /**
   * Returns the two margins' total along an axis. No light wraps from the frame into the frame, and
   * each side has a margin of its own for all but its faintest tail.
   */
  static int along(Volume psf, int axis, double stray) {
    double[] profile = new double[psf.shape.size(axis)];
    for (int r = 0; r < psf.rows.length; r++) {
      for (int x = 0; x < psf.shape.nx; x++) {
        profile[axis == 0 ? x : axis == 1 ? r % psf.shape.ny : r / psf.shape.ny] += psf.rows[r][x];
      }
    }
    return Math.max(reach(profile, 0), 2 * reach(profile, stray));
  }

  /** Returns the distance from the origin beyond which each side has at most that much light. */
  private static int reach(double[] profile, double beyond) {
    int centre = profile.length / 2;
    double below = 0;
    double above = 0;
    for (int distance = centre; distance > 0; distance--) {
      below += profile[centre - distance];
      above += centre + distance < profile.length ? profile[centre + distance] : 0;
      if (Math.max(below, above) > beyond) {
        return distance;
      }
    }
    return 0;
  }
}
