package limpid.internal.prior;

import java.util.Arrays;
import limpid.Boundary;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.operator.Domain;

/**
 * One thread's row of the gradient g and the Hessian A, and the way back. All differences are
 * central, so a flip commutes with them. One that would leave the extent has the weight 0.
 */
final class DerivativeRow {
  static final int X = 0;
  static final int Y = 1;
  static final int Z = 2;

  /** The order of a symmetric matrix's entries. Those of a plane come first. */
  static final int XX = 0;

  static final int YX = 1;
  static final int YY = 2;
  static final int ZX = 3;
  static final int ZY = 4;
  static final int ZZ = 5;

  /** Where the Hessian's entries start among the nine derivatives. */
  private static final int A = 3;

  final float[][] derivatives;
  final float[] spare;
  private final Shape grid;
  private final Shape extent;
  private final boolean wraps;
  private final boolean stack;
  private final float[] weights = new float[3];
  private final float[] slope = new float[3];
  private final float[] second = new float[3];
  private final float[][] weighted;
  private final float[] form;
  private final float[] ahead;
  private final float[] zeros;

  DerivativeRow(Domain domain) {
    grid = domain.grid;
    extent = domain.extent;
    wraps = domain.boundary == Boundary.PERIODIC;
    stack = grid.nz > 1;
    for (int axis = 0; axis < 3; axis++) {
      weights[axis] = (float) domain.axisWeights()[axis];
    }
    derivatives = new float[9][grid.nx];
    weighted = new float[9][grid.nx];
    spare = new float[grid.nx];
    form = new float[grid.nx];
    ahead = new float[grid.nx];
    zeros = new float[grid.nx];
  }

  /** Computes the nine derivatives. Those along z stay 0 in a plane. */
  void differentiate(Volume u, int row) {
    int y = row % grid.ny;
    int z = row / grid.ny;
    findWeights(Y, y);
    findWeights(Z, z);
    float[][] d = derivatives;
    float[] centre = u.rows[row];
    Rows.rotate(spare, centre, -1);
    Rows.rotate(ahead, centre, 1);
    Rows.combine(d[X], 0.5f, ahead, -0.5f, spare);
    bend(d[A + XX], 1, spare, centre, ahead);
    Rows.combine(d[Y], slope[Y], at(u, y + 1, z), -slope[Y], at(u, y - 1, z));
    bend(d[A + YY], second[Y], at(u, y - 1, z), centre, at(u, y + 1, z));
    alongX(d[A + YX], d[Y]);
    if (stack) {
      Rows.combine(d[Z], slope[Z], at(u, y, z + 1), -slope[Z], at(u, y, z - 1));
      bend(d[A + ZZ], second[Z], at(u, y, z - 1), centre, at(u, y, z + 1));
      alongX(d[A + ZX], d[Z]);
      float both = slope[Y] * slope[Z];
      Rows.combine(d[A + ZY], both, at(u, y + 1, z + 1), -both, at(u, y + 1, z - 1));
      Rows.accumulate(d[A + ZY], both, at(u, y - 1, z - 1), -both, at(u, y - 1, z + 1));
    }
    restrict(d, y, z);
  }

  /** Writes the entry of {@code g g^T + A A} for two axes, after {@link #differentiate}. */
  void structure(float[] out, int a, int b) {
    Rows.multiply(out, derivatives[a], derivatives[b]);
    for (int c = X; c <= (stack ? Z : Y); c++) {
      Rows.addProduct(out, derivatives[A + entry(a, c)], derivatives[A + entry(b, c)]);
    }
  }

  /** Returns the place of a symmetric matrix's entry. */
  static int entry(int a, int b) {
    return a >= b ? a * (a + 1) / 2 + b : entry(b, a);
  }

  /**
   * Returns c D g, and the derivative of {@code tr(A D A) / 2} by each entry of A. Without a
   * steering, c and D are 1.
   */
  float[][] weigh(Steering steering, int row) {
    float[][] d = derivatives;
    float[][] w = weighted;
    if (steering == null) {
      for (int c = 0; c < 9; c++) {
        boolean mixed = c == A + YX || c == A + ZX || c == A + ZY;
        Rows.scale(w[c], mixed ? 2 : 1, d[c]);
      }
      return w;
    }
    Volume[] matrix = steering.entries;
    float[] xx = matrix[XX].rows[row];
    float[] yx = matrix[YX].rows[row];
    float[] yy = matrix[YY].rows[row];
    float[] zx = stack ? matrix[ZX].rows[row] : zeros;
    float[] zy = stack ? matrix[ZY].rows[row] : zeros;
    Rows.products(w[X], xx, d[X], yx, d[Y], zx, d[Z]);
    Rows.products(w[Y], yx, d[X], yy, d[Y], zy, d[Z]);
    Rows.products(w[A + XX], xx, d[A + XX], yx, d[A + YX], zx, d[A + ZX]);
    Rows.products(w[A + YY], yx, d[A + YX], yy, d[A + YY], zy, d[A + ZY]);
    mixed(w[A + YX], xx, yy, d[A + YX], yx, d[A + XX], d[A + YY]);
    if (stack) {
      float[] zz = matrix[ZZ].rows[row];
      Rows.products(w[Z], zx, d[X], zy, d[Y], zz, d[Z]);
      Rows.products(w[A + ZZ], zx, d[A + ZX], zy, d[A + ZY], zz, d[A + ZZ]);
      mixed(w[A + ZX], xx, zz, d[A + ZX], zx, d[A + XX], d[A + ZZ]);
      mixed(w[A + ZY], yy, zz, d[A + ZY], zy, d[A + YY], d[A + ZZ]);
      addProducts(w[A + YX], zx, d[A + ZY], zy, d[A + ZX]);
      addProducts(w[A + ZX], yx, d[A + ZY], zy, d[A + YX]);
      addProducts(w[A + ZY], yx, d[A + ZX], zx, d[A + YX]);
    }
    for (int axis = X; axis <= (stack ? Z : Y); axis++) {
      Rows.scale(w[axis], steering.slopeWeight, w[axis]);
    }
    return w;
  }

