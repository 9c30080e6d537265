package limpid.internal.estimator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import limpid.internal.grid.Mirror;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Volume;
import limpid.internal.noise.NoiseEstimate;

/**
 * Some neighbouring planes, as cosine waves along z under a sine window. Each wave is a plane of
 * its own. Slabs overlap by half, and all their waves add up to the stack again. Immutable.
 */
final class Slab {
  private final int first;
  private final int planes;

  /** Each wave's weight for each plane from the first on, which may lie outside the stack. */
  private final float[][] weights;

  /** The same for the stack's own planes, onto which those outside are mirrored. */
  private final float[][] folded;

  private Slab(int first, int planes, float[][] weights) {
    this.first = first;
    this.planes = planes;
    this.weights = weights;
    folded = new float[weights.length][weights.length];
    for (int wave = 0; wave < weights.length; wave++) {
      for (int k = 0; k < weights.length; k++) {
        folded[wave][Mirror.index(first + k, planes) - start()] += weights[wave][k];
      }
    }
  }

  /** Takes an even depth, which a thin stack lessens. A single plane is its own slab and wave. */
  static List<Slab> covering(int planes, int mostDepth) {
    List<Slab> slabs = new ArrayList<>();
    if (planes == 1) {
      slabs.add(new Slab(0, 1, new float[][] {{1}}));
      return slabs;
    }
    int depth = Math.min(mostDepth, planes + planes % 2);
    float[][] weights = new float[depth][depth];
    for (int wave = 0; wave < depth; wave++) {
      for (int k = 0; k < depth; k++) {
        double angle = Math.PI * (k + 0.5) / depth;
        weights[wave][k] =
            (float)
                (Math.sqrt((wave == 0 ? 1.0 : 2.0) / depth)
                    * StrictMath.cos(wave * angle)
                    * StrictMath.sin(angle));
      }
    }
    for (int first = -depth / 2; first < planes; first += depth / 2) {
      slabs.add(new Slab(first, planes, weights));
    }
    return slabs;
  }

  int waves() {
    return weights.length;
  }

  /** Returns the lowest plane that the slab can read. */
  private int start() {
    return Math.max(0, Math.min(first, planes - waves()));
  }

  /** Writes a wave's rows from the top one on, mirrored at the frame's edges. */
  void read(float[][] rows, Volume stack, int top, int wave) {
    combine(rows, stack, top, folded[wave]);
  }

  /** The same for the variance of a wave, from that of the voxels. */
  void readVariance(float[][] rows, Volume variances, int top, int wave, NoiseEstimate noise) {
    float[] own = folded[wave];
    double independent = Rows.TINY;
    double correlated = 0;
    for (int k = 0; k < own.length; k++) {
      independent += own[k] * own[k];
      for (int other = 0; other < own.length; other++) {
        correlated += own[k] * own[other] * noise.correlation(2, k - other);
      }
    }
    float[] squares = new float[own.length];
    Rows.multiply(squares, own, own);
    Rows.scale(
        squares, (float) Math.max(BlockWiener.LEAST_POWER, correlated / independent), squares);
    combine(rows, variances, top, squares);
  }

  private void combine(float[][] rows, Volume stack, int top, float[] factors) {
    for (int j = 0; j < rows.length; j++) {
      int y = Mirror.index(top + j, stack.shape.ny);
      Arrays.fill(rows[j], 0);
      for (int k = 0; k < Math.min(factors.length, planes); k++) {
        Rows.addScaled(rows[j], rows[j], factors[k], stack.row(y, start() + k));
      }
    }
  }

  /** Adds a wave's rows to the stack, as far as they lie in it. */
  void addTo(Volume stack, float[][] rows, int top, int wave) {
    for (int z = Math.max(0, first); z < Math.min(planes, first + waves()); z++) {
      for (int y = Math.max(0, top); y < Math.min(stack.shape.ny, top + rows.length); y++) {
        Rows.addScaled(stack.row(y, z), stack.row(y, z), weights[wave][z - first], rows[y - top]);
      }
    }
  }
}
