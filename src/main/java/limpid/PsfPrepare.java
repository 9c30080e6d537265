package limpid;

/** The values of the option {@code psf_prepare}. */
public enum PsfPrepare {
  /** Remove the background, centre, resample and crop, where the PSF needs it. */
  AUTO,

  /** Only scale to sum 1. */
  NONE
}
