package limpid;

/** What Restore does with a PSF that the image contradicts. It warns in both cases. */
public enum PsfFit {
  /** It refines the PSF. */
  AUTO,
  /** It uses the PSF as given. */
  NONE
}
