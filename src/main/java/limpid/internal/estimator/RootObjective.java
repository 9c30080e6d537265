package limpid.internal.estimator;

import limpid.internal.grid.Algebra;
import limpid.internal.grid.Region;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.operator.Blur;
import limpid.internal.operator.Domain;
import limpid.internal.operator.Haze;
import limpid.internal.operator.Smoothing;
import limpid.internal.optimiser.Cost;
import limpid.internal.prior.SteeredPenalty;
import limpid.internal.term.Fidelity;

/**
 * Restore's objective, in the root u of the photon counts: {@code penalty(u) + lambda D(b, H (u^2 +
 * s) + background)}. Photon noise in u is 1/2 at every intensity, so one lambda suits bright and
 * dark parts alike, and the image u^2 cannot be negative. The sparse part s is given.
 */
public final class RootObjective implements Cost {

  /** The PSF's widths over which an error counts as slow. Fewer lose large, faint structure. */
  private static final double TOLERANT_WIDTHS = 7;

  private static final double START_SIGMA = 1;

  /** The start stays this many photons above 0, where u could not move. */
  static final float START_FLOOR = 0.05f;

  final Domain domain;
  final Workers workers;
  public final Algebra algebra;
  final SteeredPenalty penalty;
  private final RootPreconditioner preconditioner;
  private Blur blur;
  final Fidelity fidelity;
  private final HazeTolerantDivergence tolerant;
  private double lambda;
  private double delta;

  /** What the penalty's local factors on lambda lie around. */
  double usualFactor = 1;

  /** Null for none. */
  Volume sparse;

  private double seminorm;

  /** Takes the I-divergence of data in photons. Set the weights before use. */
  public RootObjective(Imaging imaging, Fidelity fidelity) {
    preconditioner = new RootPreconditioner(imaging);
    this.fidelity = fidelity;
    blur = imaging.blur;
    workers = imaging.workers;
    domain = fidelity.data.domain;
    algebra = new Algebra(domain.grid, workers);
    tolerant =
        imaging.hazeTolerance() > 0
            ? new HazeTolerantDivergence(
                fidelity,
                (int) Math.ceil(TOLERANT_WIDTHS * Haze.width(imaging.psf)),
                imaging.hazeTolerance(),
                workers)
            : null;
    penalty = new SteeredPenalty(domain, workers);
  }

  @Override
  public double evaluate(Volume gradient, Volume u) {
    return evaluate(gradient, u, null);
  }

  @Override
  public double evaluateAnew(Volume gradient, Volume u) {
    double value = evaluate(gradient, u, preconditioner.stiffnesses());
    preconditioner.fit(lambda, 1 / (delta * usualFactor * usualFactor));
    return value;
  }

  @Override
  public void precondition(Volume out, Volume gradient) {
    preconditioner.apply(out, gradient);
  }

  /** Changes the blur to that of a similar PSF. */
  public void setBlur(Blur other) {
    blur = other;
  }

  void setWeights(double newLambda, double newDelta) {
    lambda = newLambda;
    delta = newDelta;
  }

  /** Writes the image {@code u^2 + s}. */
  void image(Volume out, Volume u) {
    workers.forEach(
        u.rows.length,
        (r, worker) -> {
          Rows.multiply(out.rows[r], u.rows[r], u.rows[r]);
          if (sparse != null) {
            Rows.add(out.rows[r], out.rows[r], sparse.rows[r]);
          }
        });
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
          fidelity.addBackground(row, row, r, -1);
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
  private double evaluate(Volume gradient, Volume u, Volume stiffnesses) {
    image(gradient, u);
    blur.apply(gradient);
    double dataTerm = dataTerm(gradient);
    blur.adjoint(gradient);
    float twice = (float) (2 * lambda);
    workers.forEach(u.rows.length, (r, worker) -> chain(gradient.rows[r], twice, u.rows[r]));
    seminorm = penalty.addGradient(gradient, u, delta, stiffnesses);
    return seminorm + lambda * dataTerm;
  }

  /** Replaces H x by the data term's derivative at it, and returns the term. */
  public double dataTerm(Volume blurred) {
    return tolerant == null
        ? fidelity.valueAndDivergenceGradient(blurred)
        : tolerant.valueAndGradient(blurred);
  }

  /** Writes the penalty's stiffness at u; {@code work} is overwritten. */
  void stiffnesses(Volume u, Volume out, Volume work) {
    penalty.addGradient(work, u, delta, out);
  }

  private static void chain(float[] gradient, float factor, float[] u) {
    for (int i = 0; i < gradient.length; i++) {
      gradient[i] *= factor * u[i];
    }
  }

  /** Returns the penalty at the last evaluation. */
  public double seminorm() {
    return seminorm;
  }

  /** The margins are hardly observed, and settle several times more slowly than the frame. */
  @Override
  public Region wanted() {
    return new Region(domain.origin(0), domain.origin(1), domain.origin(2), domain.frame);
  }

  /** Gains count in units of the log likelihood. */
  @Override
  public double scale() {
    return lambda;
  }
}