  /** Returns {@code tr(A D A) + c g^T D g}, from what {@link #weigh} gave. */
  float[] quadraticForm(float[][] w) {
    float[][] d = derivatives;
    Rows.products(form, d[X], w[X], d[Y], w[Y], d[Z], w[Z]);
    for (int c = A; c < (stack ? 9 : A + ZY); c += 2) {
      addProducts(form, d[c], w[c], d[c + 1], w[c + 1]);
    }
    return form;
  }

  /** Adds the adjoint of this row's derivatives, applied to {@code scale p}; overwrites p. */
  void addAdjoint(Volume sum, float[][] p, float[] scale, int row) {
    int y = row % grid.ny;
    int z = row / grid.ny;
    for (int c = 0; c < 9; c++) {
      if (stack || (c != Z && c < A + ZX)) {
        Rows.multiply(p[c], p[c], scale);
      }
    }
    restrict(p, y, z);
    float[] centre = sum.rows[row];
    Rows.rotate(spare, p[A + XX], 1);
    Rows.accumulate(centre, -2, p[A + XX], 1, spare);
    Rows.rotate(spare, p[A + XX], -1);
    Rows.add(centre, centre, spare);
    addAdjointAlongX(centre, p[X]);
    addAdjointAlongX(p[Y], p[A + YX]);
    if (stack) {
      addAdjointAlongX(p[Z], p[A + ZX]);
      float both = slope[Y] * slope[Z];
      for (int side = -1; side <= 1; side += 2) {
        addScaled(at(sum, y + side, z + side), both, p[A + ZY]);
        addScaled(at(sum, y + side, z - side), -both, p[A + ZY]);
      }
      spread(at(sum, y, z - 1), centre, at(sum, y, z + 1), Z, p[Z], p[A + ZZ]);
    }
    spread(at(sum, y - 1, z), centre, at(sum, y + 1, z), Y, p[Y], p[A + YY]);
  }

  private void spread(
      float[] before, float[] centre, float[] after, int axis, float[] rise, float[] bend) {
    Rows.accumulate(before, -slope[axis], rise, second[axis], bend);
    addScaled(centre, -2 * second[axis], bend);
    Rows.accumulate(after, slope[axis], rise, second[axis], bend);
  }

  private void findWeights(int axis, int position) {
    int size = extent.size(axis);
    boolean isInside = size > 1 && (wraps || (position > 0 && position + 1 < size));
    slope[axis] = isInside ? weights[axis] / 2 : 0;
    second[axis] = isInside ? weights[axis] * weights[axis] : 0;
  }

  /** Clears what lies outside the extent, and the differences along x that would leave it. */
  private void restrict(float[][] rows, int y, int z) {
    if (wraps) {
      return;
    }
    boolean outside = y >= extent.ny || z >= extent.nz;
    for (int c = 0; c < 9; c++) {
      boolean usesX = c == X || c == A + XX || c == A + YX || c == A + ZX;
      Arrays.fill(rows[c], outside ? 0 : extent.nx - (usesX ? 1 : 0), grid.nx, 0);
      if (usesX) {
        rows[c][0] = 0;
      }
    }
  }

  private float[] at(Volume volume, int y, int z) {
    return volume.row(
        y < 0 ? grid.ny - 1 : y == grid.ny ? 0 : y, z < 0 ? grid.nz - 1 : z == grid.nz ? 0 : z);
  }

  private void alongX(float[] out, float[] row) {
    Rows.rotate(out, row, 1);
    Rows.rotate(spare, row, -1);
    Rows.combine(out, 0.5f, out, -0.5f, spare);
  }

  private void addAdjointAlongX(float[] sum, float[] p) {
    Rows.rotate(spare, p, -1);
    Rows.rotate(ahead, p, 1);
    Rows.accumulate(sum, 0.5f, spare, -0.5f, ahead);
  }

  private static void addScaled(float[] sum, float c, float[] row) {
    Rows.addScaled(sum, sum, c, row);
  }

  private static void bend(float[] out, float c, float[] before, float[] centre, float[] after) {
    for (int i = 0; i < out.length; i++) {
      out[i] = c * (before[i] - centre[i] + (after[i] - centre[i]));
    }
  }

  /** out = (a + b) x + c (y + z). */
  private static void mixed(
      float[] out, float[] a, float[] b, float[] x, float[] c, float[] y, float[] z) {
    for (int i = 0; i < out.length; i++) {
      out[i] = (a[i] + b[i]) * x[i] + c[i] * (y[i] + z[i]);
    }
  }

  private static void addProducts(float[] out, float[] a, float[] x, float[] b, float[] y) {
    for (int i = 0; i < out.length; i++) {
      out[i] += a[i] * x[i] + b[i] * y[i];
    }
  }
}
