package limpid.internal.time;

import limpid.internal.grid.Rows;
import limpid.internal.grid.Volume;

/**
 * Tests, place by place, whether two images differ by more than their noise. It looks for spots of
 * three sizes, and for regions whose texture has changed.
 */
final class Agreement {
  private static final int SIZES = 3;

  private Agreement() {}

  /**
   * Returns weights from 0, where they differ, to 1. All three volumes are binned in their planes.
   *
   * @param difference the sums of the differences
   * @param variance the variance of those sums
   */
  static Volume weights(Volume difference, Volume variance) {
    Volume squares = squaredDeviations(difference, variance);
    Volume weights = spots(squares);
    for (int size = 1; size < SIZES; size++) {
      // What is refused already is left out, or a bright point would bar all its surroundings.
      Volume wide = product(difference, weights);
      Volume wideVariance = product(variance, weights);
      for (int i = 0; i < size; i++) {
        wide = Coarse.bin(wide);
        wideVariance = Coarse.bin(wideVariance);
      }
      Volume found = spots(squaredDeviations(wide, wideVariance));
      weights = product(weights, Coarse.expand(found, 1 << size, 1 << size, weights.shape));
    }
    return product(weights, regions(squares, weights));
  }

  /** One photon is added to the variance, since a few photons are far from Gaussian. */
  private static Volume squaredDeviations(Volume difference, Volume variance) {
    Volume squares = Coarse.spread(difference, 0.5f);
    Volume noise = Coarse.spread(variance, 0.25f);
    for (int r = 0; r < squares.rows.length; r++) {
      Rows.positivePart(noise.rows[r], noise.rows[r]);
      Rows.shift(noise.rows[r], noise.rows[r], 1);
      Rows.multiply(squares.rows[r], squares.rows[r], squares.rows[r]);
      Rows.divide(squares.rows[r], squares.rows[r], noise.rows[r]);
    }
    return squares;
  }

  /** The erosion takes in a spot's rim, which is too faint to be found itself. */
  private static Volume spots(Volume squares) {
    return Coarse.erode(
        fade(
            squares, TimeTuning.DOUBT * TimeTuning.DOUBT, TimeTuning.REFUSAL * TimeTuning.REFUSAL));
  }

  private static Volume regions(Volume squares, Volume weights) {
    Volume mean = Coarse.spread(Coarse.bin(Coarse.bin(product(squares, weights))), 0.5f);
    Volume count = Coarse.spread(Coarse.bin(Coarse.bin(weights)), 0.5f);
    for (int r = 0; r < mean.rows.length; r++) {
      Rows.shift(count.rows[r], count.rows[r], 1);
      Rows.divide(mean.rows[r], mean.rows[r], count.rows[r]);
    }
    return Coarse.expand(
        fade(mean, TimeTuning.REGION_DOUBT, TimeTuning.REGION_REFUSAL), 4, 4, weights.shape);
  }

  /** Returns 1 up to one value, and 0 from another on. */
  private static Volume fade(Volume values, float from, float to) {
    Volume faded = new Volume(values.shape);
    for (int r = 0; r < faded.rows.length; r++) {
      float[] row = faded.rows[r];
      Rows.shift(row, values.rows[r], -(from + to) / 2);
      Rows.scale(row, 1 / (from - to), row);
      Rows.clamp(row, row, 0.5f);
      Rows.shift(row, row, 0.5f);
    }
    return faded;
  }

  private static Volume product(Volume a, Volume b) {
    Volume product = new Volume(a.shape);
    for (int r = 0; r < a.rows.length; r++) {
      Rows.multiply(product.rows[r], a.rows[r], b.rows[r]);
    }
    return product;
  }
}
