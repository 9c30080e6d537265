package limpid.internal.tiling;

import limpid.internal.grid.Volume;

/** How far a tile must reach past its seams, from where the PSF's light is. */
final class Overlaps {
  /** The share of the light that a margin holds. The model allows for the rest, beyond a face. */
  private static final double LIGHT = 0.9;

  /** How far the regulariser carries the effect of a face, in voxels along x, y and z. */
  private static final int[] SMOOTHING = {12, 12, 6};

  /** A dim image is smoothed further than that; in a stack less so, as it has more neighbours. */
  private static final int LEAST_IN_PLANE = 32;

  private static final int[] LEAST_IN_STACK = {20, 20, 10};

  private Overlaps() {}

  /** Returns the voxels from a seam to the face of its tile. */
  static int margin(TiledJob job, int axis) {
    int least = job.shape.nz > 1 ? LEAST_IN_STACK[axis] : LEAST_IN_PLANE;
    return Math.max(least, job.reach(axis) + SMOOTHING[axis]);
  }

  /** Returns the distance from the PSF's origin, along an axis, within which its light falls. */
  static int reach(Volume psf, int axis) {
    if (psf == null) {
      return 0;
    }
    int origin = psf.shape.size(axis) / 2;
    double[] light = new double[origin + 1];
    double total = 0;
    for (int r = 0; r < psf.rows.length; r++) {
      for (int x = 0; x < psf.shape.nx; x++) {
        int position = axis == 0 ? x : axis == 1 ? r % psf.shape.ny : r / psf.shape.ny;
        light[Math.abs(position - origin)] += psf.rows[r][x];
        total += psf.rows[r][x];
      }
    }
    int distance = 0;
    for (double inside = light[0]; inside < LIGHT * total; inside += light[distance]) {
      distance++;
    }
    return distance;
  }
}
