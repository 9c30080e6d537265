package limpid.internal.term;

import java.util.stream.DoubleStream;

/**
 * How far a prediction t is from the data b, voxel by voxel: phi(b, t). The methods work on rows,
 * and give finite values for masked voxels too, where b is 0.
 */
public interface DataTerm {
  /** The number of work rows that the methods may use. */
  int WORK_ROWS = 2;

  /** Writes phi(b, t). */
  void values(float[] out, float[] b, float[] t, float[][] work);

  /** Writes the t that minimises {@code (t - a)^2 / 2 + mu phi(b, t)}, for mu above 0. */
  void prox(float[] t, float[] b, float[] a, float mu);

  /** Writes how fast phi falls with mu at {@code t = prox(a, mu)}: phi'^2 / (1 + mu phi''). */
  void decline(float[] out, float[] b, float[] a, float[] t, float mu);

  /** Returns a typical phi'' for data around {@code level} with that much noise, for step sizes. */
  double curvature(double level, double noise);

  /** Returns k where phi(c b, c t) = c^k phi(b, t); 0 where the model never rescales. */
  int degree();

  /** Returns the constant t that fits some data best. */
  default double bestConstant(DoubleStream b) {
    return b.average().orElse(0);
  }

  /** Tells whether the prox is never negative. */
  boolean isNonNegative();
}
