package limpid.internal.sensor;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Statistics;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.operator.Smoothing;
import org.apache.commons.math3.util.KthSelector;

/** Filters on one plane that has NaN where nothing was observed. */
final class PlaneFilters {
  private PlaneFilters() {}

  /** Returns 1 where the plane is finite, and 0 elsewhere. */
  static Volume observed(Volume plane) {
    return plane.map(value -> Double.isFinite(value) ? 1 : 0);
  }

  /** Returns the weighted mean under a Gaussian around each pixel. */
  static Volume smooth(Volume plane, Volume weights, double sigma) {
    Volume sums =
        Volume.of(
            plane.shape,
            (x, y, z) -> weights.get(x, y, 0) > 0 ? weights.get(x, y, 0) * plane.get(x, y, 0) : 0);
    Volume totals = weights.copy();
    Volume work = new Volume(plane.shape);
    Smoothing gaussian = Smoothing.inPlanes(plane.shape, sigma, new Workers(1));
    gaussian.apply(sums, work);
    gaussian.apply(totals, work);
    for (int y = 0; y < plane.shape.ny; y++) {
      Rows.shift(totals.rows[y], totals.rows[y], Float.MIN_NORMAL);
      Rows.divide(sums.rows[y], sums.rows[y], totals.rows[y]);
    }
    return sums;
  }

  /** Returns the plane less that mean. */
  static Volume detail(Volume plane, Volume weights, double sigma) {
    Volume detail = smooth(plane, weights, sigma);
    for (int y = 0; y < plane.shape.ny; y++) {
      Rows.subtract(detail.rows[y], plane.rows[y], detail.rows[y]);
    }
    return detail;
  }

  /** Returns the share of the finite pixels that have the lowest value. */
  static double shareAtFloor(Volume plane) {
    Statistics values = plane.statistics();
    double floor = values.getMin();
    return plane.map(value -> value == floor ? 1 : 0).statistics().getSum() / values.getCount();
  }

  /** Returns the mean of the middle 80% of the finite values, from a bounded sample; or NaN. */
  static double typical(Volume plane) {
    int stride = (int) Math.sqrt(plane.shape.voxels() / 65536.0) + 1;
    DoubleStream.Builder sample = DoubleStream.builder();
    for (int y = 0; y < plane.rows.length; y += stride) {
      for (int x = y / stride % stride; x < plane.shape.nx; x += stride) {
        sample.add(plane.rows[y][x]);
      }
    }
    return trimmedMean(sample.build().toArray(), 0.1);
  }

  /** Returns the mean of the finite values without that share at either end; NaN for none. */
  static double trimmedMean(double[] values, double share) {
    double[] sorted = new double[values.length];
    int count = 0;
    for (double value : values) {
      if (Double.isFinite(value)) {
        sorted[count++] = value;
      }
    }
    Arrays.sort(sorted, 0, count);
    int cut = (int) (share * count);
    double sum = 0;
    for (int i = cut; i < count - cut; i++) {
      sum += sorted[i];
    }
    return sum / (count - 2 * cut);
  }

  /** Returns the white noise's standard deviation, from the diagonal detail of 2 x 2 pixels. */
  static double fineNoise(Volume plane) {
    int stride = 2 * ((int) Math.sqrt(plane.shape.voxels() / 65536.0) + 1);
    DoubleStream.Builder details = DoubleStream.builder();
    for (int y = 1; y < plane.rows.length; y += stride) {
      float[] above = plane.rows[y - 1];
      float[] row = plane.rows[y];
      for (int x = 1; x < row.length; x += stride) {
        details.add((row[x] - row[x - 1] - above[x] + above[x - 1]) / 2.0);
      }
    }
    double deviation = robustDeviation(details.build().toArray());
    return Double.isNaN(deviation) ? 0 : deviation;
  }

  /**
   * Returns the standard deviation that the median size of the finite values implies; NaN for none.
   */
  static double robustDeviation(double[] values) {
    double[] sizes = new double[values.length];
    int count = 0;
    for (double value : values) {
      if (Double.isFinite(value)) {
        sizes[count++] = Math.abs(value);
      }
    }
    return count == 0
        ? Double.NaN
        : new KthSelector().select(Arrays.copyOf(sizes, count), null, count / 2) / 0.6745;
  }
}
