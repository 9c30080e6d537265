package limpid.internal.solver;

import limpid.internal.grid.Volume;
import limpid.internal.term.AnscombeSquares;
import limpid.internal.term.Epigraph;
import limpid.internal.term.Observation;

/**
 * The Anscombe constraint as in Algorithm 1 of Harizanov, Pesquet and Steidl (2013): each voxel has
 * a bound zeta on its own term, and the bounds sum to at most tau. The multiplier of that
 * half-space is the equivalent lambda.
 */
final class EpigraphSplit implements DataSplit {
  private final Problem problem;
  private final Observation data;
  private final Weighting.Fixed lambda;
  private final double tau;
  private final double weight;
  private final double largestLambda;
  private final Volume zeta;
  private final Volume zetaDual;
  private final double[][] points;

  /** A tau of NaN leaves lambda as it is. */
  EpigraphSplit(Problem problem, Weighting.Fixed lambda, double tau, double weight) {
    this.problem = problem;
    this.lambda = lambda;
    this.tau = tau;
    this.weight = weight;
    largestLambda = Discrepancy.MOST * lambda.lambda();
    data = problem.fidelity.data;
    zeta = new Volume(problem.grid);
    zetaDual = new Volume(problem.grid);
    points = new double[problem.workers.threads()][2];
  }

  @Override
  public double ascend(Volume dual, Volume blurred, float gamma, float relaxation) {
    double zetaGamma = gamma * weight;
    double multiplier = lambda.lambda();
    if (!Double.isNaN(tau)) {
      // Step 2: the projection onto the half-space takes the same amount from every zeta.
      double excess = data.sumOver(zeta) - data.sumOver(zetaDual) / zetaGamma - tau;
      multiplier = Math.max(0, zetaGamma * excess / data.statistics().getCount());
      if (multiplier > largestLambda) {
        throw new Discrepancy.Unreachable();
      }
      if (multiplier > 0) {
        lambda.set(multiplier);
      }
    }
    double pull = multiplier;
    return problem.workers.sum(
        dual.rows.length,
        (r, w) ->
            data.has(r)
                ? ascendRow(dual.rows[r], blurred.rows[r], gamma, relaxation, pull, r, w)
                : 0);
  }

  private double ascendRow(
      float[] dual,
      float[] blurred,
      float gamma,
      float relaxation,
      double pull,
      int r,
      int worker) {
    double zetaGamma = gamma * weight;
    double[] point = points[worker];
    double energy = 0;
    for (int i = 0; i < dual.length; i++) {
      if (data.mask(r)[i] == 0) {
        continue;
      }
      double move = (zetaDual.rows[r][i] + pull) / zetaGamma;
      double s = blurred[i] + problem.fidelity.background + AnscombeSquares.SHIFT;
      double eta = zeta.rows[r][i] - 2 * move;
      Epigraph.project(
          AnscombeSquares.transform(data.values(r)[i]),
          weight,
          s + (double) dual[i] / gamma,
          eta + zetaDual.rows[r][i] / zetaGamma,
          point);
      double gap = s - point[0];
      double zetaGap = eta - point[1];
      zeta.rows[r][i] -= (float) (relaxation * move);
      dual[i] += (float) (relaxation * gap * gamma);
      zetaDual.rows[r][i] += (float) (relaxation * zetaGap * zetaGamma);
      energy += gamma * gap * gap + zetaGamma * (zetaGap * zetaGap + move * move);
    }
    return energy;
  }
}
