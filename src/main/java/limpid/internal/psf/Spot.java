package limpid.internal.psf;

import java.util.function.Consumer;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;

/** The place and size of a bright spot on a background of zero, in voxels. */
final class Spot {
  private static final int SUBDIVISIONS = 8;
  private static final int ROUNDS = 40;

  /** The brightest voxel. */
  final int[] peak;

  /** The centre of the core, to a fraction of a voxel. */
  final double[] centre;

  /** The full widths at half maximum; 0 along an axis of one voxel. */
  final double[] widths = new double[3];

  private final Volume volume;

  Spot(Volume volume, int[] peak) {
    this.volume = volume;
    this.peak = peak;
    centre = new double[] {peak[0], peak[1], peak[2]};
    measureWidths();
    System.arraycopy(centroid(0.4), 0, centre, 0, 3);
    measureWidths();
  }

  /**
   * Finds the brightest spot. Of equal voxels, as in a box or a disc, it takes the most central.
   */
  static Spot brightest(Volume volume) {
    return new Spot(volume, peak(volume));
  }

  static int[] peak(Volume volume) {
    float max = (float) volume.statistics().getMax();
    double[] middle = new double[3];
    int[] best = new int[3];
    long[] count = {0};
    forEachEqual(
        volume,
        max,
        at -> {
          count[0]++;
          for (int axis = 0; axis < 3; axis++) {
            middle[axis] += (at[axis] - middle[axis]) / (double) count[0];
          }
        });
    double[] nearest = {Double.POSITIVE_INFINITY};
    forEachEqual(
        volume,
        max,
        at -> {
          double distance =
              Math.abs(at[0] - middle[0])
                  + Math.abs(at[1] - middle[1])
                  + Math.abs(at[2] - middle[2]);
          if (distance <= nearest[0]) {
            nearest[0] = distance;
            System.arraycopy(at, 0, best, 0, 3);
          }
        });
    return best;
  }

  /**
   * Returns the centroid under a Gaussian window that follows it. For a symmetric spot that is its
   * centre whatever the window, whose sigma is given in widths.
   */
  double[] centroid(double window) {
    double[] found = centre.clone();
    for (int round = 0; round < ROUNDS; round++) {
      double[] shift = shiftOfCentroid(found, window);
      double moved = 0;
      for (int axis = 0; axis < 3; axis++) {
        found[axis] = Math.max(0, Math.min(volume.shape.size(axis) - 1, found[axis] + shift[axis]));
        moved += Math.abs(shift[axis]);
      }
      if (moved < 1e-3) {
        break;
      }
    }
    return found;
  }

  /** Returns the top of a Gaussian through the brightest voxel and its neighbours on an axis. */
  double vertex(int axis) {
    if (peak[axis] == 0 || peak[axis] == volume.shape.size(axis) - 1) {
      return peak[axis];
    }
    double[] logs = new double[3];
    for (int i = 0; i < 3; i++) {
      int[] at = peak.clone();
      at[axis] += i - 1;
      logs[i] = Math.log(volume.get(at[0], at[1], at[2]));
    }
    double offset = (logs[2] - logs[0]) / (2 * (2 * logs[1] - logs[0] - logs[2]));
    return Double.isFinite(offset) ? peak[axis] + offset : centre[axis];
  }

  /** Returns the mean of the widths along x and y. */
  double lateralWidth() {
    return Math.max(1, (widths[0] + widths[1]) / 2);
  }

  private double[] shiftOfCentroid(double[] from, double window) {
    double[][] weights = new double[3][];
    int[] first = new int[3];
    for (int axis = 0; axis < 3; axis++) {
      double sigma = Math.max(2.5, widths[axis]) * window;
      first[axis] = (int) Math.max(0, Math.ceil(from[axis] - 3.5 * sigma));
      int last = (int) Math.min(volume.shape.size(axis) - 1, Math.floor(from[axis] + 3.5 * sigma));
      weights[axis] = new double[last - first[axis] + 1];
      for (int i = 0; i < weights[axis].length; i++) {
        weights[axis][i] = Math.exp(-Math.pow((first[axis] + i - from[axis]) / sigma, 2) / 2);
      }
    }
    double[] moments = new double[3];
    double total = 0;
    for (int k = 0; k < weights[2].length; k++) {
      for (int j = 0; j < weights[1].length; j++) {
        float[] row = volume.row(first[1] + j, first[2] + k);
        for (int i = 0; i < weights[0].length; i++) {
          double light =
              Math.max(0, row[first[0] + i]) * weights[0][i] * weights[1][j] * weights[2][k];
          moments[0] += light * (first[0] + i - from[0]);
          moments[1] += light * (first[1] + j - from[1]);
          moments[2] += light * (first[2] + k - from[2]);
          total += light;
        }
      }
    }
    return total > 0
        ? new double[] {moments[0] / total, moments[1] / total, moments[2] / total}
        : new double[3];
  }

  private void measureWidths() {
    for (int axis = 0; axis < 3; axis++) {
      widths[axis] = volume.shape.size(axis) == 1 ? 0 : width(axis);
    }
  }

  private double width(int axis) {
    int size = volume.shape.size(axis);
    int origin = size / 2;
    double[] through = centre.clone();
    through[axis] = origin;
    Volume line = Interpolation.around(volume, through, Shape.of(a -> a == axis ? size : 1));
    int samples = (size - 1) * SUBDIVISIONS + 1;
    Volume fine = Interpolation.resample(line, axis, 0, 1.0 / SUBDIVISIONS, samples);
    double[] profile = new double[samples];
    for (int i = 0; i < samples; i++) {
      profile[i] = axis == 0 ? fine.rows[0][i] : fine.rows[i][0];
    }
    int top = (int) Math.round(centre[axis] * SUBDIVISIONS);
    while (top > 0 && profile[top - 1] > profile[top]) {
      top--;
    }
    while (top < samples - 1 && profile[top + 1] > profile[top]) {
      top++;
    }
    double across =
        Interpolation.halfWidth(profile, top, 1) + Interpolation.halfWidth(profile, top, -1);
    return profile[top] > 0 ? across / SUBDIVISIONS : 1;
  }

  private static void forEachEqual(Volume volume, float value, Consumer<int[]> action) {
    for (int r = 0; r < volume.rows.length; r++) {
      for (int x = 0; x < volume.shape.nx; x++) {
        if (volume.rows[r][x] == value) {
          action.accept(new int[] {x, r % volume.shape.ny, r / volume.shape.ny});
        }
      }
    }
  }
}
