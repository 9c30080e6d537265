package limpid.internal.operator;

import java.util.Arrays;
import limpid.Boundary;
import limpid.internal.grid.Mirror;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.transform.FourierTransform;
import limpid.internal.transform.Transform;

/** Mirrored boundaries with an asymmetric PSF: reflect onto a larger grid, convolve, and crop. */
final class MirrorBlur implements Blur {
  private final Shape frame;
  private final Transform cosine;
  private final Volume powerBound;
  private final double normSquared;
  private final Volume padded;
  private final Blur periodic;

  /** For each axis and position on the larger grid, the position in the frame that it reflects. */
  private final int[][] source = new int[3][];

  MirrorBlur(
      Domain domain, Volume psf, Transform cosine, MirrorSpectrum spectrum, Workers workers) {
    frame = domain.frame;
    this.cosine = cosine;
    powerBound = spectrum.powerBound();
    Shape grid = Domain.largestGrid(frame, psf.shape, Boundary.OPEN);
    padded = new Volume(grid);
    FourierTransform fourier = new FourierTransform(grid, domain.axisWeights(), workers);
    periodic = new DiagonalBlur(fourier, Transfer.of(psf, grid, fourier));
    for (int axis = 0; axis < 3; axis++) {
      int n = frame.size(axis);
      int length = grid.size(axis);
      int end = n + psf.shape.size(axis) / 2;
      source[axis] = new int[length];
      Arrays.setAll(source[axis], i -> Mirror.index(i < end ? i : i - length, n));
    }
    // The rows of H sum to 1, so its squared norm is at most its largest column sum.
    Volume columnSums = new Volume(frame).fill(1);
    adjoint(columnSums);
    normSquared = Math.min(columnSums.statistics().getMax(), powerBound.statistics().getMax());
  }

  private float[] reflectedRow(Volume x, int paddedRow) {
    return x.row(source[1][paddedRow % padded.shape.ny], source[2][paddedRow / padded.shape.ny]);
  }

  @Override
  public void apply(Volume x) {
    for (int r = 0; r < padded.rows.length; r++) {
      float[] from = reflectedRow(x, r);
      float[] to = padded.rows[r];
      System.arraycopy(from, 0, to, 0, frame.nx);
      for (int i = frame.nx; i < to.length; i++) {
        to[i] = from[source[0][i]];
      }
    }
    periodic.apply(padded);
    for (int r = 0; r < frame.rows(); r++) {
      Rows.copy(x.rows[r], padded.row(r % frame.ny, r / frame.ny));
    }
  }

  @Override
  public void adjoint(Volume x) {
    padded.fill(0).paste(x, 0, 0, 0);
    periodic.adjoint(padded);
    x.fill(0);
    for (int r = 0; r < padded.rows.length; r++) {
      float[] from = padded.rows[r];
      float[] to = reflectedRow(x, r);
      Rows.add(to, to, from);
      for (int i = frame.nx; i < from.length; i++) {
        to[source[0][i]] += from[i];
      }
    }
  }

  @Override
  public boolean isIdentity() {
    return false;
  }

  @Override
  public double normSquared() {
    return normSquared;
  }

  @Override
  public Transform transform() {
    return cosine;
  }

  @Override
  public void power(int row, float[] out) {
    Rows.copy(out, powerBound.rows[row]);
  }
}
