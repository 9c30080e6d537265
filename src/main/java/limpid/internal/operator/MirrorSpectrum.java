package limpid.internal.operator;

import java.util.Arrays;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;

/**
 * A PSF seen from the DCT. Split it into 8 parts, each even or odd along each axis. With mirrored
 * boundaries, part j takes a cosine wave to a cosine or sine wave, times a factor h_j. A symmetric
 * PSF has only the even part, so the DCT diagonalises its blur.
 */
final class MirrorSpectrum {
  /** Light below this share is rounding, not asymmetry. */
  static final double ROUNDING = 1e-6;

  private static final int PARTS = 8;

  private final Volume psf;
  private final Shape grid;
  private final double[] mass = new double[PARTS];

  MirrorSpectrum(Volume psf, Shape grid) {
    this.psf = psf;
    this.grid = grid;
    Shape centred = Shape.of(axis -> psf.shape.size(axis) / 2 * 2 + 1);
    Volume odd = new Volume(centred);
    odd.paste(psf, 0, 0, 0);
    for (int part = 0; part < PARTS; part++) {
      int parities = part;
      Volume share = Volume.of(centred, (x, y, z) -> Math.abs(part(odd, parities, x, y, z)));
      mass[part] = share.statistics().getSum();
    }
  }

  private static double part(Volume psf, int parities, int x, int y, int z) {
    double sum = 0;
    for (int flips = 0; flips < PARTS; flips++) {
      float value =
          psf.get(
              (flips & 1) == 0 ? x : psf.shape.nx - 1 - x,
              (flips & 2) == 0 ? y : psf.shape.ny - 1 - y,
              (flips & 4) == 0 ? z : psf.shape.nz - 1 - z);
      sum += Integer.bitCount(flips & parities) % 2 == 0 ? value : -value;
    }
    return sum / PARTS;
  }

  boolean isSymmetric() {
    return totalMass() - mass[0] < ROUNDING;
  }

  private double totalMass() {
    return Arrays.stream(mass).sum();
  }

  /** Returns the even part's transfer function. */
  Transfer transfer() {
    return new Transfer(factors(0).rows, null);
  }

  /**
   * Bounds H^T H: by Cauchy-Schwarz, |sum H_j x|^2 is at most sum |H_j x|^2 / w_j if sum w_j = 1.
   */
  Volume powerBound() {
    Volume bound = new Volume(grid);
    for (int part = 0; part < PARTS; part++) {
      if (mass[part] > 0) {
        Volume factors = factors(part);
        for (int r = 0; r < grid.rows(); r++) {
          float[] row = factors.rows[r];
          Rows.multiply(row, row, row);
          Rows.addScaled(bound.rows[r], bound.rows[r], (float) (totalMass() / mass[part]), row);
        }
      }
    }
    return bound;
  }

  /** Returns h_j: the PSF summed against a cosine or a sine along each axis in turn. */
  private Volume factors(int parities) {
    float[][] waveX = waves(0, parities);
    float[][] waveY = waves(1, parities);
    float[][] waveZ = waves(2, parities);
    Volume factors = new Volume(grid);
    for (int z = 0; z < psf.shape.nz; z++) {
      float[][] plane = new float[grid.ny][grid.nx];
      for (int y = 0; y < psf.shape.ny; y++) {
        float[] line = new float[grid.nx];
        for (int x = 0; x < psf.shape.nx; x++) {
          Rows.addScaled(line, line, psf.get(x, y, z), waveX[x]);
        }
        for (int k = 0; k < grid.ny; k++) {
          Rows.addScaled(plane[k], plane[k], waveY[y][k], line);
        }
      }
      for (int r = 0; r < grid.rows(); r++) {
        float[] row = factors.rows[r];
        Rows.addScaled(row, row, waveZ[z][r / grid.ny], plane[r % grid.ny]);
      }
    }
    return factors;
  }

  private float[][] waves(int axis, int parities) {
    int taps = psf.shape.size(axis);
    int length = grid.size(axis);
    float[][] waves = new float[taps][length];
    for (int tap = 0; tap < taps; tap++) {
      int offset = tap - taps / 2;
      for (int k = 0; k < length; k++) {
        double angle = Math.PI * k * offset / length;
        boolean even = (parities & (1 << axis)) == 0;
        waves[tap][k] = (float) (even ? StrictMath.cos(angle) : StrictMath.sin(angle));
      }
    }
    return waves;
  }
}
