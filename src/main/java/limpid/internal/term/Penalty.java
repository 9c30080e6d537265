package limpid.internal.term;

import java.util.Arrays;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Scratch;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.operator.Differences;

/**
 * A regulariser: the sum over the voxels of a norm of (L x, delta). Solvers meet it through its
 * dual variable p, which lies in the dual norm's unit ball at each voxel. A delta above 0 is one
 * more component of p (Bonettini and Ruggiero 2011, equation 9).
 */
public final class Penalty {
  public final Differences differences;
  private final boolean euclidean;
  private final float delta;
  private final Shape grid;
  private final Workers workers;
  private final int components;
  private final Scratch scratch;

  /**
   * Creates a regulariser.
   *
   * @param euclidean whether the norm at a voxel is the 2-norm, and not the 1-norm
   */
  public Penalty(
      Differences differences, boolean euclidean, double delta, Shape grid, Workers workers) {
    this.differences = differences;
    this.euclidean = euclidean;
    this.delta = (float) delta;
    this.grid = grid;
    this.workers = workers;
    components = differences.components() + (delta > 0 ? 1 : 0);
    scratch = new Scratch(workers, components + 2, grid.nx);
  }

  /** Returns a dual variable of zeros. */
  public Volume[] newDual() {
    return Volume.several(components, grid, workers);
  }

  /** Returns delta, below which the regulariser is smooth. */
  public double delta() {
    return delta;
  }

  /** Returns the regulariser's value on the whole grid. */
  public double value(Volume x) {
    return workers.sum(grid.rows(), (r, worker) -> Rows.sum(norms(x, r, worker)));
  }

  /** Returns the root mean square of the norms at each voxel. */
  public double rootMeanSquare(Volume x) {
    double squares =
        workers.sum(
            grid.rows(),
            (r, worker) -> {
              float[] norms = norms(x, r, worker);
              return Rows.dot(norms, norms, norms);
            });
    return Math.sqrt(squares / grid.voxels());
  }

  /** Returns one row of the norms at each voxel, in a work row; L x is left in the first ones. */
  private float[] norms(Volume x, int row, int worker) {
    float[][] work = scratch.of(worker);
    float[] norms = work[components];
    Arrays.fill(norms, 0);
    for (int c = 0; c < differences.components(); c++) {
      differences.apply(c, x, row, work[c], worker);
      if (euclidean) {
        Rows.addProduct(norms, work[c], work[c]);
      } else {
        Rows.absolute(work[c], work[c]);
        Rows.add(norms, norms, work[c]);
      }
    }
    if (euclidean) {
      Rows.root(norms, norms, delta * delta);
    }
    return norms;
  }

  /** Writes the p for which L^T p is the gradient at x. Needs a delta above 0. */
  public void differentiate(Volume[] p, Volume x) {
    workers.forEach(
        grid.rows(),
        (r, worker) -> {
          float[] norms = norms(x, r, worker);
          for (int c = 0; c < differences.components(); c++) {
            Rows.divide(p[c].rows[r], scratch.of(worker)[c], norms);
          }
        });
  }

  /** Adds {@code scale} L^T p to a volume. */
  public void addAdjoint(Volume sum, double scale, Volume[] p) {
    workers.forEach(
        grid.rows(),
        (r, worker) -> differences.addAdjoint(p, (float) scale, r, sum.rows[r], worker));
  }

  /** Writes the projection of {@code p + step L x} to {@code out}; returns its squared distance. */
  public double ascend(Volume[] out, Volume[] p, Volume x, double step) {
    return workers.sum(
        grid.rows(), (r, worker) -> ascendRow(out, p, x, (float) step, 1, r, worker));
  }

  /**
   * One row of {@link #ascend}, moving {@code relaxation} times as far; {@code out} may be p.
   * Returns the squared distance before relaxation.
   */
  public double ascendRow(
      Volume[] out, Volume[] p, Volume x, float step, float relaxation, int row, int worker) {
    float[][] work = scratch.of(worker);
    float[] shrink = work[components];
    float[] moved = work[components + 1];
    Arrays.fill(shrink, 0);
    Arrays.fill(moved, 0);
    for (int c = 0; c < components; c++) {
      if (c < differences.components()) {
        differences.apply(c, x, row, work[c], worker);
      } else {
        Arrays.fill(work[c], delta);
      }
      stepAndSquare(work[c], p[c].rows[row], step, shrink);
    }
    if (euclidean) {
      inverseLength(shrink);
    } else {
      Arrays.fill(shrink, 1);
    }
    for (int c = 0; c < components; c++) {
      if (!euclidean) {
        Rows.clamp(work[c], work[c], 1);
      }
      move(out[c].rows[row], p[c].rows[row], work[c], shrink, relaxation, moved);
    }
    return Rows.sum(moved);
  }

  private static void stepAndSquare(float[] v, float[] p, float step, float[] squares) {
    for (int i = 0; i < v.length; i++) {
      float next = p[i] + step * v[i];
      v[i] = next;
      squares[i] += next * next;
    }
  }

  /** 1 / max(1, length), with the maximum as (1 + length + |length - 1|) / 2. */
  private static void inverseLength(float[] squares) {
    for (int i = 0; i < squares.length; i++) {
      float over = (float) Math.sqrt(squares[i]) - 1;
      squares[i] = 2 / (2 + (over + Math.abs(over)));
    }
  }

  private static void move(
      float[] out, float[] p, float[] v, float[] shrink, float relaxation, float[] moved) {
    for (int i = 0; i < out.length; i++) {
      float from = p[i];
      float change = v[i] * shrink[i] - from;
      out[i] = from + relaxation * change;
      moved[i] += change * change;
    }
  }
}
