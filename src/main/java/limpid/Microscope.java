package limpid;

/** How the specimen is lit and its light collected. */
public enum Microscope {
  /** All of it is lit, and a camera sees all its light. */
  WIDEFIELD,
  /** A focused laser scans it, and a pinhole rejects light from out of focus. */
  CONFOCAL,
  /** A pulsed laser excites it only near the focus. */
  TWO_PHOTON
}
