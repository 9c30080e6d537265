package limpid.internal.optimiser;

import java.util.Arrays;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Scratch;
import limpid.internal.grid.Tally;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;

/**
 * The memory of L-BFGS: the last move s, and the change y of the gradient over it (Nocedal, 1980).
 * More pairs cost memory and time, and save no iterations. The recursion runs on inner products, so
 * an iteration reads the volumes only twice.
 */
final class SecantPair {
  /** Products are added up as vectors over this many rows, since a sum along a row is scalar. */
  private static final int BAND_ROWS = 16;

  private static final float DEEPEST = 0.8f;
  private static final float FLOOR = 1e-4f;

  private final Volume gradient;
  private final Volume descent;
  private final Volume move;
  private final Volume lastDescent;
  private final Workers workers;
  private final Scratch scratch;
  private final Tally moveGradient;
  private final Tally lastDescentGradient;
  private double descentGradient;

  /** The products s y and y P y, where P is the preconditioner. */
  private double moveChange;

  private double changeChange;
  private boolean isKnown;
  private double slope;
  private double plainScale;

  /** Follows a gradient g, and the descent P g. */
  SecantPair(Volume gradient, Volume descent, Workers workers) {
    this.gradient = gradient;
    this.descent = descent;
    this.workers = workers;
    scratch = new Scratch(workers, 3, gradient.shape.nx);
    move = new Volume(gradient.shape, workers);
    lastDescent = new Volume(gradient.shape, workers);
    moveGradient = new Tally(bands());
    lastDescentGradient = new Tally(bands());
  }

  /** Starts afresh at the current gradient. */
  void forget() {
    isKnown = false;
    plainScale = 1;
    descentGradient = workers.sum(bands(), this::measureBand);
  }

  /** Adds the quasi-Newton move to x, which stays positive; returns the slope along that move. */
  double advance(Volume x, LocalGains gains) {
    double scale = isKnown ? moveChange / changeChange : plainScale;
    double alpha = isKnown ? moveGradient.total() / moveChange : 0;
    double changeGradient = descentGradient - lastDescentGradient.total();
    float ofMove = isKnown ? (float) (changeGradient / changeChange - 2 * alpha) : 0;
    float ofDescent = (float) (scale * (alpha - 1));
    float ofLast = (float) (-scale * alpha);
    slope =
        workers.sum(
            x.rows.length,
            (r, worker) -> {
              float[] next = move.rows[r];
              Rows.scale(next, ofMove, next);
              Rows.accumulate(next, ofDescent, descent.rows[r], ofLast, lastDescent.rows[r]);
              addStayingPositive(x.rows[r], next);
              Rows.copy(lastDescent.rows[r], descent.rows[r]);
              float[] products = scratch.of(worker)[0];
              Rows.multiply(products, next, gradient.rows[r]);
              return gains.note(r, products);
            });
    return slope;
  }

  /**
   * The objective sees only x^2, so a region that changed sign would stay so, inside a black
   * contour. Hence the move is at least {@code FLOOR - DEEPEST x}.
   */
  private static void addStayingPositive(float[] x, float[] move) {
    for (int i = 0; i < x.length; i++) {
      float shortfall = FLOOR - DEEPEST * x[i] - move[i];
      float allowed = move[i] + 0.5f * (shortfall + Math.abs(shortfall));
      move[i] = allowed;
      x[i] += allowed;
    }
  }

  /** Takes back all but a share of the last move. */
  void shorten(Volume x, double share) {
    workers.forEach(
        x.rows.length,
        (r, worker) -> {
          Rows.addScaled(x.rows[r], x.rows[r], (float) (share - 1), move.rows[r]);
          Rows.scale(move.rows[r], (float) share, move.rows[r]);
        });
  }

  /** Completes the pair from the new gradient; {@code step} is what was left of its move. */
  void remember(double step) {
    double before = descentGradient;
    descentGradient = workers.sum(bands(), this::measureBand);
    moveChange = moveGradient.total() - step * slope;
    // P is symmetric: the old gradient times the new descent is the old descent times the new one.
    changeChange = descentGradient - 2 * lastDescentGradient.total() + before;
    // A shorter move meets the bound on fewer voxels, and so ends up going downhill.
    plainScale *= step == 0 && !isKnown ? 0.25 : 1;
    isKnown = moveChange > 0 && changeChange > 0;
  }

  private int bands() {
    return (gradient.rows.length + BAND_ROWS - 1) / BAND_ROWS;
  }

  /** Takes a band's products with the gradient, and returns that of the descent. */
  private double measureBand(int band, int worker) {
    float[][] sums = scratch.of(worker);
    for (float[] sum : sums) {
      Arrays.fill(sum, 0);
    }
    int end = Math.min(gradient.rows.length, (band + 1) * BAND_ROWS);
    for (int r = band * BAND_ROWS; r < end; r++) {
      Rows.addProduct(sums[0], move.rows[r], gradient.rows[r]);
      Rows.addProduct(sums[1], lastDescent.rows[r], gradient.rows[r]);
      Rows.addProduct(sums[2], descent.rows[r], gradient.rows[r]);
    }
    moveGradient.set(band, Rows.sum(sums[0]));
    lastDescentGradient.set(band, Rows.sum(sums[1]));
    return Rows.sum(sums[2]);
  }
}
