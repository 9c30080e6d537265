package limpid.internal.term;

/** A smooth data term whose prox has no closed form: Newton's method finds it, within a bracket. */
abstract class NewtonTerm implements DataTerm {
  private static final int MOST_STEPS = 60;

  /** The step after one of this relative size is below single precision. */
  private static final double CLOSE = 1e-4;

  abstract double value(double b, double t);

  abstract double slope(double b, double t);

  abstract double bend(double b, double t);

  /** Returns the t at which phi is least. */
  double best(double b) {
    return b;
  }

  /** Returns the least t at which phi is evaluated. */
  abstract double least(double b);

  @Override
  public final void values(float[] out, float[] b, float[] t, float[][] work) {
    for (int i = 0; i < out.length; i++) {
      out[i] = (float) value(b[i], Math.max(t[i], least(b[i])));
    }
  }

  @Override
  public final void prox(float[] t, float[] b, float[] a, float mu) {
    for (int i = 0; i < t.length; i++) {
      t[i] = (float) prox(b[i], a[i], mu);
    }
  }

  private double prox(double b, double a, double mu) {
    double best = best(b);
    double low = Math.max(Math.min(a, best), least(b));
    double high = Math.max(a, best);
    double t = Math.max(a, low + 0.01 * (best - low));
    for (int step = 0; step < MOST_STEPS && low < high; step++) {
      double excess = t - a + mu * slope(b, t);
      if (excess > 0) {
        high = t;
      } else {
        low = t;
      }
      double next = t - excess / (1 + mu * bend(b, t));
      if (!(next >= low && next <= high)) {
        next = 0.5 * (low + high);
      } else if (Math.abs(next - t) <= CLOSE * scale(t)) {
        return next;
      }
      t = next;
    }
    return t;
  }

  /** Returns the distance from t over which phi'' changes. */
  abstract double scale(double t);

  @Override
  public final void decline(float[] out, float[] b, float[] a, float[] t, float mu) {
    for (int i = 0; i < out.length; i++) {
      double at = Math.max(t[i], least(b[i]));
      double slope = slope(b[i], at);
      out[i] = (float) (slope * slope / (1 + mu * Math.max(0, bend(b[i], at))));
    }
  }
}
