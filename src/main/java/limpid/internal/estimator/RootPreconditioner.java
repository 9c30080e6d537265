package limpid.internal.estimator;

import limpid.internal.grid.Rows;
import limpid.internal.grid.Scratch;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.operator.Blur;
import limpid.internal.operator.Domain;
import limpid.internal.operator.Smoothing;

/**
 * An estimate of the inverse of Restore's second derivative, {@code 4 lambda H^T H + L^T w L}. The
 * stiffness w varies a hundredfold between flat and detailed parts, which no single Fourier filter
 * suits. So each voxel gets a mixture of two filters, for a low and a high w, that is right for its
 * own w at both ends of the spectrum.
 */
final class RootPreconditioner {
  /** Weaker frequencies get equal steps, since u^2 modulates them. Less overshoots. */
  private static final float LEAST_POWER = 0.05f;

  /** The high stiffness over the low one. More serves the voxels between them worse. */
  private static final double RANGE = 200;

  private final Blur blur;
  private final Workers workers;
  private final Smoothing smoothing;
  private final Scratch scratch;
  private final float hazeTolerance;

  /** The root of each filter's share, which stands on both sides of it. */
  private final Volume lowShares;

  private final Volume highShares;
  private final Volume filtered;
  private double lambda;
  private double low;
  private double high;

  RootPreconditioner(Imaging imaging) {
    Domain domain = imaging.domain;
    blur = imaging.blur;
    workers = imaging.workers;
    hazeTolerance = (float) imaging.hazeTolerance();
    smoothing = Smoothing.gaussian(domain, 1, workers);
    scratch = new Scratch(workers, 3, blur.transform().rowLength());
    lowShares = new Volume(domain.grid, workers);
    highShares = new Volume(domain.grid, workers);
    filtered = new Volume(domain.grid, workers);
  }

  /** Returns the volume to write w to before {@link #fit}. */
  Volume stiffnesses() {
    return highShares;
  }

  /**
   * Takes in the stiffnesses. The two filters do not depend on them, or a distant object would
   * change the path that the solver takes.
   *
   * @param flat the usual stiffness where the image is flat
   */
  void fit(double newLambda, double flat) {
    lambda = newLambda;
    high = 2 * flat;
    low = high / RANGE;
    Volume w = highShares;
    smoothing.apply(w, filtered);
    workers.forEach(w.rows.length, (r, worker) -> share(lowShares.rows[r], w.rows[r]));
  }

  /** The shares a and b make {@code a / low + b / high = 1 / w}. The second replaces w. */
  private void share(float[] ofLow, float[] w) {
    float least = (float) low;
    float most = (float) high;
    float perRatio = (float) (1 / (high / low - 1));
    for (int i = 0; i < w.length; i++) {
      float ratio = most / Math.max(w[i], least);
      float share = Math.min(1, Math.max(0, (ratio - 1) * perRatio));
      ofLow[i] = share;
      w[i] = Math.min(ratio, 1 - share);
    }
    Rows.root(ofLow, ofLow, 0);
    Rows.root(w, w, 0);
  }

  void apply(Volume out, Volume gradient) {
    workers.forEach(
        out.rows.length,
        (r, worker) -> {
          Rows.multiply(out.rows[r], gradient.rows[r], lowShares.rows[r]);
          Rows.multiply(filtered.rows[r], gradient.rows[r], highShares.rows[r]);
        });
    blur.transform().filter(2, 2, this::filterRow, out, filtered);
    workers.forEach(
        out.rows.length,
        (r, worker) -> {
          Rows.multiply(out.rows[r], out.rows[r], lowShares.rows[r]);
          Rows.addProduct(out.rows[r], filtered.rows[r], highShares.rows[r]);
        });
  }

  /** Filters the first channel for the low stiffness, and the second for the high one. */
  private double filterRow(int row, float[][] re, float[][] im, int worker) {
    float[] power = scratch.of(worker)[0];
    float[] roughness = scratch.of(worker)[1];
    float[] response = scratch.of(worker)[2];
    blur.power(row, power);
    level(power, hazeTolerance, LEAST_POWER * (1 - hazeTolerance));
    blur.transform().laplacian(row, roughness);
    Rows.addProduct(roughness, roughness, roughness);
    float scale = (float) (1 / (4 * lambda * blur.transform().roundTripGain()));
    for (int channel = 0; channel < 2; channel++) {
      invert(
          response, power, roughness, (float) ((channel == 0 ? low : high) / (4 * lambda)), scale);
      Rows.multiply(re[channel], re[channel], response);
      Rows.multiply(im[channel], im[channel], response);
    }
    return 0;
  }

  /** Under haze, slow errors count {@code (1 - tolerance)^2}, and detail outshines its blur. */
  private static void level(float[] power, float tolerance, float floor) {
    float kept = 1 - tolerance;
    float fall = tolerance / (kept * kept);
    for (int i = 0; i < power.length; i++) {
      power[i] = power[i] / (kept + fall * power[i]) + floor;
    }
  }

  private static void invert(
      float[] out, float[] power, float[] roughness, float ratio, float scale) {
    for (int i = 0; i < out.length; i++) {
      out[i] = scale / (power[i] + ratio * roughness[i]);
    }
  }
}
