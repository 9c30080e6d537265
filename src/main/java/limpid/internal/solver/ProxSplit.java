package limpid.internal.solver;

import limpid.internal.grid.Rows;
import limpid.internal.grid.Scratch;
import limpid.internal.grid.Volume;
import limpid.internal.term.Fidelity;

/**
 * The step of Algorithm I: {@code a = H x + q_1}, lambda_k, {@code y_1 = prox(a)}, {@code q_1 = a -
 * y_1}.
 */
final class ProxSplit implements DataSplit {
  private final Problem problem;
  private final Scratch scratch;

  ProxSplit(Problem problem) {
    this.problem = problem;
    scratch = new Scratch(problem.workers, 1, problem.grid.nx);
  }

  @Override
  public double ascend(Volume dual, Volume blurred, float gamma, float relaxation) {
    Fidelity fidelity = problem.fidelity;
    problem.workers.forEach(
        dual.rows.length,
        (r, worker) -> {
          if (fidelity.data.has(r)) {
            predict(blurred.rows[r], dual.rows[r], 1 / gamma, fidelity.background);
          }
        });
    problem.weighting.fit(blurred, 1 / gamma);
    float mu = (float) (problem.weighting.lambda() / gamma);
    double moved =
        problem.workers.sum(
            dual.rows.length,
            (r, worker) -> {
              if (!fidelity.data.has(r)) {
                return 0;
              }
              float[] work = scratch.of(worker)[0];
              fidelity.excess(work, blurred.rows[r], mu, r);
              relax(dual.rows[r], work, gamma, relaxation);
              return Rows.sum(work);
            });
    return moved / gamma;
  }

  private static void predict(float[] a, float[] dual, float inverseGamma, float background) {
    for (int i = 0; i < a.length; i++) {
      a[i] += inverseGamma * dual[i] + background;
    }
  }

  /** Moves p towards {@code scale target}, and leaves the squared distances in the target. */
  static void relax(float[] p, float[] target, float scale, float relaxation) {
    for (int i = 0; i < p.length; i++) {
      float change = scale * target[i] - p[i];
      p[i] += relaxation * change;
      target[i] = change * change;
    }
  }
}
