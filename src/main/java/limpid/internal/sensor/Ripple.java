package limpid.internal.sensor;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;

/**
 * A wave that electrical pick-up adds to a plane. It is as strong in the dark as on the specimen,
 * which tells it from stripes such as sarcomeres. Its amplitude and phase may drift over the frame.
 */
final class Ripple {
  private static final int BLOCK = 8;
  private static final int MOST_WAVES = 4;

  /**
   * The blocks over which amplitude and phase are averaged. Fewer follow drift, and take specimen
   * with them.
   */
  private static final double DRIFT_BLOCKS = 6;

  /**
   * The amplitudes in the dark and on the specimen may differ by this share, beside their errors.
   */
  private static final double ALIKE = 0.15;

  /** A weaker wave, against a pixel's noise, is left. Less also repairs what hardly shows. */
  private static final double NOTABLE = 0.2;

  /** Its height, in grey values. */
  double amplitude;

  private final Volume plane;
  private final double[] frequency;

  /** For each block: the weight, the mean, and the sums of the detail times cosine and sine. */
  private final Volume weights;

  private final Volume means;
  private final Volume[] parts = new Volume[2];
  private final Volume[] smoothParts = new Volume[2];

  private Ripple(Volume plane, double[] frequency) {
    this.plane = plane;
    this.frequency = frequency;
    Shape blocks =
        new Shape((plane.shape.nx + BLOCK - 1) / BLOCK, (plane.shape.ny + BLOCK - 1) / BLOCK, 1);
    weights = new Volume(blocks);
    means = new Volume(blocks);
    Arrays.setAll(parts, i -> new Volume(blocks));
    demodulate();
    Arrays.setAll(smoothParts, i -> PlaneFilters.smooth(parts[i], weights, DRIFT_BLOCKS));
  }

  /** Returns the strongest ripple of an image's middle plane, or null. */
  static Ripple find(Volume image) {
    Volume middle = image.shape.nz == 1 ? image : image.plane(image.shape.nz / 2);
    double[] peak = SpectralPeaks.strongest(middle);
    // A weaker peak beside a specimen's may be its harmonic, so only the strongest is tried.
    Ripple ripple = peak == null ? null : new Ripple(middle, peak);
    return ripple != null && ripple.isAdded() ? ripple : null;
  }

  /** Takes a plane's ripples and their harmonics out. */
  static void removeFrom(Volume plane) {
    for (int wave = 0; wave < MOST_WAVES; wave++) {
      Ripple ripple = find(plane);
      if (ripple == null) {
        return;
      }
      for (int y = 0; y < plane.shape.ny; y++) {
        for (int x = 0; x < plane.shape.nx; x++) {
          double phase = ripple.phase(x, y);
          plane.rows[y][x] -=
              (float)
                  (ripple.smoothParts[0].get(x / BLOCK, y / BLOCK, 0) * Math.cos(phase)
                      + ripple.smoothParts[1].get(x / BLOCK, y / BLOCK, 0) * Math.sin(phase));
        }
      }
    }
  }

  double period() {
    return 2 * Math.PI / Math.hypot(frequency[0], frequency[1]);
  }

  private double phase(int x, int y) {
    return frequency[0] * x + frequency[1] * y;
  }

  private void demodulate() {
    Volume observed = PlaneFilters.observed(plane);
    // A Gaussian this wide passes 1% of the wave, and the specimen's slow changes.
    Volume detail =
        PlaneFilters.detail(plane, observed, Math.max(1.5, 3 * period() / (2 * Math.PI)));
    Volume counts = new Volume(weights.shape);
    for (int y = 0; y < plane.shape.ny; y++) {
      for (int x = 0; x < plane.shape.nx; x++) {
        if (observed.rows[y][x] > 0) {
          float value = detail.rows[y][x];
          counts.rows[y / BLOCK][x / BLOCK]++;
          means.rows[y / BLOCK][x / BLOCK] += plane.rows[y][x] - value;
          weights.rows[y / BLOCK][x / BLOCK] += value * value;
          parts[0].rows[y / BLOCK][x / BLOCK] += (float) (2 * value * Math.cos(phase(x, y)));
          parts[1].rows[y / BLOCK][x / BLOCK] += (float) (2 * value * Math.sin(phase(x, y)));
        }
      }
    }
    for (int y = 0; y < counts.shape.ny; y++) {
      Rows.shift(counts.rows[y], counts.rows[y], Rows.TINY);
      for (Volume sums : new Volume[] {means, weights, parts[0], parts[1]}) {
        Rows.divide(sums.rows[y], sums.rows[y], counts.rows[y]);
      }
    }
    // A block's own power holds its share of the wave, so its neighbours' sets its weight.
    Volume power = PlaneFilters.smooth(weights, counts, 1);
    weights.paste(
        Volume.of(
            counts.shape,
            (x, y, z) ->
                counts.get(x, y, 0) < BLOCK
                    ? 0
                    : counts.get(x, y, 0) / (2 * power.get(x, y, 0) + Rows.TINY)),
        0,
        0,
        0);
  }

  /** Compares the wave in the darkest third of the blocks, and in the brightest twentieth. */
  private boolean isAdded() {
    int columns = means.shape.nx;
    int[] order =
        IntStream.range(0, (int) means.shape.voxels())
            .filter(i -> weights.get(i % columns, i / columns, 0) > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> means.get(i % columns, i / columns, 0)))
            .mapToInt(i -> i)
            .toArray();
    if (order.length < 12) {
      return false;
    }
    double[] dark = strength(order, 0, order.length / 3);
    double[] bright = strength(order, order.length - Math.max(2, order.length / 20), order.length);
    double[] all = strength(order, 0, order.length);
    amplitude = dark[0];
    // On an even frame nothing tells pick-up from a specimen that is all stripes.
    return bright[2] - dark[2] > amplitude
        && amplitude > Math.max(6, NOTABLE * BLOCK * Math.sqrt(order.length / 6.0)) * dark[1]
        && Math.abs(all[0] - amplitude) < ALIKE * amplitude + 3 * dark[1]
        && Math.abs(bright[0] - amplitude) < ALIKE * amplitude + 3 * bright[1];
  }

  /** Returns some blocks' amplitude in phase with the wave, its standard error, and their level. */
  private double[] strength(int[] order, int from, int to) {
    double sum = 0;
    double total = 0;
    double level = 0;
    for (int k = from; k < to; k++) {
      int x = order[k] % means.shape.nx;
      int y = order[k] / means.shape.nx;
      double angle = Math.atan2(smoothParts[1].get(x, y, 0), smoothParts[0].get(x, y, 0));
      sum +=
          weights.get(x, y, 0)
              * (parts[0].get(x, y, 0) * Math.cos(angle) + parts[1].get(x, y, 0) * Math.sin(angle));
      total += weights.get(x, y, 0);
      level += means.get(x, y, 0) / (to - from);
    }
    return new double[] {sum / total, 1 / Math.sqrt(total), level};
  }
}
