package limpid;

/** What the planes of a stack are. */
public enum Planes {
  /** Slices of one volume. */
  Z,
  /** Frames of a time series. */
  TIME,
  /** Images that have nothing to do with each other. */
  UNRELATED
}
