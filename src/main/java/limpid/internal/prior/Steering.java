package limpid.internal.prior;

import java.util.Arrays;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Scratch;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.operator.Domain;
import limpid.internal.operator.Smoothing;

/**
 * A matrix D at each voxel that makes change cheap across the edges and filaments of an estimate,
 * and leaves it dear along them: {@code D = (I + J / (share tr J + noise^2))^-1 / (f^2 (1 + tr J /
 * strongest^2))}. J is the smoothed {@code g g^T + A A} of that estimate, and f the local factor on
 * lambda.
 */
final class Steering {
  /** The pixels over which directions are averaged. More resists noise; less follows curves. */
  static final double SIGMA = 1.5;

  /** The least share of the penalty across an edge. Less sharpens edges, and draws streaks. */
  private static final float FLOOR = 0.05f;

  /** The entries of D, in the order of {@link DerivativeRow}; a plane has three. */
  final Volume[] entries;

  /** The gradient's weight against the Hessian's. */
  final float slopeWeight;

  private final float faintest;
  private final int axes;
  private final Workers workers;
  private final Smoothing smoothing;
  private final Scratch scratch;

  /** Takes the noise over that of independent photons. */
  Steering(Domain domain, double slopeWeight, double noise, Workers workers) {
    this.slopeWeight = (float) slopeWeight;
    faintest = (float) (SteeredPenalty.FAINTEST * noise);
    this.workers = workers;
    axes = domain.grid.nz > 1 ? 3 : 2;
    entries = Volume.several(axes * (axes + 1) / 2, domain.grid, workers);
    smoothing = Smoothing.gaussian(domain, SIGMA, workers);
    scratch = new Scratch(workers, 6, domain.grid.nx);
  }

  /** Takes D from an estimate; {@code work} is overwritten. */
  void follow(
      Volume estimate, Volume factors, double strongest, DerivativeRow[] rows, Volume work) {
    workers.forEach(
        estimate.rows.length,
        (r, worker) -> {
          rows[worker].differentiate(estimate, r);
          for (int a = 0; a < axes; a++) {
            for (int b = 0; b <= a; b++) {
              rows[worker].structure(entries[DerivativeRow.entry(a, b)].rows[r], a, b);
            }
          }
        });
    for (Volume entry : entries) {
      smoothing.apply(entry, work);
    }
    float relief = (float) (1 / (strongest * strongest));
    workers.forEach(
        estimate.rows.length,
        (r, worker) -> invert(r, factors.rows[r], relief, scratch.of(worker)));
  }

  /** Multiplies a row by the mean of D along x and y, where differences weigh most. */
  void scaleByMean(float[] values, int row, float[] work) {
    Rows.combine(
        work, 0.5f, entries[DerivativeRow.XX].rows[row], 0.5f, entries[DerivativeRow.YY].rows[row]);
    Rows.multiply(values, values, work);
  }

  /** Turns J into D by cofactors. Axes that the image lacks have J = 0. */
  private void invert(int row, float[] factors, float relief, float[][] j) {
    for (int k = 0; k < j.length; k++) {
      if (k < entries.length) {
        Rows.copy(j[k], entries[k].rows[row]);
      } else {
        Arrays.fill(j[k], 0);
      }
    }
    for (int i = 0; i < j[0].length; i++) {
      float trace = j[0][i] + j[2][i] + j[5][i];
      float scale = 1 / (FLOOR * trace + faintest * faintest);
      float xx = 1 + scale * j[0][i];
      float yx = scale * j[1][i];
      float yy = 1 + scale * j[2][i];
      float zx = scale * j[3][i];
      float zy = scale * j[4][i];
      float zz = 1 + scale * j[5][i];
      float first = yy * zz - zy * zy;
      float second = zx * zy - yx * zz;
      float third = yx * zy - zx * yy;
      float weight = factors[i] * factors[i] * (1 + relief * trace);
      float inverse = 1 / (weight * (xx * first + yx * second + zx * third));
      j[0][i] = inverse * first;
      j[1][i] = inverse * second;
      j[2][i] = inverse * (xx * zz - zx * zx);
      j[3][i] = inverse * third;
      j[4][i] = inverse * (yx * zx - xx * zy);
      j[5][i] = inverse * (xx * yy - yx * yx);
    }
    for (int k = 0; k < entries.length; k++) {
      Rows.copy(entries[k].rows[row], j[k]);
    }
  }
}
