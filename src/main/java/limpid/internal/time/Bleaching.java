package limpid.internal.time;

import limpid.internal.grid.Volume;

/**
 * The line {@code own = slope * other + intercept} between two matched frames, which bleaching and
 * flicker give. It is a robust fit to block sums, so that an event does not tilt it.
 */
final class Bleaching {
  private static final int ROUNDS = 3;

  /** The squared deviations at which a block has half its weight. */
  private static final double OUTLIER = 4;

  float slope = 1;
  float intercept;

  /** Takes the blocks' sums of photons in both frames, and their numbers of voxels. */
  Bleaching(Volume own, Volume other, Volume voxels) {
    double total = other.statistics().getSum();
    if (total >= 1 && own.statistics().getSum() >= 1) {
      slope = (float) (own.statistics().getSum() / total);
      double mean = total / voxels.statistics().getSum();
      for (int round = 0; round < ROUNDS; round++) {
        refit(own, other, voxels, mean);
      }
    }
  }

  /**
   * The slope is the ratio of the contrasts, which noise in both frames leaves unbiased. Where the
   * blocks differ by little more than noise, it gives way to the ratio of the means.
   */
  private void refit(Volume own, Volume other, Volume voxels, double mean) {
    double weights = 0;
    double sumA = 0;
    double sumB = 0;
    double sumAa = 0;
    double sumBb = 0;
    double noise = 0;
    for (int r = 0; r < own.rows.length; r++) {
      for (int x = 0; x < own.shape.nx; x++) {
        double count = voxels.rows[r][x];
        if (count > 0) {
          double a = own.rows[r][x] / count;
          double b = other.rows[r][x] / count;
          double variance = (Math.abs(a) + slope * slope * Math.abs(b) + slope * mean / 4) / count;
          double miss = a - slope * b - intercept;
          double weight = count / (1 + miss * miss / (OUTLIER * variance));
          weights += weight;
          sumA += weight * a;
          sumB += weight * b;
          sumAa += weight * a * a;
          sumBb += weight * b * b;
          noise += weight * variance;
        }
      }
    }
    double scatterA = sumAa - sumA * sumA / weights;
    double scatterB = sumBb - sumB * sumB / weights;
    if (sumA > 0 && sumB > 0 && scatterA > 0 && scatterB > 0) {
      double trust = scatterA / (scatterA + OUTLIER * noise);
      slope = (float) (trust * Math.sqrt(scatterA / scatterB) + (1 - trust) * sumA / sumB);
      intercept = (float) ((sumA - slope * sumB) / weights);
    }
  }
}
