package limpid.internal.solver;

import limpid.internal.grid.Volume;

/** An iterative algorithm, which a {@link Loop} runs. */
public interface Method {
  /** Does one iteration. */
  Status iterate();

  /** Returns the current image on the grid, valid until the next iteration. Do not change it. */
  Volume image();
}
