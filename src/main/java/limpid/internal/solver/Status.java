package limpid.internal.solver;

/** What a method reports of one iteration. A figure that it does not have is NaN. */
public final class Status {
  final double lambda;
  final double step;
  final double residual;
  final double dualResidual;
  final double precision;

  /**
   * Records an iteration.
   *
   * @param precision the residual that rounding alone causes, which no tolerance can undercut
   */
  public Status(
      double lambda, double step, double residual, double dualResidual, double precision) {
    this.lambda = lambda;
    this.step = step;
    this.residual = residual;
    this.dualResidual = dualResidual;
    this.precision = precision;
  }

  /** Returns the larger of the residuals. */
  double largestResidual() {
    return dualResidual > residual ? dualResidual : residual;
  }
}
