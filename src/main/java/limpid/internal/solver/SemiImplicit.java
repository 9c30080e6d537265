package limpid.internal.solver;

import limpid.internal.grid.Rows;
import limpid.internal.grid.Volume;
import limpid.internal.operator.Differences;
import limpid.internal.term.Observation;

/**
 * Splitting I of Steidl and Teuber (2009), for denoising with the I-divergence: ADMM with one
 * semi-implicit step (their equation 31) an iteration. Divided by w, that step is the symmetric
 * system {@code (lambda c / w + gamma L^T L) move = gradient}, solved by conjugate gradients.
 *
 * <p>Their tau is chosen voxel by voxel: {@code c = max(1, f / w)} meets their bound (34).
 */
public final class SemiImplicit implements Method {
  private static final int MOST_INNER_STEPS = 12;
  private static final double INNER_TOLERANCE = 0.05;

  /** A voxel keeps at least this share of its value in a step, and so stays positive. */
  private static final float KEPT = 0.1f;

  private final Problem problem;
  private final StepSizes given;
  private final Scales scales;
  private final float floor;
  private final Volume image;
  private final Volume[] dual;
  private final Volume[] differences;
  private final Volume lastAdjoint;
  private final Volume diagonal;
  private final ConjugateGradient solver;

  /** Starts at the data. */
  public SemiImplicit(Problem problem, StepSizes given) {
    this.problem = problem;
    this.given = given;
    floor = (float) (1e-7 * problem.fidelity.data.statistics().getAverage());
    image = problem.start().map(value -> Math.max(value, floor));
    scales = new Scales(problem, image);
    dual = problem.penalty.newDual();
    differences = problem.penalty.newDual();
    lastAdjoint = new Volume(problem.grid);
    diagonal = new Volume(problem.grid);
    solver = new ConjugateGradient(problem.grid, problem.workers);
  }

  @Override
  public Status iterate() {
    double lambda = problem.weighting.lambda();
    float gamma = (float) given.dual(1, 1 / scales.roughness());
    double dualMove = problem.penalty.ascend(dual, dual, image, gamma) / gamma;
    // The gradient is lambda (1 - f / w) + L^T (2 p - previous p).
    Volume gradient = solver.rightHandSide();
    problem.divergenceGradient(gradient, image);
    problem.workers.forEach(
        image.rows.length, (r, w) -> weigh(r, gradient.rows[r], (float) lambda));
    problem.algebra.combine(gradient, lambda, gradient, -1, lastAdjoint);
    problem.penalty.addAdjoint(lastAdjoint.fill(0), 1, dual);
    problem.algebra.combine(gradient, 1, gradient, 2, lastAdjoint);
    float meanDiagonal = (float) (0.5 * gamma * problem.penalty.differences.normSquared());
    double imageMove =
        solver.solve(
            (out, v) -> multiply(out, v, gamma),
            diagonal,
            meanDiagonal,
            MOST_INNER_STEPS,
            INNER_TOLERANCE);
    problem.workers.forEach(
        image.rows.length, (r, w) -> step(image.rows[r], solver.solution().rows[r]));
    scales.follow(image);
    return new Status(
        lambda,
        Double.NaN,
        scales.residual(dualMove),
        scales.residual(imageMove),
        scales.precision(2 * meanDiagonal + scales.stiffness()));
  }

  private void weigh(int row, float[] gradient, float lambda) {
    Observation data = problem.fidelity.data;
    float[] out = diagonal.rows[row];
    for (int i = 0; i < out.length; i++) {
      // Where nothing was observed, this only damps the step.
      float ratio = data.has(row) ? Math.max(1, 1 - gradient[i]) : 1;
      out[i] = lambda * ratio / image.rows[row][i];
    }
  }

  private void multiply(Volume out, Volume v, float gamma) {
    Differences operator = problem.penalty.differences;
    problem.workers.forEach(
        v.rows.length,
        (r, worker) -> {
          Rows.multiply(out.rows[r], diagonal.rows[r], v.rows[r]);
          for (int c = 0; c < operator.components(); c++) {
            operator.apply(c, v, r, differences[c].rows[r], worker);
          }
        });
    problem.penalty.addAdjoint(out, gamma, differences);
  }

  private void step(float[] w, float[] move) {
    for (int i = 0; i < w.length; i++) {
      w[i] = Math.max(w[i] - move[i], KEPT * w[i]);
    }
    Rows.atLeast(w, w, floor);
  }

  @Override
  public Volume image() {
    return image;
  }
}
