package limpid.internal.prior;

import java.util.Arrays;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Tally;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.operator.Domain;
import limpid.internal.operator.Smoothing;

/**
 * Restore's regulariser: the sum over the voxels of {@code sqrt(tr(A D A) + c g^T D g + delta^2) -
 * delta}, with the Hessian A and the gradient g of its argument. D and c are 1 until the penalty is
 * steered.
 *
 * <p>Each row adds its share of the gradient to its neighbours at once, while all is in cache. So
 * that threads never meet and sums keep their order, fixed slabs take turns.
 */
public final class SteeredPenalty {
  /**
   * A change of the root under this, from one pixel to the next, counts as none: it does not steer,
   * and a first estimate penalises its square. Less follows the noise; more dims faint bodies.
   */
  public static final double FAINTEST = 0.05;

  /** The planes beyond a stack that are regularised. More cost time; fewer roughen its ends. */
  private static final int NEAR_PLANES = 8;

  /** A slab has at least this many layers: planes of a stack, or rows of a plane. */
  private static final int SLAB_LAYERS = 2;

  private static final int MOST_SLABS = 128;

  private final Domain domain;
  private final Shape grid;
  private final Workers workers;
  private final int slabs;
  private final DerivativeRow[] derivativesByWorker;
  private final Tally values;
  private Steering steering;

  /** The local factor on lambda; null until the penalty is steered. */
  private Volume factors;

  /** Starts unsteered. */
  public SteeredPenalty(Domain domain, Workers workers) {
    this.domain = domain;
    this.workers = workers;
    grid = domain.grid;
    int most = Math.min(MOST_SLABS, grid.nz > 1 ? grid.nz / SLAB_LAYERS : grid.ny / 16);
    slabs = Math.max(1, most / 2 * 2);
    derivativesByWorker = new DerivativeRow[workers.threads()];
    Arrays.setAll(derivativesByWorker, worker -> new DerivativeRow(domain));
    values = new Tally(grid.rows());
  }

  /**
   * Prepares to steer.
   *
   * @param localFactors what lambda is multiplied by at each voxel; kept
   * @param slopeWeight c
   * @param noise the noise over that of independent photons
   */
  public void adapt(Volume localFactors, double slopeWeight, double noise) {
    factors = localFactors;
    steering = new Steering(domain, slopeWeight, noise, workers);
  }

  /**
   * Takes D from an estimate, after {@link #adapt}.
   *
   * @param strongest the change beyond which the penalty hardly grows; may be infinite
   * @param work overwritten
   */
  public void steer(Volume estimate, double strongest, Volume work) {
    steering.follow(estimate, factors, strongest, derivativesByWorker, work);
  }

  /**
   * Returns {@code |A|^2 + |g|^2} of an estimate, smoothed as J is; {@code work} is overwritten.
   */
  public Volume squaredChange(Volume estimate, Volume work) {
    Volume squares = new Volume(grid, workers);
    workers.forEach(
        grid.rows(),
        (r, worker) -> {
          DerivativeRow derivatives = derivativesByWorker[worker];
          derivatives.differentiate(estimate, r);
          Rows.copy(squares.rows[r], derivatives.quadraticForm(derivatives.weigh(null, r)));
        });
    Smoothing.gaussian(domain, Steering.SIGMA, workers).apply(squares, work);
    return squares;
  }

  /**
   * Adds the penalty's gradient at u to {@code sum}, and returns its value.
   *
   * @param stiffnesses null, or receives the weight of L^T L in the second derivative at each voxel
   */
  public double addGradient(Volume sum, Volume u, double delta, Volume stiffnesses) {
    int layerRows = grid.nz > 1 ? grid.ny : 1;
    int layers = grid.rows() / layerRows;
    for (int turn = 0; turn < 2; turn++) {
      int parity = turn;
      workers.forEach(
          (slabs + 1 - parity) / 2,
          (item, worker) -> {
            long slab = 2L * item + parity;
            int end = (int) (layers * (slab + 1) / slabs) * layerRows;
            for (int r = (int) (layers * slab / slabs) * layerRows; r < end; r++) {
              addRow(sum, u, (float) delta, stiffnesses, r, derivativesByWorker[worker]);
            }
          });
    }
    return values.total();
  }

  private void addRow(
      Volume sum, Volume u, float delta, Volume stiffnesses, int row, DerivativeRow derivatives) {
    boolean steered = factors != null;
    if (domain.planesOutside(row) > NEAR_PLANES) {
      for (int x = 0; stiffnesses != null && x < grid.nx; x++) {
        float factor = steered ? factors.rows[row][x] : 1;
        stiffnesses.rows[row][x] = 1 / (delta * factor * factor);
      }
      return;
    }
    derivatives.differentiate(u, row);
    float[][] duals = derivatives.weigh(steering, row);
    float[] weights = derivatives.quadraticForm(duals);
    invertRoot(weights, derivatives.spare, delta);
    values.set(row, Rows.sum(derivatives.spare));
    derivatives.addAdjoint(sum, duals, weights, row);
    if (stiffnesses != null) {
      Rows.copy(stiffnesses.rows[row], weights);
      if (steered) {
        steering.scaleByMean(stiffnesses.rows[row], row, derivatives.spare);
      }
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
