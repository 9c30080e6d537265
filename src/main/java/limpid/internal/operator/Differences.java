package limpid.internal.operator;

import limpid.internal.grid.Volume;

/** The operator L of a regulariser: several differences at each voxel, computed row by row. */
public interface Differences {
  /** Returns the number of differences at a voxel. */
  int components();

  /** Writes one row of one component of L x. It is zero where the difference does not exist. */
  void apply(int component, Volume x, int row, float[] out, int worker);

  /** Adds one row of {@code scale} L^T p to {@code sum}; p must be zero where L x is. */
  void addAdjoint(Volume[] p, float scale, int row, float[] sum, int worker);

  /** Returns an upper bound on the squared norm of L. */
  double normSquared();

  /** Returns k where L^T L is at most the negative Laplacian to the power k; else 0. */
  int order();
}
