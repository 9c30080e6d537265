package limpid.internal.tuning;

import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import limpid.internal.grid.Algebra;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Scratch;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.operator.Blur;
import limpid.internal.operator.Domain;
import limpid.internal.operator.Haze;
import limpid.internal.solver.Loop;
import limpid.internal.solver.SteeredSolver;
import limpid.internal.solver.Stopping;
import limpid.internal.term.Divergence;
import limpid.internal.term.Fidelity;
import limpid.internal.term.Observation;
import limpid.internal.transform.Transform;

/**
 * Finds the lambda of least estimated error, by Monte Carlo SURE. For the prediction t of the data
 * b, {@code |t - b|^2 + 2 cov(t, b) - |noise|^2} is an unbiased estimate of t's squared error. The
 * covariance comes from a second solve, on the data plus a little made-up noise.
 *
 * <p>Under blur, the norm lifts the frequencies that the blur weakens, so that the error of the
 * prediction tracks that of the image.
 */
public final class RiskSearch {
  /** The made-up noise as a share of the real one: large against the solver's own error. */
  private static final double PROBE = 0.2;

  /** The norm lifts no frequency by more than the inverse of this share of the PSF's energy. */
  private static final double LIFT = 1;

  private static final double RATIO = 1.7;
  private static final int MOST_STEPS = 12;
  private static final int ITERATIONS = 100;

  /** Under haze, more steps up than these mostly fit the errors of the PSF, and grow grain. */
  private static final int HIGHEST_UNDER_HAZE = 2;

  /**
   * There the estimate is flat, and scatters by this over the root of the voxels: a step's price.
   */
  private static final double DOUBT = 0.05;

  /** It also scatters by this over the voxels that carry the light, which a lone bead makes few. */
  private static final double FEW_CARRIERS = 2;

  private static final double HAZY_PLANES = 12;

  private final Blur blur;
  private final Workers workers;
  private final Algebra algebra;
  private final Loop loop;
  private final Stopping stopping;
  private final Fidelity plain;
  private final Volume probe;
  private final SteeredSolver fit;
  private final SteeredSolver probedFit;
  private final double psfEnergy;
  private final double noiseEnergy;
  private final TreeMap<Integer, Double> risks = new TreeMap<>();
  private final boolean hazy;

  /**
   * Prepares the search.
   *
   * @param counts the data in photons, with NaN where nothing was observed
   * @param noise made-up noise of variance 1, correlated like the real noise
   * @param psf the PSF, or null
   */
  public RiskSearch(
      Domain domain,
      Volume counts,
      double background,
      Volume noise,
      Volume psf,
      Workers workers,
      Loop loop) {
    this.workers = workers;
    this.loop = loop;
    algebra = new Algebra(domain.grid, workers);
    blur = Blur.of(domain, psf, workers);
    stopping = new Stopping(ITERATIONS, 2 * SteeredSolver.tolerance(psf));
    hazy = Haze.planes(psf) > HAZY_PLANES;
    psfEnergy = psf == null ? 1 : psf.map(value -> value * value).statistics().getSum();
    Volume probed =
        Volume.of(
            counts.shape,
            (x, y, z) -> {
              float count = counts.get(x, y, z);
              return Math.max(0, count + PROBE * Math.sqrt(count) * noise.get(x, y, z));
            });
    plain = fidelity(domain, counts, background);
    Fidelity other = fidelity(domain, probed, background);
    fit = new SteeredSolver(blur, plain, workers);
    probedFit = new SteeredSolver(blur, other, workers);
    probe = other.data.filled();
    algebra.combine(probe, 1 / PROBE, probe, -1 / PROBE, plain.data.filled());
    plain.data.mask(probe);
    Volume unlifted = probe.copy();
    lift(probe);
    noiseEnergy = algebra.dot(probe, unlifted);
  }

  private Fidelity fidelity(Domain domain, Volume counts, double background) {
    return new Fidelity(
        new Divergence(), new Observation(domain, counts, count -> count), background, workers);
  }

  /** Walks downhill from a guess until the error rises, and returns the parabola's lambda. */
  public double bestLambda(double progressEnd) {
    // The more voxels the blur spreads a voxel's evidence over, the more the data must weigh.
    double guess = 0.7 / Math.cbrt(psfEnergy);
    int highest = hazy ? HIGHEST_UNDER_HAZE : MOST_STEPS;
    double doubt = stepPrice();
    boolean bracketed = false;
    int next = 0;
    int best = next;
    for (int step = 0; step < MOST_STEPS && !bracketed && next <= highest; step++) {
      double stepEnd = progressEnd * (1 - Math.pow(0.6, step + 1));
      risks.put(next, risk(guess * Math.pow(RATIO, next), stepEnd) + doubt * next * next);
      best = risks.entrySet().stream().min(Map.Entry.comparingByValue()).get().getKey();
      bracketed = best > risks.firstKey() && best < risks.lastKey();
      next = best == risks.lastKey() ? best + 1 : best - 1;
    }
    double offset = 0;
    if (bracketed) {
      double below = risks.get(best - 1) - risks.get(best);
      double above = risks.get(best + 1) - risks.get(best);
      offset = below + above > 0 ? 0.5 * (below - above) / (below + above) : 0;
    }
    return guess * Math.pow(RATIO, best + offset);
  }

  /** Returns the estimate's scatter, which a step away from the guess must outweigh. */
  private double stepPrice() {
    DoubleSummaryStatistics counts = plain.data.statistics();
    double squares = plain.data.stream().map(count -> count * count).sum();
    double carriers = counts.getSum() * counts.getSum() / squares;
    return FEW_CARRIERS / carriers + (hazy ? DOUBT / Math.sqrt((double) counts.getCount()) : 0);
  }

  /** Returns the estimated squared error over the noise's: the data themselves have 1. */
  private double risk(double lambda, double progressEnd) {
    double start = loop.fractionDone();
    fit.solve(loop, lambda, stopping, 0.5 * (start + progressEnd));
    probedFit.repeat(loop, fit, progressEnd);
    Volume residual = fit.image();
    Volume response = probedFit.image();
    algebra.combine(response, 1, response, -1, residual);
    blur.apply(response);
    plain.data.mask(response);
    double covariance = algebra.dot(probe, response) / PROBE;
    blur.apply(residual);
    for (int r = 0; r < residual.rows.length; r++) {
      if (plain.data.has(r)) {
        Rows.subtract(residual.rows[r], residual.rows[r], plain.data.values(r));
        Rows.shift(residual.rows[r], residual.rows[r], plain.background);
      }
    }
    plain.data.mask(residual);
    algebra.copy(response, residual);
    lift(response);
    double risk = (algebra.dot(residual, response) + 2 * covariance) / noiseEnergy - 1;
    loop.showError(risk);
    return risk;
  }

  /** Applies the norm's matrix, the inverse of {@code H^T H + LIFT psfEnergy}, up to a factor. */
  private void lift(Volume volume) {
    if (blur.isIdentity()) {
      return;
    }
    Transform transform = blur.transform();
    Scratch scratch = new Scratch(workers, 1, transform.rowLength());
    transform.filter(
        1,
        1,
        (row, re, im, worker) -> {
          float[] power = scratch.of(worker)[0];
          blur.power(row, power);
          Rows.shift(power, power, (float) (LIFT * psfEnergy));
          Rows.scale(power, (float) transform.roundTripGain(), power);
          Rows.divide(re[0], re[0], power);
          Rows.divide(im[0], im[0], power);
          return 0;
        },
        volume);
  }
}
