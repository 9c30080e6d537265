package limpid.internal.time;

import limpid.internal.grid.Rows;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.operator.Smoothing;

/**
 * A frame's own restoration at three resolutions, in which motion is found. It holds the root of
 * the photons, whose noise is the same everywhere.
 */
final class Guide {
  static final int LEVELS = 3;

  private final Volume[] levels = new Volume[LEVELS];

  Guide(Volume photons, Workers workers) {
    Volume finer = new Volume(photons.shape);
    for (int r = 0; r < finer.rows.length; r++) {
      Rows.positivePart(finer.rows[r], photons.rows[r]);
      Rows.root(finer.rows[r], finer.rows[r], 0.375f);
    }
    for (int level = 0; level < LEVELS; level++) {
      levels[level] = halve(finer, level > 0, workers);
      finer = levels[level];
    }
  }

  Volume level(int level) {
    return levels[level];
  }

  /** Returns how many voxels of the frame lie in one of a level, along an axis. */
  static int bin(int level, int axis) {
    return (axis == 2 ? 1 : 2) << level;
  }

  private static Volume halve(Volume fine, boolean slicesToo, Workers workers) {
    float[] taps = {0.25f, 0.5f, 0.25f};
    Volume smooth = fine.copy();
    Volume ones = new Volume(fine.shape);
    new Smoothing(new float[][] {taps, taps, slicesToo ? taps : new float[] {1}}, workers)
        .apply(smooth, ones);
    ones.fill(1);
    Volume means = slicesToo ? Coarse.bin(smooth) : Coarse.binPlanes(smooth);
    Volume counts = slicesToo ? Coarse.bin(ones) : Coarse.binPlanes(ones);
    for (int r = 0; r < means.rows.length; r++) {
      Rows.divide(means.rows[r], means.rows[r], counts.rows[r]);
    }
    return means;
  }
}
