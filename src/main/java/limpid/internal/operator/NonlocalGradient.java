package limpid.internal.operator;

import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;

/**
 * Differences to the voxels that look most alike, with binary and symmetric weights (Teuber, Steidl
 * and Chan 2013, Remark 6.1). Each voxel picks up to m neighbours, and has at most 2 m.
 */
public final class NonlocalGradient implements Differences {
  /** Candidates kept for each neighbour wanted, since some will have no free slot. */
  private static final int CANDIDATES = 3;

  private final int[] stepX;
  private final int[] stepRow;

  /** For each slot, row and x: the index of the offset to the neighbour; 0 for none. */
  private final short[][][] links;

  /** For each slot, row and x: the neighbour's slot that points back. */
  private final byte[][][] backLinks;

  /**
   * Links the voxels of the domain's extent.
   *
   * @param guide the image on the grid whose patches are compared
   * @param neighbours m
   */
  public NonlocalGradient(
      Domain domain,
      Volume guide,
      PatchSearch search,
      int neighbours,
      Workers workers,
      Runnable checkCancelled) {
    Shape grid = domain.grid;
    Shape extent = domain.extent;
    int[][] offsets = search.offsets(extent);
    stepX = new int[offsets.length];
    stepRow = new int[offsets.length];
    for (int i = 0; i < offsets.length; i++) {
      stepX[i] = offsets[i][0];
      stepRow[i] = offsets[i][2] * grid.ny + offsets[i][1];
    }
    links = new short[2 * neighbours][grid.rows()][grid.nx];
    backLinks = new byte[2 * neighbours][grid.rows()][grid.nx];
    int count = CANDIDATES * neighbours;
    short[][] nearest = search.nearest(guide.crop(0, 0, 0, extent), count, workers, checkCancelled);
    short[] opposite = opposites(offsets);
    byte[][] degrees = new byte[grid.rows()][grid.nx];
    for (int r = 0; r < extent.rows(); r++) {
      int row = r / extent.ny * grid.ny + r % extent.ny;
      for (int x = 0; x < extent.nx; x++) {
        int wanted = neighbours;
        for (int rank = 0; rank < count && wanted > 0; rank++) {
          short offset = nearest[r][x * count + rank];
          if (offset != 0 && link(degrees, row, x, offset, opposite[offset])) {
            wanted--;
          }
        }
      }
    }
  }

  private static short[] opposites(int[][] offsets) {
    short[] opposite = new short[offsets.length];
    for (int i = 0; i < offsets.length; i++) {
      int j = 0;
      while (offsets[j][0] != -offsets[i][0]
          || offsets[j][1] != -offsets[i][1]
          || offsets[j][2] != -offsets[i][2]) {
        j++;
      }
      opposite[i] = (short) j;
    }
    return opposite;
  }

  /** Links two voxels if both have a free slot; tells whether they are now linked. */
  private boolean link(byte[][] degrees, int row, int x, short offset, short opposite) {
    int otherRow = row + stepRow[offset];
    int otherX = x + stepX[offset];
    byte slot = degrees[row][x];
    byte otherSlot = degrees[otherRow][otherX];
    for (int used = 0; used < slot; used++) {
      if (links[used][row][x] == offset) {
        return true;
      }
    }
    if (slot == links.length || otherSlot == links.length) {
      return false;
    }
    links[slot][row][x] = offset;
    links[otherSlot][otherRow][otherX] = opposite;
    backLinks[slot][row][x] = otherSlot;
    backLinks[otherSlot][otherRow][otherX] = slot;
    degrees[row][x]++;
    degrees[otherRow][otherX]++;
    return true;
  }

  @Override
  public int components() {
    return links.length;
  }

  @Override
  public void apply(int component, Volume x, int row, float[] out, int worker) {
    short[] link = links[component][row];
    float[] own = x.rows[row];
    for (int i = 0; i < out.length; i++) {
      out[i] = x.rows[row + stepRow[link[i]]][i + stepX[link[i]]] - own[i];
    }
  }

  @Override
  public void addAdjoint(Volume[] p, float scale, int row, float[] sum, int worker) {
    for (int slot = 0; slot < links.length; slot++) {
      short[] link = links[slot][row];
      byte[] back = backLinks[slot][row];
      float[] own = p[slot].rows[row];
      for (int i = 0; i < sum.length; i++) {
        if (link[i] != 0) {
          sum[i] += scale * (p[back[i]].rows[row + stepRow[link[i]]][i + stepX[link[i]]] - own[i]);
        }
      }
    }
  }

  /** L^T L is twice the graph's Laplacian, whose norm is at most twice the largest degree. */
  @Override
  public double normSquared() {
    return 4.0 * links.length;
  }

  @Override
  public int order() {
    return 0;
  }
}
