package limpid.internal.noise;

import java.util.Arrays;
import limpid.internal.grid.Volume;

/**
 * Tells hot pixels from small objects. Light that went through the optics also raises a pixel's
 * neighbours; a hot pixel, or a pair of them, stands alone on its background.
 */
final class HotPixels {

  private final Volume image;
  private final NoiseEstimate noise;
  private final double spread;

  /** Takes the least ratio between a real point's nearest neighbours and its peak. */
  HotPixels(Volume image, NoiseEstimate noise, double spread) {
    this.image = image;
    this.noise = noise;
    this.spread = spread;
  }

  /** A quick first test, which a hot pixel passes against its darker neighbour in the row. */
  boolean standsOut(float value, float neighbour) {
    double rise = (double) value - neighbour;
    double variance = noise.variance(neighbour) + noise.gain() * noise.gain();
    return rise * Math.abs(rise) > Thresholds.HOT_HEIGHT * Thresholds.HOT_HEIGHT * variance;
  }

  /** What a bright pixel is. */
  enum Kind {
    ORDINARY,
    HOT,
    /** A spot that holds most of its light in one or two pixels, and clearly some beside them. */
    SHARP_SPOT
  }

  Kind classify(int x, int y, int z) {
    if (!standsOutOfThreeSides(x, y, z)) {
      return Kind.ORDINARY;
    }
    return standsAlone(x, y, z) ? Kind.HOT : isSharpSpot(x, y, z) ? Kind.SHARP_SPOT : Kind.ORDINARY;
  }

  private boolean isSharpSpot(int x, int y, int z) {
    double[] sides = ring(x, y, z, 1, 1);
    double[] around = ring(x, y, z, 4, 8);
    if (sides.length < 4 || around.length < 2) {
      return false;
    }
    double background = Order.quantile(around, 0.5);
    double beside = Order.quantile(sides, 0.5) - background;
    return beside > 3 * Math.sqrt(noise.variance(background))
        && beside < 2 * spread * (image.get(x, y, z) - background);
  }

  /** Rules out slopes and ridges, before anything is sorted. */
  private boolean standsOutOfThreeSides(int x, int y, int z) {
    float value = image.get(x, y, z);
    int rivals = 0;
    for (int side = 0; side < 4; side++) {
      int i = side < 2 ? x - 1 + 2 * side : x;
      int j = side < 2 ? y : y - 5 + 2 * side;
      if (i >= 0 && j >= 0 && i < image.shape.nx && j < image.shape.ny) {
        float neighbour = image.get(i, j, z);
        rivals += Float.isFinite(neighbour) && !standsOut(value, neighbour) ? 1 : 0;
      }
    }
    return rivals <= 1;
  }

  private boolean standsAlone(int x, int y, int z) {
    double[] near = ring(x, y, z, 1, 2);
    double[] sides = ring(x, y, z, 1, 1);
    double[] around = ring(x, y, z, 4, 8);
    if (sides.length < 2 || around.length < 2) {
      return false;
    }
    Arrays.sort(near);
    double value = image.get(x, y, z);
    double rival = near[near.length - (near.length > 2 ? 2 : 1)];
    if (stabilised(value) - stabilised(rival) < Thresholds.HOT_HEIGHT) {
      return false;
    }
    double background = Order.quantile(around, 0.5);
    double height = value - background;
    double unevenness = Order.quantile(around, 0.75) - Order.quantile(around, 0.25);
    double sigma = Math.sqrt(noise.variance(background));
    if (unevenness > 3 * sigma + spread * height / 2) {
      return false;
    }
    double error = 1.2 * Math.sqrt(noise.variance(background + spread * height) / sides.length);
    return Order.quantile(sides, 0.5) - background + 3 * error
        < Thresholds.HOT_MARGIN * spread * height;
  }

  private double stabilised(double value) {
    return 2 * Math.sqrt(Math.max(0, (value - noise.zeroLevel()) / noise.gain()) + 0.375);
  }

  /** Returns the finite pixels of the plane whose squared distance lies in a range. */
  private double[] ring(int x, int y, int z, int nearest, int farthest) {
    double[] values = new double[16];
    int count = 0;
    for (int j = Math.max(0, y - 2); j <= Math.min(image.shape.ny - 1, y + 2); j++) {
      for (int i = Math.max(0, x - 2); i <= Math.min(image.shape.nx - 1, x + 2); i++) {
        int distance = (i - x) * (i - x) + (j - y) * (j - y);
        if (distance >= nearest && distance <= farthest && Float.isFinite(image.get(i, j, z))) {
          values[count++] = image.get(i, j, z);
        }
      }
    }
    return Arrays.copyOf(values, count);
  }
}
