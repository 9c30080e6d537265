package limpid.internal.solver;

/** The penalty parameter, or dual step, of each split: H x, L x and x itself. */
final class Gammas {
  final float data;
  final float penalty;

  /** 0 where the constraint needs no split. */
  final float positivity;

  Gammas(double data, double penalty, double positivity) {
    this.data = (float) data;
    this.penalty = (float) penalty;
    this.positivity = (float) positivity;
  }

  /** Returns a bound on the norm of the sum of gamma A^T A over the splits. */
  double norm(Problem problem) {
    return data * problem.blur.normSquared()
        + penalty * problem.penalty.differences.normSquared()
        + positivity;
  }
}
