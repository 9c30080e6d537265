package limpid.internal.psf;

/** How the specimen is lit and its light collected. */
public enum Microscope {
  WIDEFIELD,
  CONFOCAL,
  TWO_PHOTON
}
