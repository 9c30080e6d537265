package limpid.internal.io;

import ij.ImagePlus;
import ij.ImageStack;
import ij.process.ImageProcessor;
import java.awt.Rectangle;
import java.util.Arrays;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;

/** Reads parts of an image. From Limpid's own virtual stacks, only that part is loaded. */
public final class StackReader {
  private StackReader() {}

  /**
   * Returns an area of some planes, with the image's calibration function applied.
   *
   * @param planes indices into the stack, counted from 1, which become z
   * @param colour 0, 1 or 2 for red, green or blue; ignored unless the image's type is RGB
   */
  public static Volume read(ImagePlus image, int[] planes, int colour, Rectangle area) {
    Volume volume = new Volume(new Shape(area.width, area.height, planes.length));

    if (image.getStack() instanceof RegionStack) {
      RegionStack onFile = (RegionStack) image.getStack();
      onFile.readBox(
          Arrays.stream(planes).map(onFile::translate).toArray(), area.x, area.y, volume);
    } else {
      for (int z = 0; z < planes.length; z++) {
        readRaw(image.getStack(), planes[z], colour, area.x, area.y, volume.rowsOf(z));
      }
    }
    calibrate(image, volume.rows);
    return volume;
  }

  /** Fills rows with the calibrated values of plane n, from x0, y0 on. */
  public static void read(ImagePlus image, int n, int colour, int x0, int y0, float[][] rows) {
    readRaw(image.getStack(), n, colour, x0, y0, rows);
    calibrate(image, rows);
  }

  private static void calibrate(ImagePlus image, float[][] rows) {
    boolean integers = image.getBitDepth() == 8 || image.getBitDepth() == 16;
    float[] table = integers ? image.getCalibration().getCTable() : null;
    if (table != null) {
      for (float[] row : rows) {
        for (int x = 0; x < row.length; x++) {
          row[x] = table[(int) row[x]];
        }
      }
    }
  }

  /** Fills rows with the uncalibrated values of plane n from x0, y0 on. */
  static void readRaw(ImageStack stack, int n, int colour, int x0, int y0, float[][] rows) {
    if (stack instanceof RegionStack) {
      // ImageJ reorders a virtual stack by a table of indices.
      RegionStack onFile = (RegionStack) stack;
      onFile.readRows(onFile.translate(n), x0, y0, rows);
      return;
    }
    ImageProcessor plane = stack.getProcessor(n);
    boolean rgb = plane.getBitDepth() == 24;
    for (int y = 0; y < rows.length; y++) {
      float[] row = rows[y];
      for (int x = 0; x < row.length; x++) {
        row[x] =
            rgb
                ? (plane.get(x0 + x, y0 + y) >> (16 - 8 * colour)) & 0xff
                : plane.getf(x0 + x, y0 + y);
      }
    }
  }
}
