package limpid.internal.term;

import limpid.internal.grid.Rows;

/** Least squares: {@code factor (t - b)^2}. */
public final class Squares implements DataTerm {
  private final float factor;

  /** Takes 1 or 1 / 2, as the paper at hand does. */
  public Squares(double factor) {
    this.factor = (float) factor;
  }

  @Override
  public void values(float[] out, float[] b, float[] t, float[][] work) {
    scaledSquares(out, b, t, factor);
  }

  @Override
  public void prox(float[] t, float[] b, float[] a, float mu) {
    float keep = 1 / (1 + 2 * factor * mu);
    Rows.subtract(t, a, b);
    Rows.addScaled(t, b, keep, t);
  }

  @Override
  public void decline(float[] out, float[] b, float[] a, float[] t, float mu) {
    scaledSquares(out, b, t, 4 * factor * factor / (1 + 2 * factor * mu));
  }

  private static void scaledSquares(float[] out, float[] b, float[] t, float scale) {
    for (int i = 0; i < out.length; i++) {
      float difference = t[i] - b[i];
      out[i] = scale * difference * difference;
    }
  }

  @Override
  public double curvature(double level, double noise) {
    return 2 * factor;
  }

  @Override
  public int degree() {
    return 2;
  }

  @Override
  public boolean isNonNegative() {
    return false;
  }
}
