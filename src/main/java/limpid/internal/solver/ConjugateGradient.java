package limpid.internal.solver;

import java.util.function.BiConsumer;
import limpid.internal.grid.Algebra;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;

/** Conjugate gradients from zero, with a diagonal preconditioner. */
final class ConjugateGradient {
  private final Workers workers;
  private final Algebra algebra;
  private final Volume solution;
  private final Volume residual;
  private final Volume direction;
  private final Volume work;

  ConjugateGradient(Shape grid, Workers workers) {
    this.workers = workers;
    algebra = new Algebra(grid, workers);
    solution = new Volume(grid);
    residual = new Volume(grid);
    direction = new Volume(grid);
    work = new Volume(grid);
  }

  /** Returns the volume to write the right-hand side to. Solving overwrites it. */
  Volume rightHandSide() {
    return residual;
  }

  Volume solution() {
    return solution;
  }

  /**
   * Solves the system, and returns the solution's squared length in the matrix's norm.
   *
   * @param matrix writes the matrix times its second argument to its first
   * @param diagonal with {@code shift} added, about the matrix's diagonal
   */
  double solve(
      BiConsumer<Volume, Volume> matrix,
      Volume diagonal,
      float shift,
      int steps,
      double tolerance) {
    solution.fill(0);
    double energy = 0;
    double first = 0;
    double previous = Double.POSITIVE_INFINITY;
    for (int k = 0; k < steps; k++) {
      workers.forEach(
          work.rows.length,
          (r, worker) -> {
            Rows.shift(work.rows[r], diagonal.rows[r], shift);
            Rows.divide(work.rows[r], residual.rows[r], work.rows[r]);
          });
      double current = algebra.dot(residual, work);
      first = k == 0 ? current : first;
      if (current <= tolerance * tolerance * first) {
        break;
      }
      algebra.combine(direction, 1, work, current / previous, direction);
      matrix.accept(work, direction);
      double length = current / algebra.dot(direction, work);
      algebra.combine(solution, 1, solution, length, direction);
      algebra.combine(residual, 1, residual, -length, work);
      energy += length * current;
      previous = current;
    }
    return energy;
  }
}
