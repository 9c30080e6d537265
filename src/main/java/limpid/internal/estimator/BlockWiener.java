package limpid.internal.estimator;

import java.util.Arrays;
import java.util.List;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.noise.NoiseEstimate;
import limpid.internal.operator.Smoothing;
import limpid.internal.transform.BlockFourier;
import limpid.internal.transform.BlockFourier.Spectrum;

/**
 * Revises an estimate frequency by frequency, in overlapping blocks. With the spectra P of the
 * estimate and B of the data, the result is {@code h (P + g (B - P))}.
 *
 * <p>Wiener's share g takes the signal's power from P, and gives back the contrast that a penalty
 * takes. The gate h closes where B and its neighbouring frequencies have no more power than noise,
 * and so removes the noise that the estimate kept. All is done on the root of the image, where a
 * block's noise is even.
 */
public final class BlockWiener {
  /** Less spreads a faint body's light, and keeps slow noise. More loses thin lines. */
  private static final int SIDE = 36;

  /** Blocks start at every so many pixels. More makes the result depend on where they fall. */
  private static final int STEP = 12;

  /** The planes of a stack that a block spans. Fewer lose what no single plane shows. */
  private static final int DEPTH = 12;

  /**
   * The estimate's power, over the noise's, at which the data count half. More dims faint bodies.
   */
  private static final float TRUSTED_POWER = 2.2f;

  /**
   * The gate is half open where the data have the noise's power, times 1 plus this for each cycle a
   * pixel: optics pass fine detail more rarely.
   */
  private static final float GATE_RISE = 1.5f;

  /** Photons that are added under the root, which is too steep near 0. */
  private static final float LIFT = 0.5f;

  /** Keeps a block without light or without data from dividing by 0. */
  private static final float LEAST_VARIANCE = 1e-6f;

  /**
   * The least power of correlated noise along an axis. A few measured lags can make it negative.
   */
  static final double LEAST_POWER = 0.1;

  private final NoiseEstimate noise;
  private final float background;
  private final float noiseFactor;

  /**
   * Takes the photons that are in the counts and not in the estimate, and a factor on the noise's
   * variance.
   */
  public BlockWiener(NoiseEstimate noise, double background, double noiseFactor) {
    this.noise = noise;
    this.background = (float) background;
    this.noiseFactor = (float) noiseFactor;
  }

  /**
   * Moves an estimate towards its revision by a share, in place. Where the counts are NaN, the
   * estimate stands in for them. The counts are overwritten.
   */
  public void blendInto(Volume estimate, Volume counts, double share, Workers workers) {
    Shape shape = estimate.shape;
    Volume root = new Volume(shape, workers);
    Volume variances = new Volume(shape, workers);
    workers.forEach(
        shape.rows(),
        (r, worker) -> {
          Rows.root(root.rows[r], estimate.rows[r], background + LIFT);
          stabilise(counts.rows[r], variances.rows[r], root.rows[r]);
        });
    // The window would spread the level over the lowest frequencies, so it is kept out.
    Volume result = root.copy();
    Smoothing.inPlanes(shape, STEP, workers).apply(result, new Volume(shape, workers));
    workers.forEach(
        shape.rows(),
        (r, worker) -> {
          Rows.subtract(root.rows[r], root.rows[r], result.rows[r]);
          Rows.subtract(counts.rows[r], counts.rows[r], result.rows[r]);
        });
    addFiltered(result, counts, root, variances, workers);
    workers.forEach(
        shape.rows(),
        (r, worker) -> {
          float[] row = result.rows[r];
          Rows.positivePart(row, row);
          Rows.multiply(row, row, row);
          Rows.shift(row, row, -background - LIFT);
          Rows.combine(row, (float) share, row, (float) (1 - share), estimate.rows[r]);
          Rows.positivePart(estimate.rows[r], row);
        });
  }

  /** Takes the counts' root by its tangent at the estimate, which few photons do not bias. */
  private static void stabilise(float[] counts, float[] variances, float[] root) {
    for (int x = 0; x < counts.length; x++) {
      boolean isSeen = !Float.isNaN(counts[x]);
      variances[x] = isSeen ? Math.abs(1 - LIFT / (root[x] * root[x])) / 4 : 0;
      counts[x] = isSeen ? (root[x] + (counts[x] + LIFT) / root[x]) / 2 : root[x];
    }
  }

  /** Blocks that overlap take turns, so the sums do not depend on the threads. */
  private void addFiltered(
      Volume result, Volume data, Volume estimate, Volume variances, Workers workers) {
    int turns = SIDE / STEP;
    int blockRows = BlockFourier.count(SIDE, STEP, result.shape.ny);
    List<Slab> slabs = Slab.covering(result.shape.nz, DEPTH);
    Filter[] filters = new Filter[workers.threads()];
    for (int turn = 0; turn < 2 * turns; turn++) {
      int firstRow = turn / 2;
      int firstSlab = turn % 2;
      int inSlab = (blockRows - firstRow + turns - 1) / turns;
      workers.forEach(
          inSlab * ((slabs.size() - firstSlab + 1) / 2),
          (item, worker) -> {
            if (filters[worker] == null) {
              filters[worker] = new Filter(data, estimate, variances);
            }
            int top = (firstRow + item % inSlab * turns + 1) * STEP - SIDE;
            Slab slab = slabs.get(firstSlab + item / inSlab * 2);
            for (int wave = 0; wave < slab.waves(); wave++) {
              filters[worker].addTo(result, top, slab, wave);
            }
          });
    }
  }

