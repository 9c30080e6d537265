package limpid.internal.solver;

import limpid.internal.grid.Volume;

/**
 * The image's half of a primal-dual iteration: {@code move = M^-1 (H^T p_1 + rest)}, for a metric M
 * that is at least the sum of gamma A^T A. It owns the image x.
 */
interface ImageStep {
  /**
   * Moves x by {@code -relaxation move}.
   *
   * @param rest in: L^T p_2 + p_3, and p_1 too where H is the identity. Out: x - 2 move
   * @param blurred in: p_1. Out: H (x - 2 move). Not used where H is the identity
   * @return the move's squared length in the metric
   */
  double move(Volume rest, Volume blurred, Gammas gammas, float relaxation);

  /** Writes x. */
  void read(Volume out);
}
