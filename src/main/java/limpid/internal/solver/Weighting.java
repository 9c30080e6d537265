package limpid.internal.solver;

import limpid.internal.grid.Volume;

/** Where lambda comes from: a fixed value, or a bound on the data term. */
public interface Weighting {
  /** Returns the current lambda, above 0. */
  double lambda();

  /** Tells whether lambda follows from a bound on the data term. */
  boolean isConstrained();

  /** Sets lambda for the prox of {@code step lambda} times the data term at the prediction a. */
  void fit(Volume a, double step);

  /** A lambda that changes only when it is set. */
  final class Fixed implements Weighting {
    private double lambda;

    /** Starts at that value. */
    public Fixed(double lambda) {
      this.lambda = lambda;
    }

    /** Changes lambda between runs; a method then goes on from where it stands. */
    public void set(double value) {
      lambda = value;
    }

    @Override
    public double lambda() {
      return lambda;
    }

    @Override
    public boolean isConstrained() {
      return false;
    }

    @Override
    public void fit(Volume a, double step) {}
  }
}
