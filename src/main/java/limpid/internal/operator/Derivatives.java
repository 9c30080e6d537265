package limpid.internal.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import limpid.Boundary;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Scratch;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;

/**
 * The gradient or the Hessian, by finite differences over the voxel's size. They wrap for a
 * periodic boundary; otherwise a difference that would leave the domain's extent is zero.
 */
public final class Derivatives implements Differences {
  private final Domain domain;
  private final Shape grid;
  private final int order;
  private final List<Stencil> stencils = new ArrayList<>();
  private final Scratch scratch;
  private double laplacianNorm;

  private Derivatives(Domain domain, int order, Workers workers) {
    this.domain = domain;
    this.order = order;
    grid = domain.grid;
    scratch = new Scratch(workers, 2, grid.nx);
    double[] weights = domain.axisWeights();
    for (int a = 0; a < 3; a++) {
      if (domain.extent.size(a) == 1) {
        continue;
      }
      laplacianNorm += 4 * weights[a] * weights[a];
      Stencil first = Stencil.IDENTITY.difference(a, 0, weights[a]);
      stencils.add(order == 1 ? first : first.difference(a, -1, weights[a]));
      for (int b = 0; order == 2 && b < a; b++) {
        if (domain.extent.size(b) > 1) {
          // Each mixed derivative stands twice in the Frobenius norm.
          stencils.add(first.difference(b, 0, Math.sqrt(2) * weights[b]));
        }
      }
    }
  }

  /** Returns forward differences along each axis that is longer than one voxel. */
  public static Derivatives gradient(Domain domain, Workers workers) {
    return new Derivatives(domain, 1, workers);
  }

  /** Returns second differences, whose Euclidean norm is the Hessian's Frobenius norm. */
  public static Derivatives hessian(Domain domain, Workers workers) {
    return new Derivatives(domain, 2, workers);
  }

  @Override
  public int components() {
    return stencils.size();
  }

  @Override
  public void apply(int component, Volume x, int row, float[] out, int worker) {
    Stencil stencil = stencils.get(component);
    float[][] work = scratch.of(worker);
    Rows.combine(
        out,
        stencil.weight(0),
        tap(x, row, stencil.offset(0), 1, work[0]),
        stencil.weight(1),
        tap(x, row, stencil.offset(1), 1, work[1]));
    addTaps(stencil, 2, x, row, 1, 1, out, work);
    restrict(component, row, out);
  }

  /** Sets a row of a component to zero where its difference would leave the extent. */
  private void restrict(int component, int row, float[] out) {
    if (domain.boundary == Boundary.PERIODIC) {
      return;
    }
    Stencil stencil = stencils.get(component);
    if (fits(stencil, 1, row % grid.ny) && fits(stencil, 2, row / grid.ny)) {
      Arrays.fill(out, 0, stencil.reach(0, -1), 0);
      Arrays.fill(out, domain.extent.nx - stencil.reach(0, 1), grid.nx, 0);
    } else {
      Arrays.fill(out, 0);
    }
  }

  @Override
  public void addAdjoint(Volume[] p, float scale, int row, float[] sum, int worker) {
    for (int c = 0; c < stencils.size(); c++) {
      addTaps(stencils.get(c), 0, p[c], row, -1, scale, sum, scratch.of(worker));
    }
  }

  private boolean fits(Stencil stencil, int axis, int position) {
    return position >= stencil.reach(axis, -1)
        && position < domain.extent.size(axis) - stencil.reach(axis, 1);
  }

  private void addTaps(
      Stencil stencil,
      int from,
      Volume v,
      int row,
      int sign,
      float scale,
      float[] sum,
      float[][] work) {
    for (int t = from; t < stencil.taps(); t += 2) {
      float[] first = tap(v, row, stencil.offset(t), sign, work[0]);
      if (t + 1 < stencil.taps()) {
        float[] second = tap(v, row, stencil.offset(t + 1), sign, work[1]);
        Rows.accumulate(
            sum, scale * stencil.weight(t), first, scale * stencil.weight(t + 1), second);
      } else {
        Rows.addScaled(sum, sum, scale * stencil.weight(t), first);
      }
    }
  }

  /**
   * Returns the row at an offset, wrapped. Along x that is a copy, so that loops keep one index.
   */
  private float[] tap(Volume v, int row, int[] offset, int sign, float[] work) {
    int z = row / grid.ny;
    int y = row - z * grid.ny;
    float[] source =
        v.row(wrap(y + sign * offset[1], grid.ny), wrap(z + sign * offset[2], grid.nz));
    if (offset[0] == 0) {
      return source;
    }
    Rows.rotate(work, source, sign * offset[0]);
    return work;
  }

  private static int wrap(int position, int length) {
    return position < 0 ? length - 1 : position == length ? 0 : position;
  }

  @Override
  public double normSquared() {
    return order == 1 ? laplacianNorm : laplacianNorm * laplacianNorm;
  }

  @Override
  public int order() {
    return order;
  }
}
