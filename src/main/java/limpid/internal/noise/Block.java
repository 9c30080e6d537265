package limpid.internal.noise;

/** A few neighbouring pixels, all finite, and their cosine coefficients. */
final class Block {
  /** The x, y and z of the first pixel. */
  final int[] origin;

  final float[] pixels;
  final float[] coefficients;
  final double mean;
  final float min;
  final float max;

  Block(int[] origin, float[] pixels, BlockBasis basis) {
    this.origin = origin;
    this.pixels = pixels;
    double sum = 0;
    float low = pixels[0];
    float high = low;
    double[] relative = new double[pixels.length];
    for (int i = 0; i < pixels.length; i++) {
      float value = pixels[i];
      sum += value;
      low = value < low ? value : low;
      high = value > high ? value : high;
      relative[i] = (double) value - pixels[0];
    }
    mean = sum / pixels.length;
    min = low;
    max = high;
    coefficients = basis.transform(relative);
  }

  /** Returns the square of one coefficient. */
  double power(int k) {
    return (double) coefficients[k] * coefficients[k];
  }

  /** Returns the sum of the squares of some coefficients. */
  double power(int[] band) {
    double sum = 0;
    for (int k : band) {
      sum += power(k);
    }
    return sum;
  }

  /** Returns how many pixels have that value. */
  int count(float value) {
    if (value < min || value > max) {
      return 0;
    }
    int count = 0;
    for (float pixel : pixels) {
      count += pixel == value ? 1 : 0;
    }
    return count;
  }
}
