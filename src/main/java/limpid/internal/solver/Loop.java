package limpid.internal.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import limpid.Iteration;
import limpid.LimpidException;
import limpid.Progress;

/** Runs methods, and owns progress, cancelling, stopping and the history of one restoration. */
public final class Loop {
  private final Progress progress;
  private final List<Iteration> history = new ArrayList<>();
  private double lambdaUnit = 1;
  private double stageStart;
  private double stageEnd = 1;
  private double fractionDone;
  private String stage = "";
  private double estimatedError = Double.NaN;

  /** Starts with an empty history. */
  public Loop(Progress progress) {
    this.progress = progress;
  }

  /** Makes the next runs fill the progress bar from where it stands up to {@code end}. */
  public void stageUntil(double end) {
    stageStart = fractionDone;
    stageEnd = end;
  }

  /** Names the stage of the next iterations, for people; empty for the solve itself. */
  public void showStage(String name) {
    stage = name;
  }

  /** Sets the estimated error that the next iterations show. */
  public void showError(double error) {
    estimatedError = error;
  }

  /** Makes the history show lambda times this factor, where the solver has units of its own. */
  public void showLambdaTimes(double factor) {
    lambdaUnit = factor;
  }

  /** Iterates until the rule says stop, and tells whether its tolerance was met. */
  public boolean run(Method method, Stopping stopping) {
    for (int k = 1; k <= stopping.iterations; k++) {
      checkCancelled();
      Status status = method.iterate();
      if (!Double.isFinite(status.residual)) {
        throw new LimpidException(
            "The solver diverged. Leave out any step sizes that you set, and check that the"
                + " other options suit the image's intensities.");
      }
      double share = stopping.fractionDone(k, status);
      fractionDone = Math.max(fractionDone, stageStart + share * (stageEnd - stageStart));
      Iteration iteration =
          new Entry(
              history.size() + 1,
              fractionDone,
              status,
              status.lambda * lambdaUnit,
              estimatedError,
              stage);
      history.add(iteration);
      progress.iterated(iteration);
      if (stopping.isMet(status)) {
        return true;
      }
    }
    return false;
  }

  /** Returns where the progress bar stands. */
  public double fractionDone() {
    return fractionDone;
  }

  /** Throws {@link CancellationException} if the user has cancelled. */
  public void checkCancelled() {
    if (progress.isCancelled() || Thread.currentThread().isInterrupted()) {
      throw new CancellationException("Cancelled.");
    }
  }

  /** Returns the iterations of all runs so far. */
  public List<Iteration> history() {
    return history;
  }

  private static final class Entry implements Staged {
    private final String stage;
    private final int number;
    private final double fractionDone;
    private final Status status;
    private final double lambda;
    private final double estimatedError;

    Entry(
        int number,
        double fractionDone,
        Status status,
        double lambda,
        double estimatedError,
        String stage) {
      this.stage = stage;
      this.lambda = lambda;
      this.number = number;
      this.fractionDone = fractionDone;
      this.status = status;
      this.estimatedError = estimatedError;
    }

    @Override
    public String stage() {
      return stage;
    }

    @Override
    public int number() {
      return number;
    }

    @Override
    public double fractionDone() {
      return fractionDone;
    }

    @Override
    public double lambda() {
      return lambda;
    }

    @Override
    public double step() {
      return status.step;
    }

    @Override
    public double residual() {
      return status.residual;
    }

    @Override
    public double dualResidual() {
      return status.dualResidual;
    }

    @Override
    public double estimatedError() {
      return estimatedError;
    }
  }
}
