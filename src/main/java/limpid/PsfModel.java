package limpid;

/** The theory from which a PSF is computed. */
public enum PsfModel {
  /** Scalar diffraction with the exact defocus, and the aberration of focusing into a specimen. */
  GIBSON_LANNI,

  /** Scalar diffraction with the paraxial defocus, which is too long along z at high apertures. */
  BORN_WOLF,

  /** A Gaussian with the widths of the aberration-free PSF. */
  GAUSSIAN,
  /** As Gibson-Lanni, with polarisation, for dyes that rotate freely (Richards and Wolf, 1959). */
  VECTORIAL
}
