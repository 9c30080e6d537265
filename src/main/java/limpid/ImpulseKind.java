package limpid;

/** The values that impulses take. */
public enum ImpulseKind {
  /** Found from the image. */
  AUTO,
  /** Black and white. */
  SALT_AND_PEPPER,
  /** Any value. */
  RANDOM_VALUED
}
