package limpid.internal.estimator;

import limpid.internal.grid.Rows;
import limpid.internal.grid.Scratch;
import limpid.internal.grid.Statistics;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.operator.Blur;
import limpid.internal.operator.Domain;
import limpid.internal.operator.Smoothing;
import limpid.internal.transform.Transform;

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
  private static final double RANGE = 100;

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
    scratch = new Scratch(workers, 2, blur.transform().rowLength());
    lowShares = new Volume(domain.grid, workers);
    highShares = new Volume(domain.grid, workers);
    filtered = new Volume(domain.grid, workers);
  }

  /** Returns the volume to write w to before {@link #fit}. */
  Volume stiffnesses() {
    return highShares;
  }

  /** Takes in the stiffnesses. */
  void fit(double newLambda) {
    lambda = newLambda;
    Volume w = highShares;
    smoothing.apply(w, filtered);
    Statistics all = w.statistics();
    high = Math.min(all.getMax(), 2 * all.getAverage());
    low = Math.min(high / 2, Math.max(all.getMin(), high / RANGE));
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
    filter(out, low);
    filter(filtered, high);
    workers.forEach(
        out.rows.length,
        (r, worker) -> {
          Rows.multiply(out.rows[r], out.rows[r], lowShares.rows[r]);
          Rows.addProduct(out.rows[r], filtered.rows[r], highShares.rows[r]);
        });
  }

  private void filter(Volume out, double stiffness) {
    Transform transform = blur.transform();
    float scale = (float) (1 / (4 * lambda * transform.roundTripGain()));
    float ratio = (float) (stiffness / (4 * lambda));
    Transform.RowTask task =
        (row, re, im, worker) -> {
          float[] response = scratch.of(worker)[0];
          float[] laplacian = scratch.of(worker)[1];
          blur.power(row, response);
          level(response, hazeTolerance);
          transform.laplacian(row, laplacian);
          invert(response, LEAST_POWER * (1 - hazeTolerance), laplacian, ratio, scale);
          Rows.multiply(re[0], re[0], response);
          Rows.multiply(im[0], im[0], response);
          return 0;
        };
    transform.filter(1, 1, task, out);
  }

  /** Under haze, slow errors count {@code (1 - tolerance)^2}, and detail outshines its blur. */
  private static void level(float[] power, float tolerance) {
    float kept = 1 - tolerance;
    float fall = tolerance / (kept * kept);
    for (int i = 0; i < power.length; i++) {
      power[i] = power[i] / (kept + fall * power[i]);
    }
  }

  private static void invert(
      float[] power, float floor, float[] laplacian, float ratio, float scale) {
    for (int i = 0; i < power.length; i++) {
      power[i] = scale / (power[i] + floor + ratio * laplacian[i] * (laplacian[i] + 1));
    }
  }
}
