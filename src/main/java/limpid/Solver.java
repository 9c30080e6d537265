package limpid;

/** The algorithm that minimises a model. All that apply to a model give the same image. */
public enum Solver {
  /** The fastest that applies. */
  AUTO,
  /** Alternating direction method of multipliers (Teuber, Steidl and Chan 2013, Algorithm I). */
  ADMM,
  /** Primal-dual hybrid gradient (Teuber, Steidl and Chan 2013, Algorithm II). */
  PDHG,
  /** Predictor-corrector, for denoising (Teuber, Steidl and Chan 2013, Algorithm III). */
  PREDICTOR_CORRECTOR,
  /** Alternating extragradient method (Bonettini and Ruggiero 2011). */
  AEM,
  /** Scaled gradient projection, for the hypersurface regulariser. */
  SGP,
  /** Splitting I of Steidl and Teuber (2009). */
  SEMI_IMPLICIT,
  /** Splitting II of Steidl and Teuber (2009). */
  NESTED,
  /** The dual method with continuation of Clason, Jin and Kunisch (2009). */
  DUAL
}
