package limpid.internal.operator;

import java.lang.ref.SoftReference;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.transform.FourierTransform;

/** A transfer function: the eigenvalues of a convolution, in a transform's rows. Immutable. */
public final class Transfer {
  /** Enough for the channels of a hyperstack. The garbage collector may take them sooner. */
  private static final int KEPT = 8;

  private static final Deque<SoftReference<Recent>> RECENT = new ArrayDeque<>();

  private final float[][] re;

  /** Null where the PSF is its own reflection through the origin. */
  private final float[][] im;

  Transfer(float[][] re, float[][] im) {
    this.re = re;
    this.im = im;
  }

  /** Returns a PSF's transfer function, reusing it across channels, frames, tiles and files. */
  static Transfer of(Volume psf, Shape grid, FourierTransform fourier) {
    synchronized (RECENT) {
      for (SoftReference<Recent> reference : RECENT) {
        Recent recent = reference.get();
        if (recent != null && recent.matches(psf, grid)) {
          return recent.transfer;
        }
      }
    }
    Transfer transfer = compute(psf, grid, fourier);
    synchronized (RECENT) {
      RECENT.addFirst(new SoftReference<>(new Recent(psf.copy(), grid, transfer)));
      if (RECENT.size() > KEPT) {
        RECENT.removeLast();
      }
    }
    return transfer;
  }

  private static Transfer compute(Volume psf, Shape grid, FourierTransform fourier) {
    Volume wrapped = new Volume(grid);
    Shape size = psf.shape;
    for (int r = 0; r < size.rows(); r++) {
      float[] row =
          wrapped.row(
              Math.floorMod(r % size.ny - size.ny / 2, grid.ny),
              Math.floorMod(r / size.ny - size.nz / 2, grid.nz));
      for (int x = 0; x < size.nx; x++) {
        row[Math.floorMod(x - size.nx / 2, grid.nx)] += psf.rows[r][x];
      }
    }
    float[][] re = new float[fourier.rows()][fourier.rowLength()];
    float[][] im = isCentrosymmetric(psf) ? null : new float[fourier.rows()][fourier.rowLength()];
    float scale = (float) (1 / fourier.forwardGain());
    fourier.filter(
        1,
        0,
        (row, real, imaginary, worker) -> {
          Rows.scale(re[row], scale, real[0]);
          if (im != null) {
            Rows.scale(im[row], scale, imaginary[0]);
          }
          return 0;
        },
        wrapped);
    return new Transfer(re, im);
  }

  private static boolean isCentrosymmetric(Volume psf) {
    Shape size = psf.shape;
    if (size.voxels() % 2 == 0) {
      return false;
    }
    double difference = 0;
    for (int r = 0; r < size.rows(); r++) {
      for (int x = 0; x < size.nx; x++) {
        difference += Math.abs(psf.rows[r][x] - psf.rows[size.rows() - 1 - r][size.nx - 1 - x]);
      }
    }
    return difference < MirrorSpectrum.ROUNDING;
  }

  /** Multiplies a row of a spectrum by {@code scale} times the transfer function. */
  public void multiply(int row, float[] real, float[] imaginary, float scale) {
    multiply(row, real, imaginary, scale, scale);
  }

  private void multiply(int row, float[] real, float[] imaginary, float scale, float imScale) {
    if (im == null) {
      multiplyReal(real, imaginary, re[row], scale);
    } else {
      multiplyComplex(real, imaginary, re[row], im[row], scale, imScale);
    }
  }

  /** Multiplies a row of a spectrum by {@code scale} times the conjugate transfer function. */
  public void multiplyConjugate(int row, float[] real, float[] imaginary, float scale) {
    multiply(row, real, imaginary, scale, -scale);
  }

  void power(int row, float[] out) {
    Rows.multiply(out, re[row], re[row]);
    if (im != null) {
      Rows.addProduct(out, im[row], im[row]);
    }
  }

  private static void multiplyReal(float[] real, float[] imaginary, float[] h, float scale) {
    for (int i = 0; i < real.length; i++) {
      float factor = scale * h[i];
      real[i] *= factor;
      imaginary[i] *= factor;
    }
  }

  private static void multiplyComplex(
      float[] real, float[] imaginary, float[] hr, float[] hi, float scale, float imScale) {
    for (int i = 0; i < real.length; i++) {
      float c = scale * hr[i];
      float s = imScale * hi[i];
      float x = real[i];
      float y = imaginary[i];
      real[i] = x * c - y * s;
      imaginary[i] = x * s + y * c;
    }
  }

  private static final class Recent {
    private final Volume psf;
    private final Shape grid;
    private final Transfer transfer;

    Recent(Volume psf, Shape grid, Transfer transfer) {
      this.psf = psf;
      this.grid = grid;
      this.transfer = transfer;
    }

    boolean matches(Volume other, Shape otherGrid) {
      return grid.equals(otherGrid)
          && psf.shape.equals(other.shape)
          && Arrays.deepEquals(psf.rows, other.rows);
    }
  }
}
