package limpid.internal.solver;

import limpid.internal.grid.Algebra;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Scratch;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.operator.Blur;
import limpid.internal.operator.Domain;
import limpid.internal.operator.Smoothing;
import limpid.internal.term.Fidelity;
import limpid.internal.term.SteeredPenalty;
import limpid.internal.transform.Transform;

/**
 * Restore's objective, in the root u of the photon counts: {@code penalty(u) + lambda D(b, H u^2 +
 * background)}. Photon noise in u is 1/2 at every intensity, so one lambda suits bright and dark
 * parts alike, and the image u^2 cannot be negative.
 */
final class RootObjective {
  /** Delta is this times lambda, within bounds: detail counts for more where the data do. */
  private static final double DELTA_PER_LAMBDA = 0.015;

  private static final double LEAST_DELTA = 0.02;
  private static final double MOST_DELTA = 0.5;

  /** The preconditioner treats frequencies that the blur passes more weakly than this alike. */
  private static final float LEAST_POWER = 0.02f;

  private static final double STIFFNESS = 0.5;
  private static final double START_SIGMA = 1.5;
  private static final double MARGIN = 1;

  /** The start stays this many photons above 0, where u could not move. */
  private static final float START_FLOOR = 0.05f;

  final Domain domain;
  final Workers workers;
  final Algebra algebra;
  private final Blur blur;
  private final Fidelity fidelity;
  private final SteeredPenalty penalty;
  private final Scratch scratch;
  private double lambda;
  private double seminorm;

  /** Takes the I-divergence of data in photons. Set lambda before use. */
  RootObjective(Blur blur, Fidelity fidelity, Workers workers) {
    this.blur = blur;
    this.fidelity = fidelity;
    this.workers = workers;
    domain = fidelity.data.domain;
    algebra = new Algebra(domain.grid, workers);
    penalty = new SteeredPenalty(domain, workers);
    scratch = new Scratch(workers, 2, blur.transform().rowLength());
  }

  void setLambda(double value) {
    lambda = value;
  }

  double lambda() {
    return lambda;
  }

  void steer(Volume estimate, Volume work) {
    penalty.steer(estimate, work);
  }

  /** Returns the root of the smoothed data; {@code work} is overwritten. */
  Volume start(Volume work) {
    Volume start = fidelity.data.filled();
    Smoothing.gaussian(domain, START_SIGMA, workers).apply(start, work);
    for (int r = 0; r < start.rows.length; r++) {
      float[] row = start.rows[r];
      Rows.shift(row, row, -fidelity.background);
      Rows.positivePart(row, row);
      int z = r / domain.grid.ny - domain.origin(2);
      Rows.scale(
          row, (float) Math.pow(MARGIN, Math.max(0, Math.max(-z, z - domain.frame.nz + 1))), row);
      Rows.root(row, row, START_FLOOR);
    }
    return start;
  }

  /** Writes the gradient at u, and returns the value. */
  double evaluate(Volume gradient, Volume u) {
    algebra.multiply(gradient, u, u);
    blur.apply(gradient);
    double dataTerm = fidelity.value(gradient);
    fidelity.divergenceGradient(gradient);
    blur.adjoint(gradient);
    float twice = (float) (2 * lambda);
    workers.forEach(
        u.rows.length,
        (r, worker) -> {
          Rows.multiply(gradient.rows[r], gradient.rows[r], u.rows[r]);
          Rows.scale(gradient.rows[r], twice, gradient.rows[r]);
        });
    double delta = Math.max(LEAST_DELTA, Math.min(MOST_DELTA, DELTA_PER_LAMBDA * lambda));
    seminorm = penalty.addGradient(gradient, u, delta);
    return seminorm + lambda * dataTerm;
  }

  /** Returns the penalty at the last evaluation. */
  double seminorm() {
    return seminorm;
  }

  /** Returns what a change of the objective is small against: the penalty, if there is any. */
  double scale() {
    return seminorm + 1e-3 * lambda * (double) fidelity.data.statistics().getCount();
  }

  /** Returns the weight of the penalty's second derivative at the last evaluation. */
  double stiffness() {
    return STIFFNESS * penalty.stiffness();
  }

  /**
   * Divides by an estimate of the second derivative, {@code 4 lambda H^T H + stiffness L^T L}. Its
   * first term needs u^2 to resemble its blur, which fails under the haze of a 3D PSF; there this
   * only scales.
   */
  void precondition(Volume v, double stiffness) {
    if (isHazy()) {
      algebra.combine(v, plainScale(stiffness), v, 0, v);
    } else {
      filter(v, stiffness, 1);
    }
  }

  /** Returns v times the preconditioned v; {@code work} is overwritten. */
  double preconditionedSquare(Volume v, Volume work, double stiffness) {
    if (isHazy()) {
      return plainScale(stiffness) * algebra.dot(v, v);
    }
    algebra.copy(work, v);
    return filter(work, stiffness, 0);
  }

  private boolean isHazy() {
    return domain.grid.nz > 1 && !blur.isIdentity();
  }

  private double plainScale(double stiffness) {
    return 1 / (4 * lambda + 64 * stiffness);
  }

  /** With one output it preconditions v; with none it returns the preconditioned square. */
  private double filter(Volume v, double stiffness, int outputs) {
    Transform transform = blur.transform();
    float scale = (float) (1 / (4 * lambda * transform.roundTripGain()));
    float ratio = (float) (stiffness / (4 * lambda));
    Transform.RowTask task =
        (row, re, im, worker) -> {
          float[] factors = scratch.of(worker)[0];
          float[] work = scratch.of(worker)[1];
          blur.power(row, factors);
          transform.laplacian(row, work);
          invert(factors, work, ratio, scale);
          if (outputs == 0) {
            Rows.multiply(work, re[0], re[0]);
            Rows.addProduct(work, im[0], im[0]);
            return Rows.dot(work, factors, work);
          }
          Rows.multiply(re[0], re[0], factors);
          Rows.multiply(im[0], im[0], factors);
          return 0;
        };
    return transform.filter(1, outputs, task, v)
        * transform.roundTripGain()
        / transform.energyGain();
  }

  private static void invert(float[] power, float[] laplacian, float ratio, float scale) {
    for (int i = 0; i < power.length; i++) {
      power[i] = scale / (power[i] + LEAST_POWER + ratio * laplacian[i] * (laplacian[i] + 1));
    }
  }
}
