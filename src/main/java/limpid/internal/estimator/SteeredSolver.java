package limpid.internal.estimator;

import java.util.List;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Volume;
import limpid.internal.prior.SteeredPenalty;
import limpid.internal.solver.Loop;
import limpid.internal.solver.Stopping;
import limpid.internal.term.Fidelity;
import limpid.internal.term.Observation;

/**
 * Solves Restore's model in three stages. A lightly penalised first estimate shows the points, and
 * how much detail each neighbourhood has. Each later stage is steered by the one before it.
 */
public final class SteeredSolver {
  /** A block's gain in log likelihood, for each voxel and step, at which a solve ends. */
  public static final double TOLERANCE = 2e-4;

  /** The earlier stages' tolerance over the last one's. More is faster, with rougher directions. */
  private static final double ROUGHNESS = 15;

  /** The third stage gains 0.07 dB, and 0.4 dB on dim images; a fourth gains nothing. */
  private static final String[] STAGES = {"first estimate", "second estimate", "final estimate"};

  /** The first stage's lambda over the automatic one. Less loses faint detail for good. */
  private static final double FIRST_LAMBDA = 3.5;

  /** The later stages' delta. More keeps fine texture, and blurs edges. */
  private static final double LATER_DELTA = 0.085;

  /**
   * In the last stage, the penalty on a change far above this grows only as its logarithm (Candes
   * et al., 2008). That empties a bright shell further under a wrong PSF. Less makes bright puncta
   * grainy.
   */
  private static final double STRONGEST = 150;

  private final Imaging imaging;
  private final Strength strength;
  private final RootObjective objective;
  private final RootSolver method;

  /** Null where no point was found. */
  private SparsePart sparse;

  private double pointShares;

  /** Takes the I-divergence of data in photons. */
  public SteeredSolver(Imaging imaging, Fidelity fidelity, Strength strength) {
    this.imaging = imaging;
    this.strength = strength;
    objective = new RootObjective(imaging, fidelity);
    method = new RootSolver(objective);
  }

  /** Starts from an image on the grid, and not from the data. */
  public void startFrom(Volume image) {
    imaging.workers.forEach(
        image.rows.length,
        (r, worker) -> Rows.root(method.root.rows[r], image.rows[r], RootObjective.START_FLOOR));
  }

  /** Solves once, and tells whether it converged. */
  public boolean solve(Loop loop, Stopping stopping) {
    int before = loop.history().size();
    boolean converged = false;
    for (int stage = 0; stage < STAGES.length; stage++) {
      loop.checkCancelled();
      loop.showStage(STAGES[stage]);
      double lambda = (stage == 0 ? FIRST_LAMBDA : 1) * strength.automatic;
      boolean isLast = stage == STAGES.length - 1;
      if (stage == 1) {
        objective.penalty.adapt(learnFromFirstEstimate(loop), strength.slopeWeight, strength.noise);
        objective.usualFactor = strength.lambda() / strength.automatic;
      }
      if (stage > 0) {
        objective.penalty.steer(
            method.root, isLast ? STRONGEST : Double.POSITIVE_INFINITY, method.work[0]);
      }
      method.restart(
          lambda,
          stage == 0
              ? SteeredPenalty.FAINTEST * strength.noise
              : LATER_DELTA * strength.softness());
      loop.showLambdaTimes(stage == 0 ? 1 : strength.lambda() / lambda);
      loop.stageUntil(isLast ? 1 : (stage + 1.0) / (STAGES.length + 1));
      int done = loop.history().size() - before;
      int most = isLast ? stopping.iterations - done : stopping.iterations / STAGES.length;
      converged =
          loop.run(method, new Stopping(most, (isLast ? 1 : ROUGHNESS) * stopping.tolerance));
    }
    if (sparse != null) {
      sparse.draw(objective.sparse);
    }
    return converged;
  }

  /** Splits off the points, and returns the local factors on lambda. */
  private Volume learnFromFirstEstimate(Loop loop) {
    Fidelity fidelity = objective.fidelity;
    Volume estimate = method.image();
    Volume predicted = method.work[1];
    objective.algebra.copy(predicted, estimate);
    imaging.blur.apply(predicted);
    Volume misfits = predicted.copy();
    objective.dataTerm(misfits);
    imaging.workers.forEach(
        predicted.rows.length,
        (r, worker) -> {
          Rows.absolute(predicted.rows[r], predicted.rows[r]);
          fidelity.addBackground(predicted.rows[r], predicted.rows[r], r, 1);
          squareResiduals(misfits.rows[r], predicted.rows[r]);
        });
    Volume squares =
        objective.penalty.squaredChange(method.root, new Volume(estimate.shape, imaging.workers));
    if (imaging.psf != null && strength.points > 0) {
      splitOffPoints(estimate, predicted, loop);
    }

    return strength.factors(squares, misfits, fidelity.data, method.work[0], imaging.workers);
  }

  /** Takes the data term's slope {@code 1 - b / t}. One more photon calms the long tail of few. */
  private static void squareResiduals(float[] slopes, float[] predicted) {
    for (int i = 0; i < slopes.length; i++) {
      float residual = slopes[i] * predicted[i];
      slopes[i] = residual * residual / (predicted[i] + 1);
    }
  }

  private void splitOffPoints(Volume estimate, Volume predicted, Loop loop) {
    Observation data = objective.fidelity.data;
    PointFinder finder = new PointFinder(imaging.psf, strength.noise, imaging.workers);
    List<PointFinder.Point> points = finder.find(imaging.domain.crop(data.filled()));
    points.removeIf(point -> point.share == 0);
    pointShares = points.stream().mapToDouble(point -> point.share).sum() * strength.points;
    if (!points.isEmpty()) {
      sparse = new SparsePart(imaging, finder, points, loop);
      objective.sparse = sparse.split(estimate, predicted, data, strength.points);
      imaging.workers.forEach(
          estimate.rows.length,
          (r, worker) -> {
            Rows.positivePart(estimate.rows[r], estimate.rows[r]);
            Rows.root(method.root.rows[r], estimate.rows[r], 0);
          });
    }
  }

  /** Returns the image in photons, on the grid. The caller may overwrite it. */
  public Volume image() {
    return method.image();
  }

  /** Returns about how many spots were sharpened as points. */
  public double points() {
    return pointShares;
  }

  /** Returns the penalty's value. */
  public double seminorm() {
    return objective.seminorm();
  }
}
