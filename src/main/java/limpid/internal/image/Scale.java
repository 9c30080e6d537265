package limpid.internal.image;

import java.util.Arrays;
import java.util.Locale;

/** The size of an image's voxels. The pixel and the z step can each be unknown. Immutable. */
public final class Scale {
  /** No size, and a cube for the shape. */
  public static final Scale UNKNOWN = inMicrometres(Double.NaN, Double.NaN, Double.NaN);

  private final double[] micrometres;
  private final double[] proportions;

  private Scale(double[] size, double[] shape) {
    micrometres = Arrays.stream(size).map(side -> isKnown(side) ? side : Double.NaN).toArray();
    proportions =
        hasPixel(shape)
            ? new double[] {shape[0], shape[1], isKnown(shape[2]) ? shape[2] : shape[0]}
            : new double[] {1, 1, 1};
  }

  /** Takes x, y and z in micrometres, with NaN for what is unknown. */
  public static Scale inMicrometres(double... size) {
    return new Scale(size, size);
  }

  /** Takes x, y and z with their units, which are free text. */
  public static Scale of(double[] size, String... units) {
    double[] converted = new double[3];
    Arrays.setAll(converted, axis -> size[axis] * micrometresPer(units[axis]));
    if (hasPixel(converted) || isKnown(converted[2])) {
      return inMicrometres(converted);
    }
    double[] proportions = size.clone();
    // A plain TIFF states its resolution in these, often as a printer's 72 dpi, and never for z.
    if (units[0].startsWith("inch") || units[0].equals("cm")) {
      proportions[2] = proportions[0];
    }
    return new Scale(converted, proportions);
  }

  /** Returns x, y and z in micrometres, or null where the pixel is unknown. z may be NaN. */
  public double[] micrometres() {
    return hasPixel(micrometres) ? micrometres.clone() : null;
  }

  /** Returns the side along axis 0, 1 or 2 in micrometres, or NaN. */
  public double side(int axis) {
    return micrometres[axis];
  }

  /** Returns x, y and z in any one unit: the voxel's shape, which is a cube where it is unknown. */
  public double[] proportions() {
    return proportions.clone();
  }

  private static boolean hasPixel(double[] size) {
    return isKnown(size[0]) && isKnown(size[0] * size[1]);
  }

  private static boolean isKnown(double side) {
    return side > 0 && Double.isFinite(side);
  }

  /** Returns the micrometres in a unit, or NaN if it is not a microscope's. */
  public static double micrometresPer(String unit) {
    String word = unit.trim().toLowerCase(Locale.ROOT);
    if (word.matches("nm|nanomet(er|re)s?")) {
      return 1e-3;
    }
    if (word.matches("(u|\u00b5|\u03bc|\\\\u00b5)m|microns?|micromet(er|re)s?")) {
      return 1;
    }
    return word.matches("mm|millimet(er|re)s?") ? 1e3 : Double.NaN;
  }
}
