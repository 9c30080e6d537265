package limpid.internal.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import limpid.internal.grid.Mirror;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;

/**
 * Finds, for each voxel, the voxels in a window whose patches are most like its own. A patch lies
 * in a plane. In a stack the window takes in the planes above and below too.
 */
public final class PatchSearch {
  private static final int BAND_ROWS = 64;

  /** Zeros count as this share of the mean where a distance needs positive values. */
  private static final double DARKEST = 1e-3;

  private final PatchDistance distance;
  private final int window;
  private final float[] gaussian;

  /**
   * Sets up the search.
   *
   * @param patch the patch's side, odd
   * @param sigma the standard deviation of the Gaussian that weights a patch
   * @param window the window's side, odd
   */
  public PatchSearch(PatchDistance distance, int patch, double sigma, int window) {
    this.distance = distance;
    this.window = window;
    gaussian = new float[patch];
    for (int i = 0; i < patch; i++) {
      int offset = i - patch / 2;
      gaussian[i] = (float) StrictMath.exp(-0.5 * offset * offset / (sigma * sigma));
    }
  }

  /**
   * Returns the window's offsets, nearest first, so that ties go to near voxels. The first is 0.
   */
  int[][] offsets(Shape shape) {
    int[] radius = new int[3];
    Arrays.setAll(radius, axis -> Math.min(axis == 2 ? 1 : window / 2, shape.size(axis) - 1));
    List<int[]> offsets = new ArrayList<>();
    for (int z = -radius[2]; z <= radius[2]; z++) {
      for (int y = -radius[1]; y <= radius[1]; y++) {
        for (int x = -radius[0]; x <= radius[0]; x++) {
          offsets.add(new int[] {x, y, z});
        }
      }
    }
    offsets.sort(Comparator.comparingInt(o -> o[0] * o[0] + o[1] * o[1] + o[2] * o[2]));
    return offsets.toArray(new int[0][]);
  }

  /**
   * Returns for each row, at {@code x * count + rank}, the index of the offset with that rank in
   * likeness; 0 where the window has no more voxels.
   */
  short[][] nearest(Volume image, int count, Workers workers, Runnable checkCancelled) {
    double floor = DARKEST * Math.abs(image.statistics().getAverage());
    Volume features = image.map(value -> distance.feature(value, floor));
    int[][] offsets = offsets(image.shape);
    short[][] best = new short[image.shape.rows()][];
    int bands = (image.shape.ny + BAND_ROWS - 1) / BAND_ROWS;
    int items = bands * image.shape.nz;
    for (int done = 0; done < items; done += workers.threads()) {
      checkCancelled.run();
      int first = done;
      workers.forEach(
          Math.min(workers.threads(), items - first),
          (item, worker) -> {
            int top = (first + item) % bands * BAND_ROWS;
            new Band(features, top, (first + item) / bands, count).search(offsets, best);
          });
    }
    return best;
  }

  /** The search for some rows of one plane. */
  private final class Band {
    private final Volume features;
    private final Shape shape;
    private final int top;
    private final int z;
    private final int count;
    private final float[][] distances;
    private final float[][] smoothed;
    private final float[] own;
    private final float[] other;
    private final float[] shifted;
    private final float[] total;

    Band(Volume features, int top, int z, int count) {
      this.features = features;
      this.top = top;
      this.z = z;
      this.count = count;
      shape = features.shape;
      distances = new float[Math.min(BAND_ROWS, shape.ny - top)][shape.nx * count];
      smoothed = new float[distances.length + gaussian.length - 1][shape.nx];
      own = new float[shape.nx + gaussian.length - 1];
      other = new float[own.length];
      shifted = new float[shape.nx];
      total = new float[shape.nx];
    }

    void search(int[][] offsets, short[][] best) {
      for (int r = 0; r < distances.length; r++) {
        Arrays.fill(distances[r], Float.POSITIVE_INFINITY);
        best[z * shape.ny + top + r] = new short[shape.nx * count];
      }
      for (int index = 1; index < offsets.length; index++) {
        int[] offset = offsets[index];
        if (z + offset[2] < 0 || z + offset[2] >= shape.nz) {
          continue;
        }
        smoothAlongX(offset);
        for (int r = 0; r < distances.length; r++) {
          if (top + r + offset[1] >= 0 && top + r + offset[1] < shape.ny) {
            smoothAlongY(r);
            rank(distances[r], best[z * shape.ny + top + r], offset[0], (short) index);
          }
        }
      }
    }

    private void smoothAlongX(int[] offset) {
      int radius = gaussian.length / 2;
      for (int r = 0; r < smoothed.length; r++) {
        int y = top + r - radius;
        readMirrored(own, -radius, y, z);
        readMirrored(other, offset[0] - radius, y + offset[1], z + offset[2]);
        distance.compare(own, own, other);
        Arrays.fill(smoothed[r], 0);
        for (int tap = 0; tap < gaussian.length; tap++) {
          System.arraycopy(own, tap, shifted, 0, shape.nx);
          Rows.addScaled(smoothed[r], smoothed[r], gaussian[tap], shifted);
        }
      }
    }

    private void smoothAlongY(int r) {
      Arrays.fill(total, 0);
      for (int tap = 0; tap < gaussian.length; tap++) {
        Rows.addScaled(total, total, gaussian[tap], smoothed[r + tap]);
      }
    }

    private void readMirrored(float[] out, int x0, int y, int plane) {
      float[] row = features.row(Mirror.index(y, shape.ny), plane);
      for (int i = 0; i < out.length; i++) {
        out[i] = row[Mirror.index(x0 + i, shape.nx)];
      }
    }

    private void rank(float[] sorted, short[] indices, int dx, short index) {
      for (int x = Math.max(0, -dx); x < Math.min(shape.nx, shape.nx - dx); x++) {
        int at = x * count + count - 1;
        if (total[x] < sorted[at]) {
          for (; at > x * count && sorted[at - 1] > total[x]; at--) {
            sorted[at] = sorted[at - 1];
            indices[at] = indices[at - 1];
          }
          sorted[at] = total[x];
          indices[at] = index;
        }
      }
    }
  }
}
