package limpid.internal.simulation;

import java.util.DoubleSummaryStatistics;
import limpid.internal.grid.Volume;

/**
 * SSIM after Wang, Bovik, Sheikh and Simoncelli (2004): a Gaussian window of 11 x 11 pixels and
 * sigma 1.5, wherever it fits and holds only numbers. A smaller image gets a smaller window.
 */
final class StructuralSimilarity {
  private static final int WINDOW = 11;
  private static final double SIGMA = 1.5;
  private static final int MOMENTS = 5;

  private StructuralSimilarity() {}

  /** Returns NaN where no window is free of NaN. */
  static double mean(Volume image, Volume truth, double range) {
    double[] across = window(image.shape.nx);
    double[] down = window(image.shape.ny);
    DoubleSummaryStatistics indices = new DoubleSummaryStatistics();
    double[][] recent = new double[down.length][];
    for (int r = 0; r < image.rows.length; r++) {
      int y = r % image.shape.ny;
      recent[y % down.length] = moments(image.rows[r], truth.rows[r], across);
      if (y >= down.length - 1) {
        double[] sums = new double[recent[0].length];
        for (int j = 0; j < down.length; j++) {
          double[] row = recent[(y + 1 + j) % down.length];
          for (int i = 0; i < sums.length; i++) {
            sums[i] += down[j] * row[i];
          }
        }
        addIndices(sums, range, indices);
      }
    }
    return indices.getCount() == 0 ? Double.NaN : indices.getAverage();
  }

  /** Returns, for each place of the window, the weighted sums of a, b, aa, bb and ab. */
  private static double[] moments(float[] first, float[] second, double[] window) {
    int places = first.length - window.length + 1;
    double[] moments = new double[MOMENTS * places];
    for (int x = 0; x < places; x++) {
      for (int i = 0; i < window.length; i++) {
        double a = first[x + i];
        double b = second[x + i];
        moments[MOMENTS * x] += window[i] * a;
        moments[MOMENTS * x + 1] += window[i] * b;
        moments[MOMENTS * x + 2] += window[i] * a * a;
        moments[MOMENTS * x + 3] += window[i] * b * b;
        moments[MOMENTS * x + 4] += window[i] * a * b;
      }
    }
    return moments;
  }

  private static void addIndices(double[] moments, double range, DoubleSummaryStatistics indices) {
    double c1 = 0.01 * range * 0.01 * range;
    double c2 = 0.03 * range * 0.03 * range;
    for (int i = 0; i < moments.length; i += MOMENTS) {
      double squares = moments[i] * moments[i] + moments[i + 1] * moments[i + 1];
      double product = moments[i] * moments[i + 1];
      double luminance = (2 * product + c1) / (squares + c1);
      double structure =
          (2 * (moments[i + 4] - product) + c2) / (moments[i + 2] + moments[i + 3] - squares + c2);
      if (Double.isFinite(luminance * structure)) {
        indices.accept(luminance * structure);
      }
    }
  }

  private static double[] window(int imageSize) {
    double[] weights = new double[Math.min(WINDOW, imageSize)];
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      double distance = (i - (weights.length - 1) / 2.0) / SIGMA;
      weights[i] = Math.exp(-distance * distance / 2);
      sum += weights[i];
    }
    for (int i = 0; i < weights.length; i++) {
      weights[i] /= sum;
    }
    return weights;
  }
}
