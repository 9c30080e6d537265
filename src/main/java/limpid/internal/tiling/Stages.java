package limpid.internal.tiling;

import limpid.Iteration;
import limpid.Progress;
import limpid.internal.solver.Staged;

/** Shows several runs of a model as one run: iterations count on, and the fraction done grows. */
public final class Stages {
  private final Progress whole;
  private final long count;
  private long begun;
  private int iterations;

  /** Takes the number of runs. */
  public Stages(Progress whole, long count) {
    this.whole = whole;
    this.count = count;
  }

  /** Returns the progress for the next run. */
  public Progress next() {
    long before = begun++;
    return new Progress() {
      @Override
      public void iterated(Iteration iteration) {
        double done = (before + iteration.fractionDone()) / count;
        whole.iterated(new Renumbered(iteration, ++iterations, done));
      }

      @Override
      public boolean isCancelled() {
        return whole.isCancelled();
      }
    };
  }

  /** Returns a progress that shows nothing, and is cancelled with another. */
  public static Progress silent(Progress whole) {
    return new Progress() {
      @Override
      public void iterated(Iteration iteration) {}

      @Override
      public boolean isCancelled() {
        return whole.isCancelled();
      }
    };
  }

  /** Returns an iteration with its number and its share in a longer run. */
  public static Iteration renumbered(Iteration iteration, int number, double fractionDone) {
    return new Renumbered(iteration, number, fractionDone);
  }

  private static final class Renumbered implements Staged {
    private final Iteration iteration;
    private final int number;
    private final double fractionDone;

    Renumbered(Iteration iteration, int number, double fractionDone) {
      this.iteration = iteration;
      this.number = number;
      this.fractionDone = fractionDone;
    }

    @Override
    public String stage() {
      return Staged.stageOf(iteration);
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
      return iteration.lambda();
    }

    @Override
    public double step() {
      return iteration.step();
    }

    @Override
    public double residual() {
      return iteration.residual();
    }

    @Override
    public double dualResidual() {
      return iteration.dualResidual();
    }

    @Override
    public double estimatedError() {
      return iteration.estimatedError();
    }
  }
}
