package limpid.internal.term;

import java.util.stream.DoubleStream;

/**
 * The Gamma likelihood in the logarithms t and b of image and data: {@code exp(b - t) + t - b - 1}
 * (Steidl and Teuber 2009, equation 10).
 */
public final class ShiOsher extends NewtonTerm {
  @Override
  double value(double b, double t) {
    return Math.exp(b - t) + t - b - 1;
  }

  @Override
  double slope(double b, double t) {
    return 1 - Math.exp(b - t);
  }

  @Override
  double bend(double b, double t) {
    return Math.exp(b - t);
  }

  @Override
  double least(double b) {
    return b - 30;
  }

  @Override
  double scale(double t) {
    return 1;
  }

  @Override
  public double curvature(double level, double noise) {
    return 1;
  }

  @Override
  public double bestConstant(DoubleStream b) {
    return Math.log(b.map(Math::exp).average().orElse(1));
  }

  @Override
  public int degree() {
    return 0;
  }

  @Override
  public boolean isNonNegative() {
    return false;
  }
}
