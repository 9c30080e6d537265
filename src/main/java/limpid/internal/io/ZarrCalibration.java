package limpid.internal.io;

import ij.ImagePlus;
import ij.measure.Calibration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import limpid.internal.image.Metadata;
import limpid.internal.zarr.Multiscale;
import limpid.internal.zarr.ZarrAxis;

/** Converts between OME-Zarr's axes and ImageJ's calibration. */
final class ZarrCalibration {
  private static final String MICROMETER = "micrometer";

  /** Each is OME-Zarr's name, and the symbol that {@link PhysicalUnits} knows. */
  private static final List<String> SYMBOLS =
      Arrays.asList(
          "picometer",
          "pm",
          "angstrom",
          "Å",
          "centimeter",
          "cm",
          "decimeter",
          "dm",
          "meter",
          "m",
          "nanosecond",
          "ns",
          "microsecond",
          "µs",
          "millisecond",
          "ms",
          "second",
          "sec",
          "minute",
          "min",
          "hour",
          "h",
          "day",
          "d");

  private ZarrCalibration() {}

  /** Calibrates an image, and tells whether its z step is known. */
  static boolean apply(Multiscale stored, Calibration calibration) {
    double[] side = new double[3];
    double[] bare = new double[3];
    double[] origin = new double[3];
    for (int d = 0; d < 3; d++) {
      ZarrAxis axis = stored.axis("XYZ".charAt(d));
      boolean scaled = axis != null && axis.scale != 0;
      bare[d] = scaled ? Math.abs(axis.scale) : 1;
      side[d] = scaled ? bare[d] * PhysicalUnits.micrometres(symbol(axis.unit)) : Double.NaN;
      origin[d] = scaled ? 0 - axis.translation / axis.scale : 0;
    }
    if (Arrays.stream(side).allMatch(Double::isNaN)) {
      // With no length, the scales still give the voxel's shape.
      calibration.pixelWidth = bare[0];
      calibration.pixelHeight = bare[1];
      calibration.pixelDepth = bare[2];
    }
    PhysicalUnits.calibrate(calibration, side[0], side[1], side[2]);
    calibration.xOrigin = origin[0];
    calibration.yOrigin = origin[1];
    calibration.zOrigin = origin[2];
    ZarrAxis time = stored.axis('T');
    if (time != null && time.scale * PhysicalUnits.seconds(symbol(time.unit)) > 0) {
      calibration.frameInterval = time.scale;
      calibration.setTimeUnit(symbol(time.unit));
    }
    return side[2] > 0;
  }

  private static String symbol(String unit) {
    int index = SYMBOLS.indexOf(unit);
    return index < 0 || index % 2 == 1 ? unit : SYMBOLS.get(index + 1);
  }

  /** Returns the axes of a result in OME-Zarr's order: its source's own, if that was OME-Zarr. */
  static List<ZarrAxis> of(ImagePlus image) {
    Multiscale source = Origin.of(image).zarr;
    int channels = image.getNChannels() * (image.getBitDepth() == 24 ? 3 : 1);
    int[] sizes = {image.getNFrames(), channels, image.getNSlices(), 2, 2};
    List<ZarrAxis> axes = new ArrayList<>();
    for (int d = 0; d < sizes.length; d++) {
      char letter = "TCZYX".charAt(d);
      if (source != null && source.axis(letter) != null) {
        axes.add(source.axis(letter));
      } else if (sizes[d] > 1) {
        axes.add(calibrated(letter, image));
      }
    }
    return axes;
  }

  private static ZarrAxis calibrated(char letter, ImagePlus image) {
    Metadata metadata = Origin.metadata(image);
    int axis = "XYZ".indexOf(letter);
    if (axis < 0) {
      boolean timed = letter == 'T' && metadata.frameInterval > 0;
      return new ZarrAxis(letter, timed ? "second" : "", timed ? metadata.frameInterval : 1, 0);
    }
    Calibration stated = image.getCalibration();
    double origin = axis == 0 ? stated.xOrigin : axis == 1 ? stated.yOrigin : stated.zOrigin;
    double side = metadata.scale.side(axis);
    boolean noLengths = metadata.scale.micrometres() == null && !(metadata.scale.side(2) > 0);
    double scale = side > 0 ? side : noLengths ? metadata.scale.proportions()[axis] : 1;
    return new ZarrAxis(letter, side > 0 ? MICROMETER : "", scale, 0 - origin * scale);
  }
}
