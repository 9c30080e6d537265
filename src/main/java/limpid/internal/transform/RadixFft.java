package limpid.internal.transform;

/**
 * Cooley-Tukey with radices 2 to 5, depth first so that the small transforms stay in cache. Forward
 * decimates in frequency and inverse in time, so the rows are never sorted.
 */
final class RadixFft implements RowFft {
  private final int length;
  private final float[] cos;
  private final float[] sin;

  RadixFft(int length) {
    this.length = length;
    cos = new float[length];
    sin = new float[length];
    for (int k = 0; k < length; k++) {
      cos[k] = (float) StrictMath.cos(2 * Math.PI * k / length);
      sin[k] = (float) -StrictMath.sin(2 * Math.PI * k / length);
    }
  }

  private static int radix(int n) {
    // The last stage needs no twiddle factors, so the largest radix goes there.
    if (n % 2 == 0) {
      return Integer.numberOfTrailingZeros(n) % 2 == 0 ? 4 : 2;
    }
    return n % 3 == 0 ? 3 : 5;
  }

  @Override
  public void forward(float[][] re, float[][] im, int first, int lo, int hi) {
    inFrequency(re, im, first, length, lo, hi);
  }

  @Override
  public void inverse(float[][] re, float[][] im, int first, int lo, int hi) {
    // Swapping the real and imaginary parts turns a DFT into its inverse.
    inTime(im, re, first, length, lo, hi);
  }

  @Override
  public int frequency(int position) {
    int frequency = 0;
    int rest = position;
    for (int n = length; n > 1; n /= radix(n)) {
      int stride = n / radix(n);
      frequency += rest / stride * (length / n);
      rest %= stride;
    }
    return frequency;
  }

  private void inFrequency(float[][] re, float[][] im, int first, int n, int lo, int hi) {
    if (n == 1) {
      return;
    }
    int radix = radix(n);
    int stride = n / radix;
    for (int j = 0; j < stride; j++) {
      Butterflies.transform(radix, re, im, first + j, stride, lo, hi);
      twiddle(re, im, first, j, n, lo, hi);
    }
    for (int k = 0; k < radix; k++) {
      inFrequency(re, im, first + k * stride, stride, lo, hi);
    }
  }

  private void inTime(float[][] re, float[][] im, int first, int n, int lo, int hi) {
    if (n == 1) {
      return;
    }
    int radix = radix(n);
    int stride = n / radix;
    for (int k = 0; k < radix; k++) {
      inTime(re, im, first + k * stride, stride, lo, hi);
    }
    for (int j = 0; j < stride; j++) {
      twiddle(re, im, first, j, n, lo, hi);
      Butterflies.transform(radix, re, im, first + j, stride, lo, hi);
    }
  }

  private void twiddle(float[][] re, float[][] im, int first, int j, int n, int lo, int hi) {
    int radix = radix(n);
    int stride = n / radix;
    int angle = j * (length / n);
    for (int k = 1; j > 0 && k < radix; k++) {
      int row = first + j + k * stride;
      Butterflies.rotate(re[row], im[row], cos[k * angle], sin[k * angle], lo, hi);
    }
  }
}
