package limpid.internal.estimator;

import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.noise.NoiseEstimate;
import limpid.internal.operator.Haze;
import limpid.internal.operator.Smoothing;
import limpid.internal.prior.SteeredPenalty;
import limpid.internal.term.Observation;

/**
 * How much the data weigh against the prior. Lambda follows from the PSF and the noise, and not
 * from the specimen. Each voxel then multiplies it by a factor that grows with the detail around it
 * in a first estimate, and falls where that estimate cannot fit the data. Immutable.
 */
public final class Strength {
  /** Lambda for each axis of an image without blur. It is the best on cells of a few photons. */
  private static final double LAMBDA_PER_AXIS = 0.25;

  /** Lambda falls by this power of the noise's power at low frequencies, where the signal is. */
  private static final double CORRELATION_POWER = 0.28;

  /** The pixels over which detail, misfit and lost light are averaged. Less follows the noise. */
  static final double NEIGHBOURHOOD = 10;

  /** Detail levels off at this. More lets bright edges make the bodies within them grainy. */
  private static final double MOST_DETAIL = 3.5;

  /** The detail at which the factor is 1, so that a lambda means the same if it does not adapt. */
  private static final double USUAL_DETAIL = 0.55;

  /** The factor where lambda does not adapt. It gives 'lambda' the scale of release 0.2. */
  private static final double FIXED_FACTOR = 0.9;

  /** The noise over that of independent photons. */
  final double noise;

  /** The lambda that the PSF and the noise call for. */
  final double automatic;

  /** How much of the spots that are points goes into the sparse part, from 0 to 1. */
  final double points;

  /**
   * The gradient's weight against the Hessian's: 2 without blur, where it flattens slow noise, and
   * near 1 with it, where more would put steps into bright bodies.
   */
  final double slopeWeight;

  /** The share of white noise's variance that the PSF would pass: 1 without one. */
  private final double energy;

  private final double lambda;
  private final double adaptation;

  /** Takes the PSF or null, and how far lambda adapts to each neighbourhood, from 0 to 1. */
  public Strength(
      Shape image,
      Volume psf,
      NoiseEstimate estimate,
      double lambda,
      double adaptation,
      double points) {
    noise = noise(estimate);
    automatic = automatic(image, psf, estimate);
    this.lambda = lambda;
    this.adaptation = adaptation;
    energy = Haze.energy(psf);
    slopeWeight = 1 + energy;
    this.points = points;
  }

  /** The more voxels the blur spreads a voxel's evidence over, the more the data must weigh. */
  public static double automatic(Shape image, Volume psf, NoiseEstimate estimate) {
    return LAMBDA_PER_AXIS
        * (image.nz > 1 ? 3 : 2)
        / (Math.cbrt(Haze.energy(psf)) * noise(estimate));
  }

  private static double noise(NoiseEstimate estimate) {
    double power = estimate.spread(0) * estimate.spread(1) * estimate.spread(2);
    return StrictMath.pow(power, CORRELATION_POWER);
  }

  /**
   * Returns the factor on delta that gives a fixed lambda the sharpness that it had in release 0.2.
   */
  double softness() {
    return noise * StrictMath.pow(Math.min(1, automatic / 2), 1 - adaptation);
  }

  /** Returns the factor on the noise's variance that makes a filter follow the sharpness. */
  public double noiseFactor() {
    return StrictMath.pow(automatic / lambda, adaptation / 2);
  }

  /** Returns the weight of the data term, in the units that the user knows. */
  double lambda() {
    return lambda;
  }

  /**
   * Returns each voxel's lambda over the automatic one.
   *
   * @param squares the first estimate's squared change; overwritten with the result
   * @param misfits its squared residuals over their variance; overwritten
   * @param work overwritten
   */
  Volume factors(Volume squares, Volume misfits, Observation data, Volume work, Workers workers) {
    if (adaptation == 0) {
      return squares.fill((float) (FIXED_FACTOR * lambda / automatic));
    }
    Smoothing smoothing = Smoothing.gaussian(data.domain, NEIGHBOURHOOD, workers);
    // A mean of eighth roots is near the geometric mean, which one bright spot hardly moves.
    workers.forEach(squares.rows.length, (r, worker) -> eighthRoot(squares.rows[r]));
    smoothing.apply(squares, work);
    smoothing.apply(misfits, work);
    Volume observed = new Volume(squares.shape, workers).fill(1);
    data.mask(observed);
    smoothing.apply(observed, work);
    workers.forEach(
        squares.rows.length,
        (r, worker) -> {
          float[] row = squares.rows[r];
          for (int x = 0; x < row.length; x++) {
            double misfit = misfits.rows[r][x] / (observed.rows[r][x] + Rows.TINY);
            row[x] = (float) (lambda / automatic * factor(row[x], misfit));
          }
        });
    return squares;
  }

  private static void eighthRoot(float[] row) {
    Rows.absolute(row, row);
    for (int k = 0; k < 3; k++) {
      Rows.root(row, row, 0);
    }
  }

  /** What the model cannot explain counts as noise: it lowers the detail, and the data's weight. */
  private double factor(double eighthRoot, double misfit) {
    double detail = eighthRoot * eighthRoot * eighthRoot * eighthRoot / noise;
    double excess = Math.max(1, misfit);
    double ratio =
        (SteeredPenalty.FAINTEST + detail / (1 + detail / MOST_DETAIL)) / (USUAL_DETAIL * excess);
    // The power 5/8 of the ratio; roots are far quicker than a general power.
    double factor = Math.sqrt(ratio * Math.sqrt(Math.sqrt(ratio)) / excess);
    // Without blur, strong detail lies at high frequencies, where correlated noise is weak.
    double strong = detail * detail / (detail * detail + USUAL_DETAIL * USUAL_DETAIL);
    factor *= 1 + energy * (noise * noise - 1) * strong;
    return adaptation == 1
        ? factor
        : FIXED_FACTOR * StrictMath.pow(factor / FIXED_FACTOR, adaptation);
  }
}
