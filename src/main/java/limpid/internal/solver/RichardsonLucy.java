package limpid.internal.solver;

import java.util.function.DoubleUnaryOperator;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Scratch;
import limpid.internal.grid.Tally;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.operator.Blur;
import limpid.internal.term.Fidelity;
import limpid.internal.term.Observation;

/**
 * Richardson-Lucy on the observed voxels: {@code x = y H^T (b / H y) / H^T 1}. Accelerated, y is x
 * moved on along its last change, the further the more the last two updates agree.
 */
public final class RichardsonLucy implements Method {
  /** Outside the frame, voxels that send it less of their light than this move more slowly. */
  private static final float LEAST_SENSITIVITY = 0.01f;

  private static final double MOST_MOMENTUM = 0.95;

  private final Blur blur;
  private final Fidelity fidelity;
  private final Observation data;
  private final Workers workers;
  private final Scratch scratch;
  private final Tally agreements;
  private final Tally sizes;
  private final float floor;

  /** One over H^T 1; null where that is 1 everywhere. */
  private final Volume gains;

  private final Volume image;
  private final Volume point;
  private final Volume work;

  /** The last update; null without acceleration. */
  private final Volume update;

  private DoubleUnaryOperator expectation;
  private double lastUpdate;
  private double momentum;
  private double bound = Double.NaN;

  /** Starts from a flat image. */
  public RichardsonLucy(Blur blur, Fidelity fidelity, boolean accelerated, Workers workers) {
    this.blur = blur;
    this.fidelity = fidelity;
    this.workers = workers;
    data = fidelity.data;
    double mean = data.statistics().getAverage();
    floor = (float) (1e-9 * mean);
    float start = (float) Math.max(mean - fidelity.background, 0.01 * mean);
    image = new Volume(data.domain.grid).fill(start);
    point = accelerated ? image.copy() : image;
    update = accelerated ? new Volume(image.shape) : null;
    scratch = new Scratch(workers, 2, image.shape.nx);
    agreements = new Tally(image.rows.length);
    sizes = new Tally(image.rows.length);
    gains = gains();
    work = image.copy();
  }

  private Volume gains() {
    Volume sensitivity = new Volume(image.shape);
    for (int r = 0; r < image.rows.length; r++) {
      if (data.has(r)) {
        Rows.copy(sensitivity.rows[r], data.mask(r));
      }
    }
    if (data.statistics().getCount() == image.shape.voxels() && blur.normSquared() == 1) {
      return null;
    }
    blur.adjoint(sensitivity);
    for (float[] row : sensitivity.rows) {
      for (int i = 0; i < row.length; i++) {
        row[i] = 1 / Math.max(row[i], LEAST_SENSITIVITY);
      }
    }
    return sensitivity;
  }

  /**
   * Makes the residual the data term over its expected value, so that a tolerance of 1 is the
   * discrepancy principle.
   *
   * @param expectedTerm a voxel's expected term, from its predicted count
   */
  public void stopAtNoise(DoubleUnaryOperator expectedTerm) {
    expectation = expectedTerm;
  }

  /** Returns the expected data term of the last iteration; NaN unless it stops at the noise. */
  public double bound() {
    return bound;
  }

  private double expectedTerm(int row, int worker) {
    if (!data.has(row)) {
      return 0;
    }
    float[] terms = scratch.of(worker)[0];
    for (int i = 0; i < terms.length; i++) {
      terms[i] =
          (float) expectation.applyAsDouble(Math.abs(work.rows[row][i] + fidelity.background));
    }
    return Rows.dot(terms, data.mask(row), terms);
  }

  @Override
  public Status iterate() {
    blur.apply(work);
    if (expectation != null) {
      bound = workers.sum(image.rows.length, this::expectedTerm);
    }
    double discrepancy = Double.isNaN(bound) ? Double.NaN : fidelity.value(work) / bound;
    fidelity.divergenceGradient(work);
    blur.adjoint(work);
    double moved = workers.sum(image.rows.length, this::step);
    double taken = 1 + momentum;
    if (update != null && lastUpdate > 0) {
      momentum = Math.max(0, Math.min(MOST_MOMENTUM, agreements.total() / lastUpdate));
    }
    lastUpdate = moved;
    double residual = Double.isNaN(bound) ? Math.sqrt(moved / sizes.total()) : discrepancy;
    return new Status(Double.NaN, taken, residual, Double.NaN, 2e-7);
  }

  /** Takes the step on one row, and leaves the next point in the work volume too. */
  private double step(int row, int worker) {
    float[] change = work.rows[row];
    float[] products = scratch.of(worker)[0];
    float[] next = scratch.of(worker)[1];
    if (gains != null) {
      Rows.multiply(change, change, gains.rows[row]);
    }
    descend(next, change, point.rows[row], floor);
    double moved = Rows.dot(change, change, products);
    sizes.set(row, Rows.dot(next, next, products));
    if (update != null) {
      agreements.set(row, Rows.dot(change, update.rows[row], products));
      Rows.copy(update.rows[row], change);
      extrapolate(point.rows[row], next, image.rows[row], (float) momentum);
    }
    Rows.copy(image.rows[row], next);
    Rows.copy(change, point.rows[row]);
    return moved;
  }

  /** Turns the scaled gradient into the update. The floor keeps floats normal, and so fast. */
  private static void descend(float[] next, float[] gradient, float[] y, float floor) {
    for (int i = 0; i < next.length; i++) {
      float change = y[i] * gradient[i];
      gradient[i] = change;
      next[i] = Math.abs(y[i] - change) + floor;
    }
  }

  /**
   * y = x (1 + m u) / (1 - m u), u = (x - old) / (x + old): x + m (x - old), but never negative.
   */
  private static void extrapolate(float[] y, float[] x, float[] old, float momentum) {
    for (int i = 0; i < y.length; i++) {
      float sum = x[i] + old[i];
      float push = momentum * (x[i] - old[i]);
      y[i] = x[i] * (sum + push) / (sum - push);
    }
  }

  @Override
  public Volume image() {
    return image;
  }
}
