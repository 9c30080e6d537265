package limpid.internal.solver;

/** When to stop: at a small residual, or after the most iterations. */
public final class Stopping {
  public final int iterations;
  public final double tolerance;

  /** With a tolerance of 0, all iterations run. */
  public Stopping(int iterations, double tolerance) {
    this.iterations = iterations;
    this.tolerance = tolerance;
  }

  boolean isMet(Status status) {
    return tolerance > 0 && status.largestResidual() <= Math.max(tolerance, status.precision);
  }

  /** Guesses the share that is done: residuals fall about as a power of the iterations. */
  double fractionDone(int iteration, Status status) {
    double byResidual = tolerance > 0 ? Math.pow(tolerance / status.largestResidual(), 0.8) : 0;
    return Math.min(1, Math.max((double) iteration / iterations, byResidual));
  }
}
