package limpid.internal.grid;

import java.util.function.DoubleUnaryOperator;

/**
 * Kernels on rows of one length. The output comes first, and may be one of the inputs.
 *
 * <p>Each is one short loop with one index and no branch: HotSpot vectorises only such loops. It
 * compiles each once, for the rows it has seen, so many calls on rows of a few voxels slow all.
 */
public final class Rows {
  /** Keeps 0 / 0 out of kernels that cannot branch. Its square is still a normal float. */
  public static final float TINY = 1e-18f;

  private Rows() {}

  /** out = a. */
  public static void copy(float[] out, float[] a) {
    System.arraycopy(a, 0, out, 0, out.length);
  }

  /** out[i] = a[i + step], wrapped, for a step of 1 or -1. A copy lets kernels keep one index. */
  public static void rotate(float[] out, float[] a, int step) {
    int last = out.length - 1;
    if (step > 0) {
      System.arraycopy(a, 1, out, 0, last);
      out[last] = a[0];
    } else {
      System.arraycopy(a, 0, out, 1, last);
      out[0] = a[last];
    }
  }

  /** out = c a. */
  public static void scale(float[] out, float c, float[] a) {
    for (int i = 0; i < out.length; i++) {
      out[i] = c * a[i];
    }
  }

  /** out = a + c. */
  public static void shift(float[] out, float[] a, float c) {
    for (int i = 0; i < out.length; i++) {
      out[i] = a[i] + c;
    }
  }

  /** out = a + b. */
  public static void add(float[] out, float[] a, float[] b) {
    for (int i = 0; i < out.length; i++) {
      out[i] = a[i] + b[i];
    }
  }

  /** out = a - b. */
  public static void subtract(float[] out, float[] a, float[] b) {
    for (int i = 0; i < out.length; i++) {
      out[i] = a[i] - b[i];
    }
  }

  /** out = a b. */
  public static void multiply(float[] out, float[] a, float[] b) {
    for (int i = 0; i < out.length; i++) {
      out[i] = a[i] * b[i];
    }
  }

  /** out = a / b. */
  public static void divide(float[] out, float[] a, float[] b) {
    for (int i = 0; i < out.length; i++) {
      out[i] = a[i] / b[i];
    }
  }

  /** out = a + c b. */
  public static void addScaled(float[] out, float[] a, float c, float[] b) {
    for (int i = 0; i < out.length; i++) {
      out[i] = a[i] + c * b[i];
    }
  }

  /** out = c a + d b. */
  public static void combine(float[] out, float c, float[] a, float d, float[] b) {
    for (int i = 0; i < out.length; i++) {
      out[i] = c * a[i] + d * b[i];
    }
  }

  /** out += c a + d b. */
  public static void accumulate(float[] out, float c, float[] a, float d, float[] b) {
    for (int i = 0; i < out.length; i++) {
      out[i] += c * a[i] + d * b[i];
    }
  }

  /** out += a b. */
  public static void addProduct(float[] out, float[] a, float[] b) {
    for (int i = 0; i < out.length; i++) {
      out[i] += a[i] * b[i];
    }
  }

  /** out = a x + b y + c z. */
  public static void products(
      float[] out, float[] a, float[] x, float[] b, float[] y, float[] c, float[] z) {
    for (int i = 0; i < out.length; i++) {
      out[i] = a[i] * x[i] + b[i] * y[i] + c[i] * z[i];
    }
  }

  /** out = sqrt(a + c). */
  public static void root(float[] out, float[] a, float c) {
    for (int i = 0; i < out.length; i++) {
      out[i] = (float) Math.sqrt(a[i] + c);
    }
  }

  /** out = |a|. */
  public static void absolute(float[] out, float[] a) {
    for (int i = 0; i < out.length; i++) {
      out[i] = Math.abs(a[i]);
    }
  }

  /** out = max(a, 0). {@code Math.max} is slower, and Java 8 does not vectorise it. */
  public static void positivePart(float[] out, float[] a) {
    for (int i = 0; i < out.length; i++) {
      out[i] = 0.5f * (a[i] + Math.abs(a[i]));
    }
  }

  /** out = max(a, floor). */
  public static void atLeast(float[] out, float[] a, float floor) {
    for (int i = 0; i < out.length; i++) {
      out[i] = Math.max(a[i], floor);
    }
  }

  /** out = a, limited to [-bound, bound]. */
  public static void clamp(float[] out, float[] a, float bound) {
    for (int i = 0; i < out.length; i++) {
      out[i] = Math.max(-bound, Math.min(a[i], bound));
    }
  }

  /** out = function(a). It is not vectorised. */
  public static void map(float[] out, float[] a, DoubleUnaryOperator function) {
    for (int i = 0; i < out.length; i++) {
      out[i] = (float) function.applyAsDouble(a[i]);
    }
  }

  /** Returns the sum of a row. */
  public static double sum(float[] a) {
    return sum(a, 0, a.length);
  }

  /** Returns that of a part. HotSpot keeps the order of float sums, so this runs four at once. */
  public static double sum(float[] a, int from, int to) {
    float s0 = 0;
    float s1 = 0;
    float s2 = 0;
    float s3 = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      s0 += a[i];
      s1 += a[i + 1];
      s2 += a[i + 2];
      s3 += a[i + 3];
    }
    for (; i < to; i++) {
      s0 += a[i];
    }
    return (double) s0 + s1 + s2 + s3;
  }

  /** Returns the sum of a b, and leaves the products in {@code work}. */
  public static double dot(float[] a, float[] b, float[] work) {
    multiply(work, a, b);
    return sum(work);
  }
}
