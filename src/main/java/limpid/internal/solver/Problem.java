package limpid.internal.solver;

import limpid.internal.grid.Algebra;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.operator.Blur;
import limpid.internal.term.Fidelity;
import limpid.internal.term.Penalty;

/**
 * Minimise {@code penalty(x) + lambda fidelity(H x)}, where the weighting fixes or finds lambda.
 */
public final class Problem {
  public final Blur blur;
  public final Fidelity fidelity;
  public final Penalty penalty;
  public final Weighting weighting;
  public final boolean nonNegative;
  public final Workers workers;
  final Shape grid;
  final Algebra algebra;

  /** Joins the parts; {@code nonNegative} adds the constraint that x is 0 or more. */
  public Problem(
      Blur blur,
      Fidelity fidelity,
      Penalty penalty,
      Weighting weighting,
      boolean nonNegative,
      Workers workers) {
    this.blur = blur;
    this.fidelity = fidelity;
    this.penalty = penalty;
    this.weighting = weighting;
    this.nonNegative = nonNegative;
    this.workers = workers;
    grid = fidelity.data.domain.grid;
    algebra = new Algebra(grid, workers);
  }

  /** Evaluates both terms at an image. */
  public Measures measure(Volume x) {
    Volume blurred = blur.isIdentity() ? x : x.copy();
    blur.apply(blurred);
    double background = (double) fidelity.background * fidelity.data.statistics().getCount();
    return new Measures(
        fidelity.value(blurred), penalty.value(x), fidelity.data.sumOver(blurred) + background);
  }

  /** The figures of an image. */
  public static final class Measures {
    public final double dataTerm;
    public final double seminorm;

    /** The sum of H x + background over the observed voxels. */
    public final double predictedSum;

    private Measures(double dataTerm, double seminorm, double predictedSum) {
      this.dataTerm = dataTerm;
      this.seminorm = seminorm;
      this.predictedSum = predictedSum;
    }
  }

  /** Returns the first guess: the data without their background. */
  Volume start() {
    Volume start = fidelity.data.filled();
    if (fidelity.background != 0) {
      for (float[] row : start.rows) {
        Rows.shift(row, row, -fidelity.background);
      }
    }
    return constrain(start);
  }

  /** Returns a first guess without zeros, at which the I-divergence has a gradient. */
  Volume positiveStart() {
    float least = (float) (0.01 * fidelity.data.statistics().getAverage());
    Volume start = start();
    workers.forEach(grid.rows(), (r, worker) -> Rows.atLeast(start.rows[r], start.rows[r], least));
    return start;
  }

  /** Sets negative voxels to 0, in place, if the problem forbids them. */
  Volume constrain(Volume x) {
    if (nonNegative) {
      workers.forEach(grid.rows(), (r, worker) -> Rows.positivePart(x.rows[r], x.rows[r]));
    }
    return x;
  }

  /** Tells whether the constraint needs enforcing: without blur, the data term may do that. */
  boolean needsConstraint() {
    return nonNegative
        && !(blur.isIdentity() && fidelity.background == 0 && fidelity.term.isNonNegative());
  }

  /** Writes the gradient of the I-divergence, H^T (1 - b / (H x + background)). */
  void divergenceGradient(Volume out, Volume x) {
    algebra.copy(out, x);
    blur.apply(out);
    fidelity.divergenceGradient(out);
    blur.adjoint(out);
  }
}
