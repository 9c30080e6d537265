package limpid.internal.restore;

import limpid.internal.grid.Algebra;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.operator.Blur;
import limpid.internal.operator.Domain;
import limpid.internal.operator.Haze;
import limpid.internal.operator.Smoothing;
import limpid.internal.term.Fidelity;

/**
 * Restore's objective, in the root u of the photon counts: {@code penalty(u) + lambda D(b, H u^2 +
 * background)}. Photon noise in u is 1/2 at every intensity, so one lambda suits bright and dark
 * parts alike, and the image u^2 cannot be negative.
 */
final class RootObjective {

  private static final double START_SIGMA = 1.5;

  /** The start stays this many photons above 0, where u could not move. */
  private static final float START_FLOOR = 0.05f;

  final Domain domain;
  final Workers workers;
  final Algebra algebra;
  final SteeredPenalty penalty;
  private final Imaging imaging;
  private Blur blur;
  private final Fidelity fidelity;
  private final Slack slack;
  private double lambda;
  private double seminorm;

  /** Takes the I-divergence of data in photons. Set lambda before use. */
  RootObjective(Imaging imaging, Fidelity fidelity) {
    this.imaging = imaging;
    this.fidelity = fidelity;
    blur = imaging.blur;
    workers = imaging.workers;
    domain = fidelity.data.domain;
    algebra = new Algebra(domain.grid, workers);
    slack =
        imaging.slack() > 0
            ? new Slack(
                fidelity,
                (int) Math.ceil(Tuning.SLACK_WIDTHS * Haze.width(imaging.psf)),
                imaging.slack(),
                workers)
            : null;
    penalty = new SteeredPenalty(domain, workers);
  }

  RootPreconditioner newPreconditioner() {
    return new RootPreconditioner(imaging);
  }

  /** Changes the blur to that of a similar PSF. */
  void setBlur(Blur other) {
    blur = other;
  }

  void setLambda(double value) {
    lambda = value;
  }

  double lambda() {
    return lambda;
  }

  /**
   * Returns the root of the smoothed data, which go on into the margins; {@code work} is
   * overwritten.
   */
  Volume start(Volume work) {
    Volume start = fidelity.data.filled();
    Smoothing.gaussian(domain, START_SIGMA, workers).apply(start, work);
    workers.forEach(
        start.rows.length,
        (r, worker) -> {
          float[] row = start.rows[r];
          Rows.shift(row, row, -fidelity.background);
          Rows.positivePart(row, row);
          Rows.root(row, row, START_FLOOR);
        });
    return start;
  }

  /**
   * Writes the gradient at u, and returns the value.
   *
   * @param stiffnesses null, or receives the penalty's stiffness at each voxel
   */
  double evaluate(Volume gradient, Volume u, Volume stiffnesses) {
    algebra.multiply(gradient, u, u);
    blur.apply(gradient);
    double dataTerm = dataTerm(gradient);
    blur.adjoint(gradient);
    float twice = (float) (2 * lambda);
    workers.forEach(u.rows.length, (r, worker) -> chain(gradient.rows[r], twice, u.rows[r]));
    seminorm = penalty.addGradient(gradient, u, delta(), stiffnesses);
    return seminorm + lambda * dataTerm;
  }

  /** Replaces H x by the data term's derivative at it, and returns the term. */
  double dataTerm(Volume blurred) {
    return slack == null
        ? fidelity.valueAndDivergenceGradient(blurred)
        : slack.valueAndGradient(blurred);
  }

  /** Returns {@code u . grad R(u)} for the penalty R; {@code work} is overwritten. */
  double strain(Volume u, Volume work) {
    penalty.addGradient(work.fill(0), u, delta(), null);
    // Gaps in the frame have no degrees of freedom to set against their share.
    for (int r = 0; r < domain.frame.rows(); r++) {
      int row = domain.gridRow(r);
      for (int x = domain.origin(0); x < domain.origin(0) + domain.frame.nx; x++) {
        work.rows[row][x] *= fidelity.data.has(row) ? fidelity.data.mask(row)[x] : 0;
      }
    }
    return algebra.dot(work, u);
  }

  /** Writes the penalty's stiffness at u; {@code work} is overwritten. */
  void stiffnesses(Volume u, Volume out, Volume work) {
    penalty.addGradient(work, u, delta(), out);
  }

  private double delta() {
    return Math.max(
        Tuning.LEAST_DELTA, Math.min(Tuning.MOST_DELTA, Tuning.DELTA_PER_LAMBDA * lambda));
  }

  private static void chain(float[] gradient, float factor, float[] u) {
    for (int i = 0; i < gradient.length; i++) {
      gradient[i] *= factor * u[i];
    }
  }

  /** Returns the penalty at the last evaluation. */
  double seminorm() {
    return seminorm;
  }

  /** Returns what a change of the objective is small against: the penalty, if there is any. */
  double scale() {
    return seminorm + 1e-3 * lambda * (double) fidelity.data.statistics().getCount();
  }
}
