package limpid.internal.noise;

/**
 * Finds where a detector saturates. Noise smears every real intensity over its standard deviation,
 * so values that pile up more narrowly at the top of the histogram were cut off.
 */
final class Saturation {
  private static final int BINS = 48;

  private static final int LEAST_CLIPPED = 6;
  private static final int LEAST_PILED = 40;

  private final float top;
  private final double binWidth;
  private final long[] histogram = new long[BINS];
  private long atTop;
  private float second = Float.NEGATIVE_INFINITY;
  private long atSecond;

  private Saturation(float[][] rows, float top, double sigma) {
    this.top = top;
    binWidth = Thresholds.PILE_DEPTH * sigma / BINS;
    for (float[] row : rows) {
      for (float value : row) {
        if (value >= second || top - value < Thresholds.PILE_DEPTH * sigma) {
          count(value);
        }
      }
    }
  }

  /** Returns the lowest saturated value, or infinity; {@code top} is the highest value. */
  static double level(float[][] rows, float top, NoiseEstimate noise) {
    if (noise.isNoiseFree()
        || !(top - noise.zeroLevel() > Thresholds.PILE_PHOTONS * noise.gain())) {
      return Double.POSITIVE_INFINITY;
    }
    Saturation saturation = new Saturation(rows, top, Math.sqrt(noise.variance(top)));
    return saturation.isClipped() ? top : saturation.softLevel();
  }

  private void count(float value) {
    double bin = ((double) top - value) / binWidth;
    if (bin < BINS) {
      histogram[(int) bin]++;
    }
    if (value == top) {
      atTop++;
    } else if (value > second) {
      second = value;
      atSecond = 1;
    } else if (value == second) {
      atSecond++;
    }
  }

  /** A converter's limit: one value is far more frequent than the next below it. */
  private boolean isClipped() {
    return atSecond > 0
        && atTop >= LEAST_CLIPPED
        && atTop > 2 * atSecond + 3 * Math.sqrt((double) atSecond);
  }

  /** Full wells: each pixel has its own limit, and the level is the foot of their pile. */
  private double softLevel() {
    long upper = 0;
    long lower = 0;
    int peak = 0;
    for (int bin = 0; bin < BINS / 2; bin++) {
      upper += histogram[bin];
      lower += histogram[bin + BINS / 2];
      peak = histogram[bin] > histogram[peak] ? bin : peak;
    }
    if (upper < LEAST_PILED || lower == 0 || upper < 3 * lower + 5 * Math.sqrt((double) lower)) {
      return Double.POSITIVE_INFINITY;
    }
    int foot = peak;
    while (foot < BINS / 2 && histogram[foot] > 2.0 * lower / (BINS / 2.0)) {
      foot++;
    }
    return top - foot * binWidth;
  }
}
