package limpid.internal.psf;

import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.psf.Correction.Term;

/**
 * Applies a {@link Correction} to a PSF image: another width, another length, and the rest of its
 * cone.
 */
public final class Stretching {
  /** A plane with less of the focal plane's light has lost some of its cone to the box's sides. */
  private static final double WHOLE_PLANE = 0.7;

  private static final int MOST_RADIUS = 96;
  private static final int MOST_PLANES = 63;

  private Stretching() {}

  /** Returns the corrected PSF for an image, of sum 1. */
  public static Volume apply(Volume psf, Correction correction, Shape image) {
    Volume result = psf;
    for (int axis = 0; axis < 3; axis++) {
      double scale = correction.get(axis < 2 ? Term.SCALE_XY : Term.SCALE_Z);
      if (scale != 1 && psf.shape.size(axis) > 1) {
        result = stretched(result, axis, scale, (int) Math.ceil(scale * origin(psf, axis)));
      }
    }
    boolean continues = correction.get(Term.CONE) > 0 && endsAbruptly(result, image);
    return PsfBox.normalised(continues ? continued(result, image) : result);
  }

  private static int origin(Volume psf, int axis) {
    return psf.shape.size(axis) / 2;
  }

  private static Volume stretched(Volume psf, int axis, double scale, int radius) {
    Volume result =
        Interpolation.resample(
            psf, axis, origin(psf, axis) - radius / scale, 1 / scale, 2 * radius + 1);
    for (float[] row : result.rows) {
      Rows.positivePart(row, row);
    }
    return result;
  }

  /**
   * Tells whether a PSF has a cone that stops short of the planes which the stack's light reaches.
   */
  public static boolean endsAbruptly(Volume psf, Shape image) {
    int last = Math.min(lastWholePlane(psf, -1), lastWholePlane(psf, 1));
    double axialWidth = Spot.brightest(psf).widths[2];
    return psf.shape.nz / 2 < image.nz - 1 && last >= Math.max(3, axialWidth);
  }

  /** Returns how far from the focus, in one direction, the planes still hold the whole cone. */
  private static int lastWholePlane(Volume psf, int direction) {
    int focus = psf.shape.nz / 2;
    int distance = 0;
    while (distance < (psf.shape.nz - 1) / 2
        && light(psf, focus + direction * (distance + 1)) > WHOLE_PLANE * light(psf, focus)) {
      distance++;
    }
    return distance;
  }

  /**
   * Far from the focus, a plane is an earlier one magnified by their distances, with the same
   * light.
   */
  private static Volume continued(Volume psf, Shape image) {
    int radius =
        Math.max(
            Math.max(psf.shape.nx, psf.shape.ny) / 2,
            Math.min(MOST_RADIUS, Math.max(image.nx, image.ny)));
    int planes = Math.max(psf.shape.nz / 2, Math.min(MOST_PLANES, image.nz - 1));
    Volume whole = PsfBox.resize(psf, new Shape(2 * radius + 1, 2 * radius + 1, 2 * planes + 1));
    for (int direction = -1; direction <= 1; direction += 2) {
      int last = lastWholePlane(psf, direction);
      Volume model = psf.plane(psf.shape.nz / 2 + direction * last);
      for (int distance = last + 1; distance <= planes; distance++) {
        double scale = (double) distance / last;
        Volume wide = stretched(stretched(model, 0, scale, radius), 1, scale, radius);
        whole.paste(
            wide.map(value -> value / (scale * scale)), 0, 0, planes + direction * distance);
      }
    }
    double[] sides = PsfBox.fade(whole.shape.nx, 0.7 * (radius + 1), radius + 1);
    double[] ends =
        PsfBox.fade(whole.shape.nz, planes < image.nz - 1 ? planes / 2.0 : planes, planes + 1);
    return PsfBox.weigh(whole, new double[][] {sides, sides, ends});
  }

  private static double light(Volume psf, int z) {
    return psf.plane(z).statistics().getSum();
  }
}
