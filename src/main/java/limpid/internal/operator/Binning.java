package limpid.internal.operator;

import java.util.Arrays;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;

/**
 * Passes between the planes of a grid and planes that are coarser in x and y, by linear
 * interpolation and its adjoint. Coarse node i lies on fine voxel {@code i * factor - shift}.
 */
public final class Binning {
  /** The coarse nodes that the fine grid touches. */
  public final Shape coarse;

  private final Shape fine;
  private final int factor;
  private final int shiftY;
  private final int[] nodeX;
  private final float[] nextX;

  /** Takes the fine grid, and where its nodes lie. */
  public Binning(Shape fine, int factor, int shiftX, int shiftY) {
    this.fine = fine;
    this.factor = factor;
    this.shiftY = shiftY;
    coarse =
        new Shape(
            (fine.nx - 1 + shiftX) / factor + 2, (fine.ny - 1 + shiftY) / factor + 2, fine.nz);
    nodeX = new int[fine.nx];
    nextX = new float[fine.nx];
    for (int x = 0; x < fine.nx; x++) {
      nodeX[x] = (x + shiftX) / factor;
      nextX[x] = (float) ((x + shiftX) % factor) / factor;
    }
  }

  /** Writes plane z of a coarse volume: each node's share of the fine light. */
  public void gather(Volume from, Volume to, int z, float[] work) {
    for (int node = 0; node < coarse.ny; node++) {
      Arrays.fill(work, 0);
      int centre = node * factor - shiftY;
      for (int y = Math.max(0, centre - factor + 1); y < Math.min(fine.ny, centre + factor); y++) {
        Rows.addScaled(work, work, 1 - (float) Math.abs(y - centre) / factor, from.row(y, z));
      }
      float[] row = to.row(node, z);
      Arrays.fill(row, 0);
      for (int x = 0; x < work.length; x++) {
        float next = nextX[x] * work[x];
        row[nodeX[x]] += work[x] - next;
        row[nodeX[x] + 1] += next;
      }
    }
  }

  /** Adds the interpolation of plane z of a coarse volume to a fine one. */
  public void spread(Volume from, Volume to, int z, float[] work) {
    for (int node = 0; node < coarse.ny; node++) {
      float[] row = from.row(node, z);
      for (int x = 0; x < work.length; x++) {
        work[x] = row[nodeX[x]] + nextX[x] * (row[nodeX[x] + 1] - row[nodeX[x]]);
      }
      int centre = node * factor - shiftY;
      for (int y = Math.max(0, centre - factor + 1); y < Math.min(fine.ny, centre + factor); y++) {
        Rows.addScaled(to.row(y, z), to.row(y, z), 1 - (float) Math.abs(y - centre) / factor, work);
      }
    }
  }
}
