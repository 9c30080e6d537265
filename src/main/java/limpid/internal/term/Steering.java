package limpid.internal.term;

import java.util.Arrays;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Scratch;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.operator.Derivatives;
import limpid.internal.operator.Domain;
import limpid.internal.operator.Smoothing;

/**
 * A matrix D at each voxel that makes change cheap across the edges and filaments of a first
 * estimate, and leaves it dear along them: {@code D = (I + J / (share tr J + noise^2))^-1}, where J
 * is the smoothed outer product of that estimate's gradient.
 */
final class Steering {
  private static final double SIGMA = 2;

  /** D stays above about this share of the identity. */
  private static final float SHARE = 0.1f;

  /** Gradients below this, in units of twice the noise, do not steer. */
  private static final float NOISE = 0.05f;

  private final int axes;

  /** The lower triangle of D, row by row. */
  private final Volume[] entries;

  Steering(Domain domain, Derivatives gradient, Volume estimate, Volume work, Workers workers) {
    axes = gradient.components();
    entries = Volume.several(axes * (axes + 1) / 2, domain.grid);
    Scratch scratch = new Scratch(workers, 6, domain.grid.nx);
    workers.forEach(
        domain.grid.rows(),
        (r, worker) -> {
          float[][] slopes = scratch.of(worker);
          for (int a = 0; a < axes; a++) {
            gradient.apply(a, estimate, r, slopes[a], worker);
            for (int b = 0; b <= a; b++) {
              Rows.multiply(entry(a, b, r), slopes[a], slopes[b]);
            }
          }
        });
    Smoothing smoothing = Smoothing.gaussian(domain, SIGMA, workers);
    for (Volume entry : entries) {
      smoothing.apply(entry, work);
    }
    workers.forEach(domain.grid.rows(), (r, worker) -> invert(r, scratch.of(worker)));
  }

  /** Returns one row of an entry of D. */
  float[] entry(int a, int b, int row) {
    return entries[a >= b ? a * (a + 1) / 2 + b : b * (b + 1) / 2 + a].rows[row];
  }

  /** Turns J into D by cofactors. Axes that the image lacks have J = 0. */
  private void invert(int row, float[][] j) {
    for (int k = 0; k < j.length; k++) {
      if (k < entries.length) {
        Rows.copy(j[k], entries[k].rows[row]);
      } else {
        Arrays.fill(j[k], 0);
      }
    }
    for (int i = 0; i < j[0].length; i++) {
      float scale = 1 / (SHARE * (j[0][i] + j[2][i] + j[5][i]) + NOISE * NOISE);
      float xx = 1 + scale * j[0][i];
      float yx = scale * j[1][i];
      float yy = 1 + scale * j[2][i];
      float zx = scale * j[3][i];
      float zy = scale * j[4][i];
      float zz = 1 + scale * j[5][i];
      float first = yy * zz - zy * zy;
      float second = zx * zy - yx * zz;
      float third = yx * zy - zx * yy;
      float inverse = 1 / (xx * first + yx * second + zx * third);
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
