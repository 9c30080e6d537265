package limpid.internal.term;

import limpid.internal.grid.Rows;

/**
 * The Gamma likelihood {@code b / t + log(t / b) - 1} (Steidl and Teuber 2009, equation 7). It is
 * not convex above t = 2 b, so the prox is a stationary point, sought from a.
 */
public final class AubertAujol extends NewtonTerm {
  private static final double DARK = 50;

  @Override
  double value(double b, double t) {
    double ratio = best(b) / t;
    return ratio - Math.log(ratio) - 1;
  }

  @Override
  double slope(double b, double t) {
    return (t - best(b)) / (t * t);
  }

  @Override
  double bend(double b, double t) {
    return (2 * best(b) - t) / (t * t * t);
  }

  /** Masked voxels have b = 0. */
  @Override
  double best(double b) {
    return b > Rows.TINY ? b : 1;
  }

  @Override
  double least(double b) {
    return 1e-6 * best(b);
  }

  @Override
  double scale(double t) {
    return t;
  }

  @Override
  public double curvature(double level, double noise) {
    // The steps must also hold the dark voxels, where the term bends most, and the wrong way.
    return DARK / (level * level);
  }

  @Override
  public int degree() {
    return 0;
  }

  @Override
  public boolean isNonNegative() {
    return true;
  }
}
