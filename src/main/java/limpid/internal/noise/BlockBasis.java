package limpid.internal.noise;

import java.util.stream.IntStream;

/**
 * The orthonormal cosine basis of a small block, and its two bands. Coefficient {@code v * width +
 * u} has frequency u along the block's first axis and v along its second. A specimen reaches the
 * fine, diagonal band last, so noise is measured there. The guard band beside it tells where an
 * edge or a texture would spoil that measurement (after Ponomarenko et al., 2007).
 */
final class BlockBasis {
  /** The side of a block wherever the image allows it. */
  static final int SIDE = 8;

  final int width;
  final int height;
  final int size;
  final int[] fineBand;
  final int[] guardBand;
  private final double[][] across;
  private final double[][] down;

  BlockBasis(int width, int height) {
    this.width = width;
    this.height = height;
    size = width * height;
    across = cosines(width);
    down = cosines(height);
    fineBand = IntStream.range(1, size).filter(this::isFine).toArray();
    guardBand = IntStream.range(1, size).filter(k -> !isFine(k) && isGuard(k)).toArray();
  }

  boolean isFull() {
    return width == SIDE && height == SIDE;
  }

  /** Returns the coefficients of a block's pixels, which it overwrites. */
  float[] transform(double[] pixels) {
    double[] line = new double[width];
    for (int start = 0; start < size; start += width) {
      System.arraycopy(pixels, start, line, 0, width);
      for (int u = 0; u < width; u++) {
        pixels[start + u] = dot(across[u], line, 0, 1);
      }
    }
    float[] coefficients = new float[size];
    for (int v = 0; v < height; v++) {
      for (int u = 0; u < width; u++) {
        coefficients[v * width + u] = (float) dot(down[v], pixels, u, width);
      }
    }
    return coefficients;
  }

  /** Returns basis function k at pixel i. */
  double value(int k, int i) {
    return across[k % width][i % width] * down[k / width][i / width];
  }

  /** Returns the power that a correlation of 1 at that lag adds to frequency u of a full block. */
  static double response(int u, int lag) {
    double sum = 0;
    for (int i = 0; i + lag < SIDE; i++) {
      sum += cosine(SIDE, u, i) * cosine(SIDE, u, i + lag);
    }
    return lag == 0 ? sum : 2 * sum;
  }

  private boolean isFine(int k) {
    return Math.min(first(k), second(k)) >= 0.375 && first(k) + second(k) >= 1;
  }

  private boolean isGuard(int k) {
    double least = Math.min(width, height) == 1 ? 0.5 : 0.75;
    return Math.max(first(k), second(k)) >= 0.625 || first(k) + second(k) >= least;
  }

  /** The frequency along the first axis, as a share of Nyquist's. */
  private double first(int k) {
    return (double) (k % width) / width;
  }

  private double second(int k) {
    int v = k / width;
    return height == 1 ? first(k) : (double) v / height;
  }

  private static double dot(double[] weights, double[] values, int start, int step) {
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      sum += weights[i] * values[start + i * step];
    }
    return sum;
  }

  private static double[][] cosines(int n) {
    double[][] basis = new double[n][n];
    for (int u = 0; u < n; u++) {
      for (int i = 0; i < n; i++) {
        basis[u][i] = cosine(n, u, i);
      }
    }
    return basis;
  }

  private static double cosine(int n, int u, int i) {
    return Math.sqrt((u == 0 ? 1.0 : 2.0) / n) * Math.cos(Math.PI * u * (i + 0.5) / n);
  }
}
