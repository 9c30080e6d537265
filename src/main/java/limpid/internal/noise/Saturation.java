package limpid.internal.noise;

import java.util.Arrays;
import limpid.internal.grid.Mirror;
import limpid.internal.grid.Volume;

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

  /**
   * Tells whether only noise took a pixel to the level: it lies in no solid area, and its
   * surroundings are within the noise of it. Leaving such pixels out would darken the brightest
   * parts.
   */
  static boolean isByNoise(Volume image, int x, int y, int z, double level, double sigma) {
    for (int centre = 4; centre < 13; centre++) {
      if (Arrays.stream(window(image, x + centre % 3 - 1, y + centre % 9 / 3 - 1, z))
              .filter(value -> value >= level)
              .count()
          >= 8) {
        return false;
      }
    }
    return level - Order.quantile(window(image, x, y, z), 0.5) < 4 * sigma;
  }

  /** Returns three by three pixels, with the image mirrored at its edges. */
  private static double[] window(Volume image, int x, int y, int z) {
    double[] values = new double[9];
    Arrays.setAll(
        values,
        i ->
            image.get(
                Mirror.index(x + i % 3 - 1, image.shape.nx),
                Mirror.index(y + i / 3 - 1, image.shape.ny),
                z));
    return values;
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
