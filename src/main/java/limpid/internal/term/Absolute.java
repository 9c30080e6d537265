package limpid.internal.term;

import java.util.stream.DoubleStream;
import limpid.internal.grid.Rows;

/** The absolute deviation {@code |t - b|}, which outliers do not drag along. */
public final class Absolute implements DataTerm {
  @Override
  public void values(float[] out, float[] b, float[] t, float[][] work) {
    Rows.subtract(out, t, b);
    Rows.absolute(out, out);
  }

  @Override
  public void prox(float[] t, float[] b, float[] a, float mu) {
    Rows.subtract(t, a, b);
    Rows.clamp(t, t, mu);
    Rows.subtract(t, a, t);
  }

  @Override
  public void decline(float[] out, float[] b, float[] a, float[] t, float mu) {
    for (int i = 0; i < out.length; i++) {
      out[i] = Math.abs(a[i] - b[i]) > mu ? 1 : 0;
    }
  }

  /** The kink, spread over the size of the residuals. */
  @Override
  public double curvature(double level, double noise) {
    return 1 / noise;
  }

  @Override
  public double bestConstant(DoubleStream b) {
    double[] sorted = b.sorted().toArray();
    return sorted[sorted.length / 2];
  }

  @Override
  public int degree() {
    return 1;
  }

  @Override
  public boolean isNonNegative() {
    return false;
  }
}
