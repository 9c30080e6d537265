package limpid;

/** How far a result can be trusted. */
public enum Verdict {
  /** Nothing that Limpid tests speaks against it. */
  GOOD,
  /** Read the warnings before you measure it. */
  CHECK,
  /** Do not measure it. */
  UNRELIABLE
}
