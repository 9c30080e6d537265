package limpid.internal.psf;

import java.util.Arrays;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;

/** Changes the size of a PSF, and keeps its origin at {@code size / 2}. */
public final class PsfBox {
  private PsfBox() {}

  /** Returns the PSF in another size, cropped or padded with zeros. */
  public static Volume resize(Volume psf, Shape size) {
    Shape old = psf.shape;
    Shape common = Shape.of(axis -> Math.min(old.size(axis), size.size(axis)));
    Volume resized = new Volume(size);
    resized.paste(
        psf.crop(
            old.nx / 2 - common.nx / 2,
            old.ny / 2 - common.ny / 2,
            old.nz / 2 - common.nz / 2,
            common),
        size.nx / 2 - common.nx / 2,
        size.ny / 2 - common.ny / 2,
        size.nz / 2 - common.nz / 2);
    return resized;
  }

  /**
   * Returns factors along an axis that fall smoothly from 1 to 0 between two distances from the
   * origin.
   */
  static double[] fade(int size, double start, double end) {
    double[] factors = new double[size];
    Arrays.setAll(
        factors,
        i ->
            Math.pow(
                Math.cos(
                    Math.PI
                        / 2
                        * Math.max(
                            0, Math.min(1, (Math.abs(i - size / 2) - start) / (end - start)))),
                2));
    return factors;
  }

  /** Multiplies a PSF by a factor along each axis, in place, and returns it. */
  static Volume weigh(Volume psf, double[][] factors) {
    float[] alongX = new float[psf.shape.nx];
    for (int x = 0; x < alongX.length; x++) {
      alongX[x] = (float) factors[0][x];
    }
    for (int r = 0; r < psf.rows.length; r++) {
      Rows.multiply(psf.rows[r], psf.rows[r], alongX);
      Rows.scale(
          psf.rows[r],
          (float) (factors[1][r % psf.shape.ny] * factors[2][r / psf.shape.ny]),
          psf.rows[r]);
    }
    return psf;
  }

  /** Returns a copy whose sum is 1. */
  public static Volume normalised(Volume psf) {
    float scale = (float) (1 / Arrays.stream(psf.rows).mapToDouble(Rows::sum).sum());
    Volume scaled = new Volume(psf.shape);
    for (int r = 0; r < psf.rows.length; r++) {
      Rows.scale(scaled.rows[r], scale, psf.rows[r]);
    }
    return scaled;
  }

  /** Crops the margins that hold at most that share of the light, along each axis. */
  static Volume trim(Volume psf, double share) {
    Shape shape = psf.shape;
    double[][] light = {
      new double[shape.nx / 2 + 1], new double[shape.ny / 2 + 1], new double[shape.nz / 2 + 1]
    };
    double total = 0;
    for (int r = 0; r < psf.rows.length; r++) {
      for (int x = 0; x < shape.nx; x++) {
        double value = psf.rows[r][x];
        light[0][Math.abs(x - shape.nx / 2)] += value;
        light[1][Math.abs(r % shape.ny - shape.ny / 2)] += value;
        light[2][Math.abs(r / shape.ny - shape.nz / 2)] += value;
        total += value;
      }
    }
    double spare = share * total;
    return resize(
        psf, Shape.of(axis -> Math.min(shape.size(axis), 2 * radius(light[axis], spare) + 1)));
  }

  private static int radius(double[] light, double spare) {
    int radius = light.length - 1;
    double lost = light[radius];
    while (radius > 0 && lost <= spare) {
      radius--;
      lost += light[radius];
    }
    return radius;
  }
}
