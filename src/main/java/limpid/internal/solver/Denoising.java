package limpid.internal.solver;

import limpid.internal.grid.Rows;
import limpid.internal.grid.Scratch;
import limpid.internal.grid.Volume;

/** The prox of the data term as a function of the image itself, where there is no blur. */
final class Denoising {
  private final Problem problem;
  private final Scratch scratch;

  Denoising(Problem problem) {
    this.problem = problem;
    scratch = new Scratch(problem.workers, 1, problem.grid.nx);
  }

  /**
   * Replaces x by the prox of {@code step lambda} times the term, with lambda from the weighting.
   */
  void prox(Volume x, double step) {
    problem.weighting.fit(x, step);
    float mu = (float) (step * problem.weighting.lambda());
    problem.workers.forEach(
        x.rows.length,
        (r, worker) -> {
          float[] excess = scratch.of(worker)[0];
          problem.fidelity.excess(excess, x.rows[r], mu, r);
          Rows.subtract(x.rows[r], x.rows[r], excess);
        });
  }
}
