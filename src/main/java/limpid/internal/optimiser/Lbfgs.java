package limpid.internal.optimiser;

import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;

/** Preconditioned L-BFGS with a backtracking line search. */
public final class Lbfgs {

  private static final double SUFFICIENT_DECREASE = 1e-4;
  private static final int MOST_TRIALS = 10;

  private final Cost cost;
  private final Volume x;
  private final Volume gradient;
  private final Volume descent;
  private final SecantPair pair;
  private final LocalGains gains;
  private double value;
  private double step;
  private boolean isStarted;

  /** Works on x in place, with two more volumes of its size. */
  public Lbfgs(Cost cost, Volume x, Volume gradient, Volume descent, Workers workers) {
    this.cost = cost;
    this.x = x;
    this.gradient = gradient;
    this.descent = descent;
    pair = new SecantPair(gradient, descent, workers);
    gains = new LocalGains(x.shape, cost.wanted());
  }

  /** Forgets the past. Call it after changing the cost or any of the three volumes. */
  public void restart() {
    isStarted = false;
  }

  /** Returns the cost after the last iteration. */
  public double value() {
    return value;
  }

  /** Takes a step, and returns the residual of {@link LocalGains}. */
  public double iterate() {
    if (!isStarted) {
      value = cost.evaluateAnew(gradient, x);
      cost.precondition(descent, gradient);
      pair.forget();
      gains.forget();
      isStarted = true;
    } else {
      // Not at the end of the last step, where the solve may have ended.
      cost.precondition(descent, gradient);
      pair.remember(step);
    }
    step = search(pair.advance(x, gains));
    return Double.isFinite(value) ? gains.residual(step, cost.scale()) : value;
  }

  /** Shortens the move just made until it meets Armijo's rule; returns the share that is left. */
  private double search(double slope) {
    double left = 1;
    for (int k = 1; ; k++) {
      double trial = cost.evaluate(gradient, x);
      if (left == 0 || trial <= value + SUFFICIENT_DECREASE * left * Math.min(0, slope)) {
        value = trial;
        return left;
      }
      double parabola = -slope * left / (2 * (trial - value - slope * left));
      double share = k == MOST_TRIALS || slope >= 0 ? 0 : parabola > 0.1 ? parabola : 0.1;
      pair.shorten(x, share);
      left *= share;
    }
  }
}
