package limpid.internal.sensor;

import java.util.Arrays;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.operator.Smoothing;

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

  /**
   * Returns the standard deviation that the median size of the finite values implies; NaN for none.
   */
  static double robustDeviation(double[] values) {
    double[] sizes =
        Arrays.stream(values).filter(Double::isFinite).map(Math::abs).sorted().toArray();
    return sizes.length == 0 ? Double.NaN : sizes[sizes.length / 2] / 0.6745;
  }
}
