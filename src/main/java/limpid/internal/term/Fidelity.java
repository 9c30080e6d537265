package limpid.internal.term;

import java.util.Arrays;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Scratch;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;

/** A data term summed over an observation, as a function of the blurred image H x. */
public final class Fidelity {
  public final DataTerm term;
  public final Observation data;

  /** What is added to H x to predict the data. */
  public final float background;

  private final Workers workers;
  private final Scratch scratch;

  /** Joins a term to its data. */
  public Fidelity(DataTerm term, Observation data, double background, Workers workers) {
    this.term = term;
    this.data = data;
    this.background = (float) background;
    this.workers = workers;
    scratch = new Scratch(workers, DataTerm.WORK_ROWS + 2, data.domain.grid.nx);
  }

  /** Returns the sum of phi(b, blurred + background) over the observed voxels. */
  public double value(Volume blurred) {
    return workers.sum(blurred.rows.length, (r, worker) -> value(blurred.rows[r], r, worker));
  }

  private double value(float[] blurred, int row, int worker) {
    if (!data.has(row)) {
      return 0;
    }
    float[][] work = scratch.of(worker);
    float[] t = work[DataTerm.WORK_ROWS];
    float[] values = work[DataTerm.WORK_ROWS + 1];
    Rows.shift(t, blurred, background);
    if (term.isNonNegative()) {
      Rows.positivePart(t, t);
    }
    term.values(values, data.values(row), t, work);
    return Rows.dot(values, data.mask(row), values);
  }

  /**
   * Writes {@code a - prox(a, mu)} for one row of a prediction a, background included. That is 0
   * where nothing was observed.
   */
  public void excess(float[] out, float[] a, float mu, int row) {
    if (!data.has(row)) {
      Arrays.fill(out, 0);
      return;
    }
    term.prox(out, data.values(row), a, mu);
    float[] mask = data.mask(row);
    for (int i = 0; i < out.length; i++) {
      out[i] = mask[i] * (a[i] - out[i]);
    }
  }

  /** Replaces H x by the I-divergence's derivative at it, in place. */
  public void divergenceGradient(Volume blurred) {
    workers.forEach(blurred.rows.length, (r, worker) -> divergenceGradient(blurred.rows[r], r));
  }

  private void divergenceGradient(float[] blurred, int row) {
    if (data.has(row)) {
      Rows.shift(blurred, blurred, background);
      Divergence.gradient(blurred, data.values(row), blurred);
      Rows.multiply(blurred, blurred, data.mask(row));
    } else {
      Arrays.fill(blurred, 0);
    }
  }

  /** Does both in one pass. */
  public double valueAndDivergenceGradient(Volume blurred) {
    return workers.sum(
        blurred.rows.length, (r, worker) -> valueAndDivergenceGradient(blurred.rows[r], r, worker));
  }

  /** Does both for one row, on that worker's thread. */
  public double valueAndDivergenceGradient(float[] blurred, int row, int worker) {
    double value = value(blurred, row, worker);
    divergenceGradient(blurred, row);
    return value;
  }
}
