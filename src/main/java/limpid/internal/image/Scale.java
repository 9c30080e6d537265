package limpid.internal.image;

import java.util.Arrays;
import java.util.Locale;

/** The size of an image's voxels, as far as it is known. Immutable. */
public final class Scale {
  /** No size, and a cube for the shape. */
  public static final Scale UNKNOWN = new Scale(null, new double[] {1, 1, 1});

  private final double[] micrometres;
  private final double[] proportions;

  private Scale(double[] micrometres, double[] proportions) {
    this.micrometres = micrometres;
    this.proportions = proportions;
  }

  /** Takes x, y and z in micrometres. */
  public static Scale inMicrometres(double... size) {
    return isUsable(size) ? new Scale(size.clone(), size.clone()) : UNKNOWN;
  }

  /** Takes x, y and z with their units, which are free text. */
  public static Scale of(double[] size, String... units) {
    double[] converted = new double[3];
    Arrays.setAll(converted, axis -> size[axis] * micrometresPer(units[axis]));
    if (isUsable(converted)) {
      return inMicrometres(converted);
    }
    double[] proportions = size.clone();
    // A plain TIFF states its resolution in these, often as a printer's 72 dpi, and never for z.
    if (units[0].startsWith("inch") || units[0].equals("cm")) {
      proportions[2] = proportions[0];
    }
    return isUsable(proportions) ? new Scale(null, proportions) : UNKNOWN;
  }

  /** Returns x, y and z in micrometres, or null where the unit is not a microscope's. */
  public double[] micrometres() {
    return micrometres == null ? null : micrometres.clone();
  }

  /** Returns x, y and z in any one unit: the voxel's shape. */
  public double[] proportions() {
    return proportions.clone();
  }

  private static boolean isUsable(double[] size) {
    double product = size[0] * size[1] * size[2];
    return size[0] > 0 && size[1] > 0 && product > 0 && Double.isFinite(product);
  }

  private static double micrometresPer(String unit) {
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