  /** Returns the noise's power along an axis at a frequency, over that of independent pixels. */
  private double power(int axis, int frequency) {
    double power = 1;
    for (int lag = 1; lag < STEP; lag++) {
      power +=
          2 * noise.correlation(axis, lag) * StrictMath.cos(2 * Math.PI * frequency * lag / SIDE);
    }
    return Math.max(LEAST_POWER, power);
  }

  /** One thread's filter for a row of blocks. */
  private final class Filter {
    private final Volume data;
    private final Volume estimate;
    private final Volume variances;
    private final BlockFourier fourier;
    private final Spectrum ofData;
    private final Spectrum ofEstimate;

    /** One over the noise's power, for a variance of 1. */
    private final float[][] precisions;

    /** The data's power, over the noise's, at which the gate is half open. */
    private final float[][] thresholds;

    private final float[][] evidence;
    private final float[][] work;
    private final float[][] lines;

    Filter(Volume data, Volume estimate, Volume variances) {
      this.data = data;
      this.estimate = estimate;
      this.variances = variances;
      fourier = new BlockFourier(SIDE, STEP, data.shape.nx);
      ofData = fourier.new Spectrum();
      ofEstimate = fourier.new Spectrum();
      precisions = fourier.newPowers();
      thresholds = fourier.newPowers();
      evidence = fourier.newPowers();
      work = fourier.newPowers();
      lines = new float[SIDE][data.shape.nx];
      double[] alongY = new double[SIDE / 2 + 1];
      Arrays.setAll(alongY, v -> power(1, v));
      for (int u = -SIDE / 2; u < SIDE / 2; u++) {
        int at = fourier.position(u);
        double alongX = noiseFactor * power(0, u);
        for (int v = 0; v < alongY.length; v++) {
          int from = v * fourier.blocks;
          float threshold = 1 + GATE_RISE * (float) Math.sqrt(u * u + v * v) / SIDE;
          Arrays.fill(thresholds[at], from, from + fourier.blocks, threshold);
          Arrays.fill(
              precisions[at], from, from + fourier.blocks, (float) (1 / (alongX * alongY[v])));
        }
      }
    }

    void addTo(Volume result, int top, Slab slab, int wave) {
      slab.readVariance(lines, variances, top, wave, noise);
      float[] means = fourier.means(lines);
      float[] variance = new float[work[0].length];
      for (int i = 0; i < variance.length; i++) {
        variance[i] = means[i % means.length] + LEAST_VARIANCE;
      }
      slab.read(lines, data, top, wave);
      fourier.forward(lines, ofData);
      slab.read(lines, estimate, top, wave);
      fourier.forward(lines, ofEstimate);
      for (int u = 0; u < SIDE; u++) {
        overNoise(evidence[u], ofData.re[u], ofData.im[u], precisions[u], variance);
      }
      fourier.smooth(evidence, work);
      fourier.smooth(evidence, work);
      for (int u = 0; u < SIDE; u++) {
        overNoise(work[u], ofEstimate.re[u], ofEstimate.im[u], precisions[u], variance);
        toShare(work[u]);
        toGate(evidence[u], thresholds[u]);
        revise(ofEstimate.re[u], ofData.re[u], work[u], evidence[u]);
        revise(ofEstimate.im[u], ofData.im[u], work[u], evidence[u]);
      }
      fourier.inverse(ofEstimate, lines);
      slab.addTo(result, lines, top, wave);
    }
  }

  private static void overNoise(
      float[] out, float[] re, float[] im, float[] precisions, float[] variances) {
    for (int i = 0; i < out.length; i++) {
      out[i] = (re[i] * re[i] + im[i] * im[i]) * precisions[i] / variances[i];
    }
  }

  private static void toShare(float[] powers) {
    for (int i = 0; i < powers.length; i++) {
      powers[i] /= powers[i] + TRUSTED_POWER;
    }
  }

  /** The fourth power opens it within about the scatter of the evidence. */
  private static void toGate(float[] evidence, float[] thresholds) {
    for (int i = 0; i < evidence.length; i++) {
      float ratio = thresholds[i] / evidence[i];
      float square = ratio * ratio;
      evidence[i] = 1 / (1 + square * square);
    }
  }

  private static void revise(float[] estimate, float[] data, float[] shares, float[] gates) {
    for (int i = 0; i < estimate.length; i++) {
      estimate[i] = gates[i] * (estimate[i] + shares[i] * (data[i] - estimate[i]));
    }
  }
}
