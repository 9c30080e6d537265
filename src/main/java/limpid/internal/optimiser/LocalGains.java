package limpid.internal.optimiser;

import java.util.Arrays;
import limpid.internal.grid.Region;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;

/**
 * What each step gains in each block of a region. A solve ends when no block gains much, so a
 * bright object elsewhere does not decide how well a dim one is solved.
 */
final class LocalGains {
  /** A block's pixels along x and y, and its planes. Smaller ones scatter, and stop later. */
  private static final int SIDE = 32;

  private static final int PLANES = 4;

  /** Gains vary from step to step, so the residual is their mean over this many. */
  private static final int WINDOW = 3;

  /** How much a block's own gains widen its tolerance. More ends bright stacks 0.3 dB short. */
  private static final double GAINED_SHARE = 0.1;

  private final Shape shape;
  private final Region region;
  private final Shape blocks;
  private final int blockVoxels;

  /** For each row of the region, the slope of the last move in each block that it crosses. */
  private final double[][] slopes;

  private final double[] totals;
  private final double[] recent = new double[WINDOW];
  private int steps;

  LocalGains(Shape shape, Region region) {
    this.shape = shape;
    this.region = region;
    Shape size = region.size;
    Shape block = Shape.of(axis -> Math.min(size.size(axis), axis < 2 ? SIDE : PLANES));
    blocks = Shape.of(axis -> (size.size(axis) - 1) / block.size(axis) + 1);
    blockVoxels = (int) block.voxels();
    slopes = new double[size.rows()][blocks.nx];
    totals = new double[(int) blocks.voxels()];
  }

  void forget() {
    Arrays.fill(recent, 1);
    Arrays.fill(totals, 0);
  }

  /** Takes a row of the move times the gradient, and returns its sum. */
  double note(int row, float[] products) {
    int y = row % shape.ny - region.from(1);
    int z = row / shape.ny - region.from(2);
    if (y < 0 || y >= region.size.ny || z < 0 || z >= region.size.nz) {
      return Rows.sum(products);
    }
    double sum = Rows.sum(products, 0, region.from(0));
    for (int block = 0; block < blocks.nx; block++) {
      int from = region.from(0) + block * SIDE;
      double slope = Rows.sum(products, from, Math.min(region.to(0), from + SIDE));
      slopes[z * region.size.ny + y][block] = slope;
      sum += slope;
    }
    return sum + Rows.sum(products, region.to(0), products.length);
  }

  /**
   * Returns the greatest recent gain of a block, over its voxels' scale plus a share of what it has
   * gained. The latter lets very bright blocks end at a relative accuracy.
   *
   * @param step the share of the noted move that was made
   */
  double residual(double step, double scale) {
    double[] gains = new double[totals.length];
    for (int r = 0; r < slopes.length; r++) {
      int first = (r / region.size.ny / PLANES * blocks.ny + r % region.size.ny / SIDE) * blocks.nx;
      for (int block = 0; block < blocks.nx; block++) {
        gains[first + block] -= step * slopes[r][block];
      }
    }
    double most = 0;
    for (int block = 0; block < gains.length; block++) {
      double gain = Math.abs(gains[block]);
      totals[block] += gain;
      most = Math.max(most, gain / (scale * blockVoxels + GAINED_SHARE * totals[block]));
    }
    recent[steps++ % WINDOW] = most;
    return Arrays.stream(recent).sum() / WINDOW;
  }
}
