package limpid.internal.time;

import limpid.internal.grid.Rows;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;

/** A frame together with the photons that its neighbours gave it. */
public final class Fused {
  private final Volume own;
  private final Volume sum;
  private final Volume weight;
  private final Volume variance;
  private final Workers workers;

  Fused(Volume own, Volume sum, Volume weight, Volume variance, Workers workers) {
    this.own = own;
    this.sum = sum;
    this.weight = weight;
    this.variance = variance;
    this.workers = workers;
  }

  /** Returns how many frames' worth of photons each voxel has; NaN where it was left out. */
  public Volume worth() {
    Volume worth = new Volume(own.shape);
    for (int r = 0; r < own.rows.length; r++) {
      for (int x = 0; x < own.shape.nx; x++) {
        float total = 1 + weight.rows[r][x];
        worth.rows[r][x] =
            Float.isNaN(own.rows[r][x]) ? Float.NaN : total * total / (1 + variance.rows[r][x]);
      }
    }
    return worth;
  }

  /** Returns the part, 0 to 1, that the fused frame's restoration has in the result. */
  public Volume share() {
    Volume share = new Volume(own.shape);
    for (int r = 0; r < own.rows.length; r++) {
      for (int x = 0; x < own.shape.nx; x++) {
        float part = Math.min(1, weight.rows[r][x] / TimeTuning.ENOUGH_NEIGHBOURS);
        share.rows[r][x] = Float.isNaN(own.rows[r][x]) ? 0 : part * (2 - part);
      }
    }
    return share;
  }

  /**
   * Returns the mean, with at most the noise of that many frames everywhere, as a model with one
   * gain needs. Where fewer frames agree, the frame's own fit makes up for them.
   *
   * @param fit the photons that the frame's own restoration predicts
   */
  public Volume photons(Volume fit, double frames) {
    Volume mean = new Volume(own.shape);
    workers.forEach(
        own.rows.length,
        (r, worker) -> {
          for (int x = 0; x < own.shape.nx; x++) {
            float total = 1 + weight.rows[r][x];
            float divisor = Math.max(total, (float) Math.sqrt(frames * (1 + variance.rows[r][x])));
            float filling = (divisor - total) * fit.rows[r][x];
            mean.rows[r][x] = (own.rows[r][x] + sum.rows[r][x] + filling) / divisor;
          }
        });
    keepRegionalLight(mean);
    return mean;
  }

  /** A wide, faint change passes every test. The frame's own light shows it, if there is enough. */
  private void keepRegionalLight(Volume mean) {
    Overlap both = new Overlap(own, mean, workers);
    Volume ratio = Coarse.spread(Overlap.inCells(both.own), 0.5f);
    Volume fused = Coarse.spread(Overlap.inCells(both.other), 0.5f);
    for (int r = 0; r < ratio.rows.length; r++) {
      for (float[] row : new float[][] {ratio.rows[r], fused.rows[r]}) {
        Rows.positivePart(row, row);
        Rows.shift(row, row, TimeTuning.REGION_PHOTONS);
      }
      Rows.divide(ratio.rows[r], ratio.rows[r], fused.rows[r]);
    }
    Volume factor =
        Coarse.expand(ratio, Guide.bin(Flow.LEVEL, 0), Guide.bin(Flow.LEVEL, 2), own.shape);
    for (int r = 0; r < mean.rows.length; r++) {
      Rows.multiply(mean.rows[r], mean.rows[r], factor.rows[r]);
    }
  }
}
