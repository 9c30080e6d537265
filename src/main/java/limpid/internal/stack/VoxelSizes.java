package limpid.internal.stack;

import ij.ImagePlus;
import ij.measure.Calibration;
import java.util.Locale;

/** The voxel size in ImageJ's calibration, whose units are free text. */
public final class VoxelSizes {
  private VoxelSizes() {}

  /** Returns x, y and z in micrometres, or null where the unit is not a microscope's. */
  public static double[] micrometres(ImagePlus image) {
    Calibration calibration = image.getCalibration();
    double[] size = {
      calibration.pixelWidth * micrometresPer(calibration.getXUnit()),
      calibration.pixelHeight * micrometresPer(calibration.getYUnit()),
      calibration.pixelDepth * micrometresPer(calibration.getZUnit())
    };
    return usable(size) ? size : null;
  }

  /** Returns x, y and z in any one unit: the voxel's shape. A cube where that is unknown. */
  public static double[] shape(ImagePlus image) {
    double[] size = micrometres(image);
    if (size != null) {
      return size;
    }
    Calibration calibration = image.getCalibration();
    size = new double[] {calibration.pixelWidth, calibration.pixelHeight, calibration.pixelDepth};
    if (isPrintUnit(calibration.getUnit())) {
      size[2] = size[0];
    }
    return usable(size) ? size : new double[] {1, 1, 1};
  }

  /** Calibrates an image with x, y and z in micrometres. */
  public static void set(ImagePlus image, double[] micrometres) {
    Calibration calibration = image.getCalibration();
    calibration.setUnit("micron");
    calibration.pixelWidth = micrometres[0];
    calibration.pixelHeight = micrometres[1];
    calibration.pixelDepth = micrometres[2];
  }

  /** A plain TIFF states its resolution in these, often as a printer's 72 dpi, and never for z. */
  private static boolean isPrintUnit(String unit) {
    return unit.startsWith("inch") || unit.equals("cm");
  }

  private static boolean usable(double[] size) {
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
