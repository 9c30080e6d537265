package limpid;

/** How the nonlocal regulariser compares patches of speckle. */
public enum PatchMeasure {
  /** By the squared differences of their logarithms. */
  LOG,
  /** By their ratio. */
  RATIO
}
