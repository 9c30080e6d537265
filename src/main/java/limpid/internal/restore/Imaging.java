package limpid.internal.restore;

import limpid.Boundary;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.operator.Blur;
import limpid.internal.operator.Domain;
import limpid.internal.operator.Haze;
import limpid.internal.operator.SplitPsf;
import limpid.internal.operator.TwoScaleBlur;
import limpid.internal.term.Divergence;
import limpid.internal.term.Fidelity;
import limpid.internal.term.Observation;

/**
 * How an image of one size came about: its grid, its blur, and what a PSF's shape means for
 * solving.
 */
final class Imaging {
  final Domain domain;
  final Workers workers;

  /** Null for none. */
  final Volume psf;

  final Blur blur;
  private final SplitPsf split;

  /** Lays out a frame. The voxel size may be null. */
  Imaging(Shape frame, Volume psf, Boundary boundary, double[] voxelSize, int threads) {
    this(frame, psf, SplitPsf.of(psf, boundary), boundary, voxelSize, threads);
  }

  /** The same, for a given split of the PSF. */
  Imaging(
      Shape frame, Volume psf, SplitPsf split, Boundary boundary, double[] voxelSize, int threads) {
    this.psf = psf;
    this.split = split;
    domain = split.domain(frame, boundary, voxelSize);
    workers = Workers.forShape(domain.grid, threads);
    blur = TwoScaleBlur.of(domain, split, workers);
  }

  /** Returns the blur of another PSF of the same size, on this grid. */
  Blur blurOf(Volume other) {
    return TwoScaleBlur.of(domain, split.alike(other), workers);
  }

  /** Returns the blur of a PSF that reaches farther, on this grid. */
  Blur blurOfWider(Volume other) {
    return TwoScaleBlur.of(domain, SplitPsf.of(other, Boundary.OPEN), workers);
  }

  boolean isBlurredStack() {
    return domain.grid.nz > 1 && !blur.isIdentity();
  }

  /** Tells whether haze dominates the data, as in a widefield stack. */
  boolean isHazy() {
    return isHazy(psf);
  }

  static boolean isHazy(Volume psf) {
    return Haze.planes(psf) > Tuning.HAZY_RATIO * Haze.length(psf);
  }

  /** Returns the share of a slow error that {@link Slack} forgives; 0 without haze. */
  double slack() {
    return isHazy()
        ? Math.max(0, Math.min(Tuning.MOST_SLACK, 1 - Tuning.SLACK_PLANES / Haze.planes(psf)))
        : 0;
  }

  /** Returns the I-divergence of counts in the frame, of which NaN were not observed. */
  Fidelity fidelity(Volume counts, double background) {
    return new Fidelity(
        new Divergence(), new Observation(domain, counts, count -> count), background, workers);
  }
}
