package limpid.internal.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A weighted sum of neighbouring voxels. Immutable. */
final class Stencil {
  static final Stencil IDENTITY = new Stencil(new int[][] {{0, 0, 0}}, new float[] {1});

  private final int[][] offsets;
  private final float[] weights;
  private final int[] below = new int[3];
  private final int[] above = new int[3];

  private Stencil(int[][] offsets, float[] weights) {
    this.offsets = offsets;
    this.weights = weights;
    for (int[] offset : offsets) {
      for (int axis = 0; axis < 3; axis++) {
        below[axis] = Math.max(below[axis], -offset[axis]);
        above[axis] = Math.max(above[axis], offset[axis]);
      }
    }
  }

  /** Returns weight times (this at {@code from + 1} minus this at {@code from}) along an axis. */
  Stencil difference(int axis, int from, double weight) {
    List<int[]> merged = new ArrayList<>();
    float[] sums = new float[2 * taps()];
    for (int t = 0; t < 2 * taps(); t++) {
      int[] offset = offsets[t / 2].clone();
      offset[axis] += from + t % 2;
      int index = 0;
      while (index < merged.size() && !Arrays.equals(merged.get(index), offset)) {
        index++;
      }
      if (index == merged.size()) {
        merged.add(offset);
      }
      sums[index] += (float) (t % 2 == 0 ? -weight : weight) * weights[t / 2];
    }
    return new Stencil(merged.toArray(new int[0][]), sums);
  }

  int taps() {
    return offsets.length;
  }

  int[] offset(int tap) {
    return offsets[tap];
  }

  float weight(int tap) {
    return weights[tap];
  }

  /** Returns how far the stencil reaches along an axis, in the direction of {@code sign}. */
  int reach(int axis, int sign) {
    return sign < 0 ? below[axis] : above[axis];
  }
}
