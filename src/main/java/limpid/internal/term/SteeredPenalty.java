package limpid.internal.term;

import java.util.Arrays;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Tally;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.operator.Derivatives;
import limpid.internal.operator.Domain;

/**
 * Restore's regulariser: the sum over the voxels of {@code sqrt(tr(A D A) + g^T D g + delta^2) -
 * delta}, with the Hessian A and the gradient g of its argument. D is the identity until the
 * penalty is steered.
 */
public final class SteeredPenalty {
  private static final float HALF_ROOT = (float) Math.sqrt(0.5);

  /** A slab computes two layers twice, so it should have several. */
  private static final int LEAST_LAYERS = 8;

  private final Domain domain;
  private final Shape grid;
  private final Workers workers;
  private final Derivatives gradient;
  private final Derivatives hessian;
  private final int axes;

  /** A layer is a plane of a stack, or a row of a plane. */
  private final int layers;

  private final int layerRows;
  private final Slab[] slabs;
  private final Tally values;
  private final Tally stiffnesses;
  private Steering steering;

  /** Starts unsteered. */
  public SteeredPenalty(Domain domain, Workers workers) {
    this.domain = domain;
    this.workers = workers;
    grid = domain.grid;
    gradient = Derivatives.gradient(domain, workers);
    hessian = Derivatives.hessian(domain, workers);
    axes = gradient.components();
    layerRows = grid.nz > 1 ? grid.ny : 1;
    layers = grid.rows() / layerRows;
    slabs = new Slab[Math.max(1, Math.min(workers.threads(), layers / LEAST_LAYERS))];
    Arrays.setAll(slabs, slab -> new Slab());
    values = new Tally(grid.rows());
    stiffnesses = new Tally(grid.rows());
  }

  /** Takes D from an estimate; {@code work} is overwritten. */
  public void steer(Volume estimate, Volume work) {
    steering = null;
    steering = new Steering(domain, gradient, estimate, work, workers);
  }

  /** Adds the penalty's gradient at u to {@code sum}, and returns its value. */
  public double addGradient(Volume sum, Volume u, double delta) {
    workers.forEach(
        slabs.length,
        (slab, worker) -> {
          int first = layers * slab / slabs.length;
          int end = layers * (slab + 1) / slabs.length;
          slabs[slab].addGradient(sum, u, (float) delta, first, end, worker);
        });
    return values.total();
  }

  /** Returns the mean of one over the root at the last gradient: the weight of L^T L there. */
  public double stiffness() {
    return stiffnesses.total() / grid.voxels();
  }

  /** Where the Hessian's entry stands among its components. */
  private static int component(int a, int b) {
    int high = Math.max(a, b);
    return high * (high + 1) / 2 + (a == b ? 0 : Math.min(a, b) + 1);
  }

  /** Works through some layers, with the nine dual variables of only three of them in memory. */
  private final class Slab {
    private final int count = axes + hessian.components();
    private final float[][][][] ring = new float[3][layerRows][count][grid.nx];
    private final Volume[] slopeDuals = new Volume[axes];
    private final Volume[] bendDuals = new Volume[hessian.components()];
    private final float[][] derivatives = new float[count][grid.nx];
    private final float[] norms = new float[grid.nx];
    private final float[] excess = new float[grid.nx];

    Slab() {
      Arrays.setAll(slopeDuals, c -> Volume.withoutRows(grid));
      Arrays.setAll(bendDuals, c -> Volume.withoutRows(grid));
    }

    void addGradient(Volume sum, Volume u, float delta, int first, int end, int worker) {
      for (int layer = first - 1; layer <= end; layer++) {
        for (int k = 0; k < layerRows; k++) {
          int row = Math.floorMod(layer, layers) * layerRows + k;
          computeDuals(ring[(layer + 3) % 3][k], u, delta, row, worker);
          if (layer >= first && layer < end) {
            values.set(row, Rows.sum(excess));
            stiffnesses.set(row, Rows.sum(norms));
          }
        }
        for (int k = 0; layer > first && k < layerRows; k++) {
          int row = (layer - 1) * layerRows + k;
          gradient.addAdjoint(slopeDuals, 1, row, sum.rows[row], worker);
          hessian.addAdjoint(bendDuals, 1, row, sum.rows[row], worker);
        }
      }
    }

    private void computeDuals(float[][] duals, Volume u, float delta, int row, int worker) {
      for (int c = 0; c < count; c++) {
        if (c < axes) {
          gradient.apply(c, u, row, derivatives[c], worker);
        } else {
          hessian.apply(c - axes, u, row, derivatives[c], worker);
        }
      }
      float[][] weighted = derivatives;
      if (steering != null) {
        weigh(duals, row);
        weighted = duals;
      }
      Arrays.fill(norms, 0);
      for (int c = 0; c < count; c++) {
        Rows.addProduct(norms, derivatives[c], weighted[c]);
      }
      invertRoot(norms, excess, delta);
      for (int c = 0; c < count; c++) {
        Rows.multiply(duals[c], weighted[c], norms);
        if (c < axes) {
          gradient.restrict(c, row, duals[c]);
          slopeDuals[c].rows[row] = duals[c];
        } else {
          hessian.restrict(c - axes, row, duals[c]);
          bendDuals[c - axes].rows[row] = duals[c];
        }
      }
    }

    /** Writes D g and the symmetric part of D A, whose mixed entries carry a factor sqrt 2. */
    private void weigh(float[][] out, int row) {
      for (float[] component : out) {
        Arrays.fill(component, 0);
      }
      for (int a = 0; a < axes; a++) {
        for (int k = 0; k < axes; k++) {
          float[] entry = steering.entry(a, k, row);
          Rows.addProduct(out[a], entry, derivatives[k]);
          for (int b = 0; b < axes; b++) {
            float factor = (k == b ? 1 : HALF_ROOT) * (a == b ? 1 : HALF_ROOT);
            addScaledProduct(
                out[axes + component(a, b)], factor, entry, derivatives[axes + component(k, b)]);
          }
        }
      }
    }
  }

  private static void addScaledProduct(float[] out, float c, float[] a, float[] b) {
    for (int i = 0; i < out.length; i++) {
      out[i] += c * a[i] * b[i];
    }
  }

  /** Turns q into 1 / sqrt(q + delta^2), and writes that root less delta without cancelling. */
  private static void invertRoot(float[] squares, float[] excess, float delta) {
    float floor = delta * delta;
    for (int i = 0; i < squares.length; i++) {
      float q = Math.abs(squares[i]);
      float root = (float) Math.sqrt(q + floor);
      excess[i] = q / (root + delta);
      squares[i] = 1 / root;
    }
  }
}
