package limpid;

/** The measure of roughness that a model keeps small. */
public enum Regularizer {
  /** Total variation: the length of the gradient. Keeps edges, and flattens slopes. */
  TV,
  /** The sum of the gradient's absolute components. */
  TV_ANISOTROPIC,
  /** {@code sqrt(|gradient|^2 + delta^2)}: total variation, but smooth below delta. */
  HYPERSURFACE,
  /** The Frobenius norm of the second derivatives. Keeps slopes and ridges. */
  HESSIAN,
  /** Differences between pixels whose surroundings look alike. Keeps texture. */
  NONLOCAL
}
