package limpid;

/** What lies outside the frame. */
public enum Boundary {
  /** The specimen goes on, and its light enters the frame. */
  OPEN,
  /** The image reflected, with the edge pixel repeated: {@code c b a | a b c}. */
  MIRROR,
  /** The image repeated. */
  PERIODIC
}
