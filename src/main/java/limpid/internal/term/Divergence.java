package limpid.internal.term;

import static limpid.internal.grid.Rows.TINY;

/** The I-divergence {@code b log(b / t) - b + t}, for b of 0 or more. */
public final class Divergence implements DataTerm {
  /**
   * {@code Math.log} does not vectorise, and the plain formula cancels for bright pixels. So this
   * uses D(b, t) = (sqrt b - sqrt t)^2 + 2 D(b, sqrt(b t)) twice, and then a series.
   */
  @Override
  public void values(float[] out, float[] b, float[] t, float[][] work) {
    float[] half = work[0];
    float[] quarter = work[1];
    geometricMean(half, b, t);
    geometricMean(quarter, b, half);
    series(out, b, quarter);
    doubleAndAddRoots(out, b, half, quarter);
    doubleAndAddRoots(out, b, t, half);
  }

  private static void geometricMean(float[] out, float[] b, float[] t) {
    for (int i = 0; i < out.length; i++) {
      out[i] = (float) Math.sqrt(b[i] * t[i]);
    }
  }

  /** With u = (b - t) / (b + t), D = (b - t) u + 2 b (atanh u - u); the tail by Pade. */
  private static void series(float[] out, float[] b, float[] t) {
    for (int i = 0; i < out.length; i++) {
      out[i] = (b[i] - t[i]) / (b[i] + t[i] + TINY);
    }
    for (int i = 0; i < out.length; i++) {
      float u = out[i];
      float v = u * u;
      float tail = (630 - 322 * v) / (945 + v * (225 * v - 1050));
      out[i] = u * (b[i] - t[i] + b[i] * v * tail);
    }
  }

  private static void doubleAndAddRoots(float[] out, float[] b, float[] t, float[] mean) {
    for (int i = 0; i < out.length; i++) {
      float difference = b[i] - t[i];
      out[i] = 2 * out[i] + difference * difference / (b[i] + t[i] + 2 * mean[i] + TINY);
    }
  }

  /** Teuber, Steidl and Chan (2013), equation 13, in a form that does not cancel for a below mu. */
  @Override
  public void prox(float[] t, float[] b, float[] a, float mu) {
    float twice = 2 * mu;
    for (int i = 0; i < t.length; i++) {
      float h = a[i] - mu;
      float size = Math.abs(h);
      float c = twice * b[i];
      t[i] = 0.5f * (h + size) + c / ((float) Math.sqrt(h * h + c + c) + size + TINY);
    }
  }

  /** Their equation 14, in which t times the root is {@code t^2 + mu b}. */
  @Override
  public void decline(float[] out, float[] b, float[] a, float[] t, float mu) {
    for (int i = 0; i < out.length; i++) {
      float difference = b[i] - t[i];
      out[i] = difference * difference / (t[i] * t[i] + mu * b[i] + TINY);
    }
  }

  /** Writes phi' = 1 - b / t. */
  public static void gradient(float[] out, float[] b, float[] t) {
    for (int i = 0; i < out.length; i++) {
      out[i] = 1 - b[i] / (Math.abs(t[i]) + TINY);
    }
  }

  @Override
  public double curvature(double level, double noise) {
    return 1 / level;
  }

  @Override
  public int degree() {
    return 1;
  }

  @Override
  public boolean isNonNegative() {
    return true;
  }
}
