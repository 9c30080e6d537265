package limpid.internal.noise;

import java.util.Arrays;

/** Order statistics of a few values, without the copies and checks of a statistics library. */
final class Order {
  private Order() {}

  /** Sorts the values, and returns the one that has that share of the others below it. */
  static double quantile(double[] values, double share) {
    Arrays.sort(values);
    double place = share * (values.length - 1);
    return (values[(int) Math.floor(place)] + values[(int) Math.ceil(place)]) / 2;
  }
}
