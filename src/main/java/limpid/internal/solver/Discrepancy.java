package limpid.internal.solver;

import java.util.function.DoubleUnaryOperator;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Scratch;
import limpid.internal.grid.Tally;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.term.DataTerm;
import limpid.internal.term.Fidelity;

/**
 * The inner Newton solve of Teuber, Steidl and Chan (2013), Lemma 2.2: the lambda at which the data
 * term of the prox equals tau. It works in log lambda from the last lambda, so that one evaluation
 * an iteration is usual.
 */
public final class Discrepancy implements Weighting {
  /** Lambda has outgrown all that noise explains: tau is below the least data term, tau_0. */
  public static final class Unreachable extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  /** Lambda stays within these factors of its guess. At the lower end it counts as 0. */
  private static final double LEAST = 1e-5;

  static final double MOST = 1e4;
  private static final double LONGEST_STEP = 2;

  /** A step this short leaves an error near its square, which the next iteration takes up. */
  private static final double SHORT_STEP = 0.1;

  private static final int MOST_STEPS = 30;
  private static final int TAU_INTERVAL = 16;

  private final Fidelity fidelity;
  private final Workers workers;
  private final Scratch scratch;
  private final Tally declines;
  private final Tally expectations;
  private final double guess;
  private DoubleUnaryOperator expectation;
  private double tau;
  private double lambda;
  private int fits;

  /**
   * Bounds the data term by tau.
   *
   * @param guess the order of magnitude of lambda
   */
  public Discrepancy(Fidelity fidelity, double tau, double guess, Workers workers) {
    this.fidelity = fidelity;
    this.tau = tau;
    this.guess = guess;
    this.workers = workers;
    lambda = guess;
    scratch = new Scratch(workers, DataTerm.WORK_ROWS + 2, fidelity.data.domain.grid.nx);
    declines = new Tally(fidelity.data.domain.grid.rows());
    expectations = new Tally(fidelity.data.domain.grid.rows());
  }

  /** Makes tau follow the fit, as the sum of a function of each fitted value. */
  public void follow(DoubleUnaryOperator expectedTerm) {
    expectation = expectedTerm;
  }

  /** Returns the current bound. */
  public double tau() {
    return tau;
  }

  /** Tells whether the bound holds with no weight on the data at all. */
  public boolean isSlack() {
    return lambda <= LEAST * guess;
  }

  @Override
  public double lambda() {
    return lambda;
  }

  @Override
  public boolean isConstrained() {
    return true;
  }

  @Override
  public void fit(Volume a, double step) {
    fits++;
    boolean renewTau = expectation != null && (fits % TAU_INTERVAL == 0 || fits == 4 || fits == 8);
    double low = 0;
    double high = Double.POSITIVE_INFINITY;
    for (int k = 0; k < MOST_STEPS; k++) {
      double mu = step * lambda;
      double value = evaluate(a, (float) mu, renewTau && k == 0);
      if (value > tau) {
        low = lambda;
      } else {
        high = lambda;
      }
      double newton = value > 0 ? Math.log(value / tau) * value / (mu * declines.total()) : -1e9;
      double next = lambda * Math.exp(Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, newton)));
      lambda = next >= low && next <= high ? next : Math.sqrt(low * high);
      lambda = Math.max(LEAST * guess, lambda);
      if (Math.abs(newton) < SHORT_STEP || isSlack() || Double.isNaN(lambda)) {
        break;
      }
    }
    if (lambda > MOST * guess) {
      throw new Unreachable();
    }
  }

  private double evaluate(Volume a, float mu, boolean renewTau) {
    double value =
        workers.sum(
            a.rows.length,
            (r, worker) -> fidelity.data.has(r) ? evaluateRow(a, mu, renewTau, r, worker) : 0);
    if (renewTau) {
      tau = expectations.total();
    }
    return value;
  }

  private double evaluateRow(Volume a, float mu, boolean renewTau, int row, int worker) {
    float[][] work = scratch.of(worker);
    float[] t = work[DataTerm.WORK_ROWS];
    float[] out = work[DataTerm.WORK_ROWS + 1];
    float[] b = fidelity.data.values(row);
    float[] mask = fidelity.data.mask(row);
    fidelity.term.prox(t, b, a.rows[row], mu);
    if (renewTau) {
      for (int i = 0; i < out.length; i++) {
        out[i] = (float) expectation.applyAsDouble(t[i]);
      }
      expectations.set(row, Rows.dot(out, mask, out));
    }
    fidelity.term.decline(out, b, a.rows[row], t, mu);
    declines.set(row, Rows.dot(out, mask, out));
    fidelity.term.values(out, b, t, work);
    return Rows.dot(out, mask, out);
  }
}
