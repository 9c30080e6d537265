package limpid;

/** The data term of the speckle model, after Steidl and Teuber (2009). */
public enum SpeckleTerm {
  /** The I-divergence: the only one that also removes blur. */
  I_DIVERGENCE,
  /** Squares of the logarithms. It darkens. */
  LOG,
  /** The Gamma likelihood, with the regulariser on the logarithm. */
  SHI_OSHER,
  /** The Gamma likelihood, with the regulariser on the intensity. It is not convex. */
  AUBERT_AUJOL
}
