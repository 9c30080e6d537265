package limpid;

/** What Restore does with a sensor's patterns, dead pixels and padding. */
public enum Repair {
  /** It takes patterns out, and treats the rest as not observed. */
  AUTO,
  /** It only warns. */
  NONE
}
