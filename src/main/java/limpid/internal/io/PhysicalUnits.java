package limpid.internal.io;

import ij.measure.Calibration;
import ij.util.Tools;
import java.util.Arrays;
import java.util.List;
import limpid.internal.image.Scale;

/** The units of length and time in files. One that is not known gives NaN. */
final class PhysicalUnits {
  static final String MICROMETRE = "µm";

  private static final List<String> LENGTHS =
      Arrays.asList("pm", "Å", "\u212b", "cm", "dm", "m", "in", "inch");
  private static final double[] MICROMETRES = {1e-6, 1e-4, 1e-4, 1e4, 1e5, 1e6, 25400, 25400};
  private static final List<String> TIMES =
      Arrays.asList("ns", "µs", "us", "ms", "msec", "s", "sec", "min", "h", "hr", "d");
  private static final double[] SECONDS = {
    1e-9, 1e-6, 1e-6, 1e-3, 1e-3, 1, 1, 60, 3600, 3600, 86400
  };

  private PhysicalUnits() {}

  static double micrometres(String unit) {
    return LENGTHS.contains(unit) ? MICROMETRES[LENGTHS.indexOf(unit)] : Scale.micrometresPer(unit);
  }

  static double seconds(String unit) {
    return TIMES.contains(unit) ? SECONDS[TIMES.indexOf(unit)] : Double.NaN;
  }

  /** Reads a finite number above 0, with either decimal mark; else NaN. */
  static double positive(String text) {
    double value = Tools.parseDouble(text.trim().replace(',', '.'));
    return value > 0 && Double.isFinite(value) ? value : Double.NaN;
  }

  /** Sets the sides that are known, in micrometres; the others are NaN. */
  static void calibrate(Calibration calibration, double x, double y, double z) {
    if (x > 0) {
      calibration.setUnit(MICROMETRE);
      calibration.pixelWidth = x;
      calibration.pixelHeight = y > 0 ? y : x;
    }
    if (z > 0) {
      calibration.pixelDepth = z;
      calibration.setZUnit(calibration.getUnit().equals(MICROMETRE) ? null : MICROMETRE);
    }
  }
}
