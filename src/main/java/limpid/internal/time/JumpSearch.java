package limpid.internal.time;

import java.util.Arrays;
import limpid.internal.grid.Volume;

/** Finds a jump of the stage that is too long for gradients to show. */
final class JumpSearch {
  /** The level of the guides that is searched. */
  static final int LEVEL = 1;

  /** So many voxels tell a match from chance; more only cost time. */
  private static final int ENOUGH_VOXELS = 1536;

  private final Volume own;
  private final Volume other;
  private final int rowStep;
  private final double leastOverlap;
  private int[] best = new int[3];
  private double least;

  private JumpSearch(Volume own, Volume other) {
    this.own = own;
    this.other = other;
    rowStep = (int) (own.shape.voxels() / ENOUGH_VOXELS) | 1;
    Likeness still = new Likeness(own, other, best, rowStep);
    leastOverlap = still.count() / 2;
    least = still.mismatch();
  }

  /** Returns the offset, in voxels of the level, at which the other is clearly most alike. */
  static int[] find(Volume own, Volume other) {
    return new JumpSearch(own, other).search();
  }

  private int[] search() {
    double still = least;
    int[] most = new int[3];
    Arrays.setAll(
        most,
        axis ->
            Math.min(
                own.shape.size(axis) / 4,
                TimeTuning.MOST_JUMP / Guide.bin(LEVEL, 0) / (axis == 2 ? 4 : 1)));
    tryAround(new int[3], most, 2);
    Arrays.setAll(most, axis -> Math.min(1, most[axis]));
    tryAround(best, most, 1);
    return least < TimeTuning.JUMP_EVIDENCE * still ? best : new int[3];
  }

  private void tryAround(int[] centre, int[] most, int step) {
    for (int k = -most[2] / step; k <= most[2] / step; k++) {
      for (int j = -most[1] / step; j <= most[1] / step; j++) {
        for (int i = -most[0] / step; i <= most[0] / step; i++) {
          int[] offset = {centre[0] + i * step, centre[1] + j * step, centre[2] + k * step};
          Likeness likeness = new Likeness(own, other, offset, rowStep);
          if (likeness.count() >= leastOverlap && likeness.mismatch() < least) {
            least = likeness.mismatch();
            best = offset;
          }
        }
      }
    }
  }
}
