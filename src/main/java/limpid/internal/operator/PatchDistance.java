package limpid.internal.operator;

import limpid.internal.grid.Rows;

/** How unlike two voxels are, in a way that does not depend on their brightness under the noise. */
public enum PatchDistance {
  /** The squared difference: for Gaussian noise. */
  DIFFERENCE,
  /** The absolute difference, cut off at a tenth of the range [0, 1]: for impulses. */
  ROBUST,
  /** The squared difference of the Anscombe transforms: for photon counts. */
  ROOT,
  /** The squared difference of the logarithms (Steidl and Teuber 2009, equation 37). */
  LOG,
  /** {@code log((2 + f/g + g/f) / 4)} (Teuber, Steidl and Chan 2013, Remark 6.1). */
  RATIO;

  /** Returns the value that is compared; {@code floor} stands in for zeros. */
  double feature(double value, double floor) {
    switch (this) {
      case ROOT:
        return Math.sqrt(value + 0.375);
      case LOG:
        return StrictMath.log(Math.max(value, floor));
      case RATIO:
        return Math.max(value, floor);
      default:
        return value;
    }
  }

  /** Compares two rows of features. */
  void compare(float[] out, float[] f, float[] g) {
    if (this == RATIO) {
      for (int i = 0; i < out.length; i++) {
        float sum = f[i] + g[i];
        out[i] = (float) Math.log(0.25f * sum * sum / (f[i] * g[i]));
      }
    } else if (this == ROBUST) {
      Rows.subtract(out, f, g);
      Rows.clamp(out, out, 0.1f);
      Rows.absolute(out, out);
    } else {
      Rows.subtract(out, f, g);
      Rows.multiply(out, out, out);
    }
  }
}
