package limpid;

/** How the specimen is lit and its light collected. */
public enum Microscope {
  /** All of it is lit, and a camera sees all its light. */
  WIDEFIELD,
  /** A focused laser scans it, and a pinhole rejects light from out of focus. */
  CONFOCAL,
  /** A pulsed laser excites it only near the focus. */
  TWO_PHOTON,
  /** Many pinholes scan it at once, and each passes some of its neighbours' haze to a camera. */
  SPINNING_DISK,
  /** A sheet of light crosses it in the focal plane. */
  LIGHT_SHEET,
  /** A confocal microscope in which a ring of light confines the fluorescence in x and y. */
  STED
}
