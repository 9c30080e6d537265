package limpid.internal.estimator;

import limpid.internal.grid.Rows;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.operator.Blur;
import limpid.internal.operator.Smoothing;
import limpid.internal.term.Observation;

/**
 * Gives back the light that a regulariser takes, where it was taken. With a wide Gaussian G, the
 * ratio {@code r = G (G b / G H x)} makes {@code sum(r H x) = sum(b)}, and the step {@code x H^T r
 * / H^T 1} passes that on to the image. Being local, it treats tiles as it does the whole.
 */
public final class Photometry {
  /** Where neither data nor image have this many photons, the ratio is 1. */
  private static final float DARK = 1e-5f;

  /** Voxels that send the frame less of their light than this stay as they are. */
  private static final float UNSEEN = 1e-4f;

  private Photometry() {}

  /**
   * Corrects an image in place.
   *
   * @param predicted H times the image; overwritten
   * @param light the observed photons without their background; they may be negative
   */
  public static void restore(
      Volume image, Volume predicted, Observation light, Blur blur, Workers workers) {
    Smoothing smoothing = Smoothing.gaussian(light.domain, Strength.NEIGHBOURHOOD, workers);
    Volume work = new Volume(image.shape, workers);
    Volume ratio = light.filled();
    light.mask(ratio);
    smoothing.apply(ratio, work);
    light.mask(predicted);
    smoothing.apply(predicted, work);
    divide(ratio, predicted, DARK, workers);
    smoothing.apply(ratio, work);
    light.mask(ratio);
    blur.adjoint(ratio);
    light.mask(work.fill(1));
    blur.adjoint(work);
    divide(ratio, work, UNSEEN, workers);
    workers.forEach(
        image.rows.length, (r, w) -> Rows.multiply(image.rows[r], image.rows[r], ratio.rows[r]));
  }

  /** a = (a + floor) / (b + floor), without their negative parts. */
  private static void divide(Volume a, Volume b, float floor, Workers workers) {
    workers.forEach(
        a.rows.length,
        (r, worker) -> {
          for (float[] row : new float[][] {a.rows[r], b.rows[r]}) {
            Rows.positivePart(row, row);
            Rows.shift(row, row, floor);
          }
          Rows.divide(a.rows[r], a.rows[r], b.rows[r]);
        });
  }
}
