package limpid.internal.solver;

import limpid.internal.grid.Volume;

/** The data's half of a primal-dual iteration: the step of p_1, the dual variable of H x. */
interface DataSplit {
  /**
   * Moves p_1.
   *
   * @param blurred H times the extrapolated image; overwritten
   * @return the move's squared length over gamma
   */
  double ascend(Volume dual, Volume blurred, float gamma, float relaxation);
}
