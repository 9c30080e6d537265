package limpid.internal.psf;

import java.util.ArrayDeque;
import java.util.Deque;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;

/** Marks the connected regions of voxels above a threshold. */
final class Regions {
  private final Volume volume;
  private final double threshold;
  private final boolean[][] marked;

  Regions(Volume volume, double threshold) {
    this.volume = volume;
    this.threshold = threshold;
    marked = new boolean[volume.rows.length][volume.shape.nx];
  }

  /** Marks the region around a voxel. */
  void mark(int... seed) {
    Deque<int[]> open = new ArrayDeque<>();
    visit(seed[0], seed[1], seed[2], open);
    while (!open.isEmpty()) {
      int[] at = open.remove();
      for (int side = -1; side <= 1; side += 2) {
        visit(at[0] + side, at[1], at[2], open);
        visit(at[0], at[1] + side, at[2], open);
        visit(at[0], at[1], at[2] + side, open);
      }
    }
  }

  boolean isMarked(int x, int y, int z) {
    return marked[z * volume.shape.ny + y][x];
  }

  /** Marks all regions, and returns their number. */
  int count() {
    int count = 0;
    for (int r = 0; r < marked.length; r++) {
      for (int x = 0; x < volume.shape.nx; x++) {
        if (volume.rows[r][x] > threshold && !marked[r][x]) {
          mark(x, r % volume.shape.ny, r / volume.shape.ny);
          count++;
        }
      }
    }
    return count;
  }

  private void visit(int x, int y, int z, Deque<int[]> open) {
    Shape shape = volume.shape;
    boolean inside = x >= 0 && y >= 0 && z >= 0 && x < shape.nx && y < shape.ny && z < shape.nz;
    if (inside && !isMarked(x, y, z) && volume.get(x, y, z) > threshold) {
      marked[z * shape.ny + y][x] = true;
      open.add(new int[] {x, y, z});
    }
  }
}
