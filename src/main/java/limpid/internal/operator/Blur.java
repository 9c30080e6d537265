package limpid.internal.operator;

import limpid.Boundary;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.transform.CosineTransform;
import limpid.internal.transform.FourierTransform;
import limpid.internal.transform.Transform;

/** The imaging operator H, on volumes of a domain's grid, in place. */
public interface Blur {
  /** Returns the convolution with a PSF, or the identity where that is null. */
  static Blur of(Domain domain, Volume psf, Workers workers) {
    if (psf != null && domain.boundary == Boundary.MIRROR) {
      Transform cosine = new CosineTransform(domain.grid, domain.axisWeights(), workers);
      MirrorSpectrum spectrum = new MirrorSpectrum(psf, domain.grid);
      return spectrum.isSymmetric()
          ? new DiagonalBlur(cosine, spectrum.transfer())
          : new MirrorBlur(domain, psf, cosine, spectrum, workers);
    }
    FourierTransform fourier = new FourierTransform(domain.grid, domain.axisWeights(), workers);
    return new DiagonalBlur(fourier, psf == null ? null : Transfer.of(psf, domain.grid, fourier));
  }

  /** x = H x. */
  void apply(Volume x);

  /** x = H^T x. */
  void adjoint(Volume x);

  /** Tells whether H is the identity. */
  boolean isIdentity();

  /** Returns an upper bound on the squared norm of H. */
  double normSquared();

  /** Returns the basis in which the Laplacian and {@link #power} are diagonal. */
  Transform transform();

  /** Writes one row of the eigenvalues of H^T H, or of an operator that bounds it from above. */
  void power(int row, float[] out);
}
