package limpid.internal.model;

import java.util.function.DoubleUnaryOperator;

/**
 * How pixel values become the numbers that a solver works on: first the paper's variable (photons,
 * intensity, a logarithm), then a division that keeps single precision safe at any scale.
 */
public final class Units {
  private final DoubleUnaryOperator toVariable;
  private final DoubleUnaryOperator toPixel;

  /** The paper's variable per solver unit. Options and figures are in the paper's units. */
  public final double unit;

  /** Pixel units per solver unit, for differences; NaN where the map is not linear. */
  public final double slope;

  public Units(
      DoubleUnaryOperator toVariable, DoubleUnaryOperator toPixel, double unit, double slope) {
    this.toVariable = toVariable;
    this.toPixel = toPixel;
    this.unit = unit;
    this.slope = slope;
  }

  /** Returns units in which {@code zero} is 0 and {@code zero + unit} is 1. */
  public static Units linear(double zero, double unit) {
    return new Units(pixel -> pixel - zero, value -> value + zero, unit, unit);
  }

  public double toSolver(double pixel) {
    return toVariable.applyAsDouble(pixel) / unit;
  }

  public double toPixel(double value) {
    return toPixel.applyAsDouble(value * unit);
  }
}
