package limpid.internal.solver;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import limpid.internal.grid.Algebra;
import limpid.internal.grid.Volume;

/**
 * Preconditioned L-BFGS with a backtracking line search, on Restore's objective. The residual is
 * the recent decrease an iteration, relative to the penalty.
 */
final class QuasiNewton implements Method {
  /** More pairs cost memory and time, and saved no iterations. */
  private static final int MEMORY = 2;

  /** Decreases vary from step to step, so the residual is their mean over this many. */
  private static final int WINDOW = 4;

  private static final double SUFFICIENT_DECREASE = 1e-4;
  private static final int MOST_TRIALS = 10;

  private final RootObjective objective;
  private final Algebra algebra;
  private final Volume root;
  private final Deque<Pair> pairs = new ArrayDeque<>();
  private final Deque<Pair> spare = new ArrayDeque<>();
  private final double[] decreases = new double[WINDOW];
  private final Volume direction;
  private final Volume gradient;
  private double value;
  private double stiffness;
  private double scale;
  private int iteration;

  /** Starts at the smoothed data. Set lambda before the first iteration. */
  QuasiNewton(RootObjective objective) {
    this.objective = objective;
    algebra = objective.algebra;
    direction = new Volume(objective.domain.grid);
    gradient = new Volume(objective.domain.grid);
    root = objective.start(direction);
    for (int i = 0; i < MEMORY; i++) {
      spare.add(new Pair(root));
    }
  }

  /** Changes lambda, and goes on from the current image. */
  void setLambda(double lambda) {
    objective.setLambda(lambda);
    iteration = 0;
  }

  /** Steers the penalty by the current image. */
  void steer() {
    objective.steer(root, direction);
    iteration = 0;
  }

  /** Returns the penalty's value. */
  double seminorm() {
    return objective.seminorm();
  }

  @Override
  public Status iterate() {
    if (iteration == 0) {
      value = objective.evaluate(gradient, root);
      stiffness = objective.stiffness();
      Arrays.fill(decreases, objective.scale());
      forget();
    }
    findDirection();
    Pair pair = spare.isEmpty() ? pairs.removeLast() : spare.remove();
    algebra.copy(pair.change, gradient);
    double before = value;
    double step = search();
    decreases[iteration++ % WINDOW] = Math.max(0, before - value);
    remember(pair, step);
    double residual = Arrays.stream(decreases).sum() / (WINDOW * objective.scale());
    return new Status(
        objective.lambda(),
        Double.NaN,
        Double.isFinite(value) ? residual : value,
        Double.NaN,
        1e-7);
  }

  /** The two-loop recursion; the newest pair is first. */
  private void findDirection() {
    algebra.copy(direction, gradient);
    for (Pair pair : pairs) {
      pair.share = algebra.dot(pair.move, direction) / pair.curvature;
      algebra.combine(direction, 1, direction, -pair.share, pair.change);
    }
    objective.precondition(direction, stiffness);
    double pending = scale;
    for (Iterator<Pair> older = pairs.descendingIterator(); older.hasNext(); pending = 1) {
      Pair pair = older.next();
      double back = pending * algebra.dot(pair.change, direction) / pair.curvature;
      algebra.combine(direction, pending, direction, pair.share - back, pair.move);
    }
  }

  /** Moves against the direction by Armijo's rule, and returns how far; 0 if nothing is gained. */
  private double search() {
    double slope = algebra.dot(gradient, direction);
    double step = 1;
    double taken = 0;
    for (int k = 0; k < MOST_TRIALS && slope > 0; k++) {
      algebra.combine(root, 1, root, taken - step, direction);
      taken = step;
      double trial = objective.evaluate(gradient, root);
      if (trial <= value - SUFFICIENT_DECREASE * step * slope) {
        value = trial;
        return step;
      }
      double parabola = slope * step / (2 * (trial - value + slope * step));
      step *= parabola > 0.1 ? parabola : 0.1;
    }
    algebra.combine(root, 1, root, taken, direction);
    value = objective.evaluate(gradient, root);
    return 0;
  }

  private void remember(Pair pair, double step) {
    algebra.combine(pair.move, -step, direction, 0, direction);
    algebra.combine(pair.change, 1, gradient, -1, pair.change);
    pair.curvature = algebra.dot(pair.move, pair.change);
    pairs.addFirst(pair);
    if (pair.curvature > 0) {
      scale = pair.curvature / objective.preconditionedSquare(pair.change, direction, stiffness);
    } else {
      forget();
    }
  }

  private void forget() {
    spare.addAll(pairs);
    pairs.clear();
    scale = 1;
  }

  /** Returns u^2, in photons. */
  @Override
  public Volume image() {
    algebra.multiply(direction, root, root);
    return direction;
  }

  /** A step, and the change of the gradient over it. */
  private static final class Pair {
    final Volume move;
    final Volume change;
    double curvature;
    double share;

    Pair(Volume like) {
      move = new Volume(like.shape);
      change = new Volume(like.shape);
    }
  }
}
