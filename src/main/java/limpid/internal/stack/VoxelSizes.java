package limpid.internal.stack;

import ij.ImagePlus;
import ij.measure.Calibration;
import limpid.internal.image.Scale;

/** The voxel size in ImageJ's calibration, whose units are free text. */
public final class VoxelSizes {
  private VoxelSizes() {}

  /** Returns an image's scale. */
  public static Scale of(ImagePlus image) {
    Calibration stated = image.getCalibration();
    double[] size = {stated.pixelWidth, stated.pixelHeight, stated.pixelDepth};
    return Scale.of(size, stated.getXUnit(), stated.getYUnit(), stated.getZUnit());
  }

  /** Calibrates an image with x, y and z in micrometres. */
  public static void set(ImagePlus image, double[] micrometres) {
    Calibration calibration = image.getCalibration();
    calibration.setUnit("micron");
    calibration.pixelWidth = micrometres[0];
    calibration.pixelHeight = micrometres[1];
    calibration.pixelDepth = micrometres[2];
  }
}
