package limpid.internal.solver;

import java.util.Arrays;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Volume;
import limpid.internal.operator.Differences;

/**
 * Algorithm AEM of Bonettini and Ruggiero (2011), for the penalised I-divergence, with their step
 * rule (16) and stopping rule (36). The image is measured in units of its roughness, so that one
 * step length suits both variables at any intensity scale.
 */
public final class AlternatingExtragradient implements Method {
  private static final double EPSILON = 1e-4;
  private static final double THETA = 0.95;
  private static final int MEMORY = 10;

  /** Their mean of past steps can only shrink; this lets it recover from a hard start. */
  private static final double GROWTH = 1.05;

  /** One voxel that hits 0 would otherwise cut the step by many orders of magnitude. */
  private static final double DEEPEST_CUT = 0.25;

  private static final int MOST_TRIALS = 40;

  /** Rule (36) weighs the dual variable like one count: this share of their images' roughness. */
  private static final double DUAL_UNIT = 0.03;

  private final Problem problem;
  private final Scales scales;
  private final double longestStep;
  private final float floor;
  private final double[] steps = new double[MEMORY];
  private final Volume[] dual;
  private final Volume[] leading;
  private final Volume work;
  private Volume image;
  private Volume gradient;
  private Volume trial;
  private Volume trialGradient;
  private int iteration;

  /** Starts at the data; the given primal step is the paper's alpha_max times its beta. */
  public AlternatingExtragradient(Problem problem, StepSizes given) {
    this.problem = problem;
    // Their Lemma 3.3 bounds a denoised image by the least datum, but not by the least positive
    // one.
    boolean bounded = !problem.needsConstraint() && problem.penalty.differences.order() < 2;
    floor = bounded ? (float) problem.fidelity.data.statistics().getMin() : 0;
    image = problem.positiveStart();
    scales = new Scales(problem, image);
    longestStep = given.primal(Double.POSITIVE_INFINITY);
    Arrays.fill(steps, 1 / scales.stiffness());
    dual = problem.penalty.newDual();
    leading = problem.penalty.newDual();
    work = new Volume(problem.grid);
    gradient = new Volume(problem.grid);
    trial = new Volume(problem.grid);
    trialGradient = new Volume(problem.grid);
    problem.divergenceGradient(gradient, image);
  }

  @Override
  public Status iterate() {
    double unit = scales.roughness();
    double step = Math.min(longestStep, GROWTH * Arrays.stream(steps).sum() / MEMORY);
    double moved = attempt(step, unit);
    for (int k = 0; k < MOST_TRIALS && moved > 0; k++) {
      double allowed = allowedStep(moved, unit);
      if (step <= allowed) {
        break;
      }
      step = Math.max(DEEPEST_CUT * step, Math.min(allowed, THETA * step));
      moved = attempt(step, unit);
    }
    accept();
    steps[iteration++ % MEMORY] = step;
    double dualMove = problem.penalty.ascend(dual, dual, image, step / (unit * unit));
    double dualUnit = DUAL_UNIT * unit;
    double size = problem.algebra.dot(image, image);
    for (Volume component : dual) {
      size += dualUnit * dualUnit * problem.algebra.dot(component, component);
    }
    scales.follow(image);
    double change = Math.sqrt((moved + dualUnit * dualUnit * dualMove) / size);
    return new Status(problem.weighting.lambda(), step, change, Double.NaN, 5e-8);
  }

  /** Steps (13) and (14); returns the squared move of the image. */
  private double attempt(double step, double unit) {
    problem.penalty.ascend(leading, dual, image, step / (unit * unit));
    problem.algebra.combine(trial, 0, image, problem.weighting.lambda(), gradient);
    problem.penalty.addAdjoint(trial, 1, leading);
    problem.algebra.combine(trial, 1, image, -step, trial);
    problem.workers.forEach(
        trial.rows.length, (r, w) -> Rows.atLeast(trial.rows[r], trial.rows[r], floor));
    problem.divergenceGradient(trialGradient, trial);
    return problem.algebra.squaredDistance(trial, image);
  }

  /** Solves {@code 1 - 2 alpha A - 2 alpha^2 B^2 = epsilon}, with A and B of equation (17). */
  private double allowedStep(double moved, double unit) {
    double a =
        problem.weighting.lambda()
            * Math.sqrt(problem.algebra.squaredDistance(trialGradient, gradient) / moved);
    problem.algebra.combine(work, 1, trial, -1, image);
    Differences operator = problem.penalty.differences;
    double squares =
        problem.workers.sum(
            work.rows.length,
            (r, worker) -> {
              double sum = 0;
              float[] row = leading[0].rows[r];
              for (int c = 0; c < operator.components(); c++) {
                operator.apply(c, work, r, row, worker);
                sum += Rows.dot(row, row, row);
              }
              return sum;
            });
    double b2 = squares / (moved * unit * unit);
    return (1 - EPSILON) / (a + Math.sqrt(a * a + 2 * b2 * (1 - EPSILON)));
  }

  private void accept() {
    Volume old = image;
    image = trial;
    trial = old;
    old = gradient;
    gradient = trialGradient;
    trialGradient = old;
  }

  @Override
  public Volume image() {
    return image;
  }
}
