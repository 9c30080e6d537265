package limpid.internal.model;

import limpid.Options;
import limpid.Progress;
import limpid.internal.finding.Findings;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.psf.Correction;
import limpid.internal.psf.PsfFamily;

/**
 * One restoration job on one volume in memory: what the pipeline and the tiles call.
 *
 * <p>The image is in the user's units, and is not changed. Its NaN voxels are left out of the data
 * term. The PSF is null, or prepared: not negative, with sum 1 and its origin at {@code floor(size
 * / 2)}; it may be larger than the image. Every model reads {@code threads} and {@code voxel_size},
 * and refuses any key that it does not read, those of the PSF, the optics and the tiles included.
 */
public interface Model {
  /** The option by which a tile gets the {@link #precedent} of its volume. */
  String PRECEDENT = "precedent";

  /** Returns the command line's name for the model, such as "poisson". */
  String key();

  /** Restores one volume. */
  Restoration restore(Volume image, Volume psf, Options options, Progress progress);

  /**
   * Fixes all that would be estimated from a sample, so that tiles, frames or files are treated
   * alike. The sample may be crops side by side, with NaN between them; the option {@code padding}
   * counts those voxels. Only the result's chosen options and warnings are meant to be read.
   */
  default Restoration choose(Volume sample, Volume psf, Options options, Progress progress) {
    return restore(sample, psf, options, progress);
  }

  /** Tells whether tiles under that PSF agree only if they follow a {@link #precedent}. */
  default boolean needsPrecedent(Volume psf) {
    return false;
  }

  /** Returns what a volume's tiles must do as its sample does, beside the options; or null. */
  default String precedent(Volume sample, Volume psf, Options chosen, Progress progress) {
    return null;
  }

  /** Tells whether the option {@code share} applies, by which frames get the same parameters. */
  default boolean sharesParameters() {
    return false;
  }

  /** Tells whether the model takes a widefield PSF's whole cone, and has {@link #checkPsf}. */
  default boolean fitsPsf() {
    return false;
  }

  /**
   * Returns how a part of the image says that the PSF is off, and adds any reason why it cannot
   * say.
   */
  default Correction checkPsf(
      Volume part, PsfFamily family, Options options, Progress progress, Findings findings) {
    return Correction.NONE;
  }

  /** Returns the most heap that {@link #restore} takes, in bytes; {@code psf} may be null. */
  long bytesNeeded(Shape image, Volume psf, Options options);
}
