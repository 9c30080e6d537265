package limpid.internal.term;

/**
 * The projection onto the epigraph of {@code phi(s) = (2 sqrt s - z)^2} (Harizanov, Pesquet and
 * Steidl 2013, Propositions 1 and 2), in the distance {@code ds^2 + weight dzeta^2}. The paper has
 * weight 1.
 */
public final class Epigraph {
  private static final int MOST_STEPS = 100;
  private static final double CLOSE = 1e-9;

  private Epigraph() {}

  /** Writes the point of the epigraph that is nearest to (x, zeta). */
  public static void project(double z, double weight, double x, double zeta, double[] point) {
    double t = 2 * Math.sqrt(Math.max(x, 0)) - z;
    if (t * t <= zeta) {
      point[0] = Math.max(x, 0);
      point[1] = zeta;
      return;
    }
    // The root of this cubic lies between 0 and the start.
    double cubic = 1 + 16 * weight;
    double linear = 3 * z * z - 16 * weight * zeta - 4 * x;
    double constant = z * (z * z - 4 * x);
    double low = Math.min(t, 0);
    double high = Math.max(t, 0);
    for (int step = 0; step < MOST_STEPS; step++) {
      double value = ((cubic * t + 3 * z) * t + linear) * t + constant;
      if (value > 0) {
        high = t;
      } else {
        low = t;
      }
      double next = t - value / ((3 * cubic * t + 6 * z) * t + linear);
      next = next >= low && next <= high ? next : 0.5 * (low + high);
      boolean close = Math.abs(next - t) <= CLOSE * z;
      t = next;
      if (close) {
        break;
      }
    }
    point[0] = 0.25 * (t + z) * (t + z);
    point[1] = t * t;
  }
}
