package limpid.internal.stack;

import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.Roi;
import ij.measure.Calibration;
import java.awt.Rectangle;
import java.util.Arrays;
import limpid.LimpidException;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.io.Regions;
import limpid.internal.report.Report;

/**
 * An ImageJ image as one volume for each channel and frame, both counted from 0. Values are those
 * that ImageJ measures, so signed 16-bit comes with its sign; RGB is three channels. Planes are
 * read on demand, so a virtual stack is never in memory as a whole.
 */
public final class Hyperstack {
  private final ImagePlus image;
  private final ImageStack stack;
  private final Rectangle box;
  private final int colours;
  private final int storedChannels;
  private final int depth;

  private Hyperstack(ImagePlus image, Rectangle box, int storedChannels, int depth) {
    this.image = image;
    this.box = box;
    this.storedChannels = storedChannels;
    this.depth = depth;
    stack = image.getImageStack();
    colours = image.getBitDepth() == 24 ? 3 : 1;
  }

  /** Views the whole image, with the axes that it declares. */
  public static Hyperstack of(ImagePlus image) {
    Rectangle all = new Rectangle(image.getWidth(), image.getHeight());
    return new Hyperstack(image, all, image.getNChannels(), image.getNSlices());
  }

  /** Keeps the bounds of the image's area selection, if it has one. */
  public Hyperstack selection() {
    Roi roi = image.getRoi();
    if (roi == null || !roi.isArea()) {
      return this;
    }
    Rectangle inside = roi.getBounds().intersection(box);
    if (inside.isEmpty()) {
      throw new LimpidException("The selection lies outside the image. Move it or remove it.");
    }
    return within(inside);
  }

  /** Keeps a rectangle, given in the image's own pixels. */
  public Hyperstack within(Rectangle part) {
    return new Hyperstack(image, new Rectangle(part), storedChannels, depth);
  }

  /** Reads the planes as the user says; null keeps what the image declares. */
  public Hyperstack as(Planes planes) {
    if (planes == null) {
      return this;
    }
    boolean hasBoth = image.getNSlices() > 1 && image.getNFrames() > 1;
    if (hasBoth && planes == Planes.TIME) {
      throw new LimpidException(
          "The option 'planes' cannot be time: the image has both slices and frames already.");
    }
    // Many programs save a plain stack as channels.
    int channels = storedChannels == image.getStackSize() ? 1 : storedChannels;
    int asZ = hasBoth ? depth : image.getStackSize() / channels;
    return new Hyperstack(image, box, channels, planes == Planes.Z ? asZ : 1);
  }

  /** Makes each slice a frame of its own. */
  public Hyperstack planeByPlane() {
    return new Hyperstack(image, box, storedChannels, 1);
  }

  /** Reports what a user could overlook in how the image is read. */
  public void describe(Report report) {
    if (box.width < image.getWidth() || box.height < image.getHeight()) {
      report.note(
          String.format(
              "Only the selection's bounds were used: makeRectangle(%s, %s, %s, %s).",
              box.x, box.y, box.width, box.height));
    }
    Calibration calibration = image.getCalibration();
    if (calibration.calibrated() && calibration.getFunction() != Calibration.STRAIGHT_LINE) {
      report.warn(
          "The image has a calibration function that is not linear. Its calibrated values were"
              + " used, whose noise may not fit the model.");
    }
    if (image.getType() == ImagePlus.COLOR_256) {
      report.warn(
          "The image has indexed colours, and the indices were taken as intensities. If they are"
              + " not, convert it to RGB first.");
    }
  }

  /** Returns the image behind this view. */
  public ImagePlus image() {
    return image;
  }

  /** Returns the part of each plane that is in view. */
  public Rectangle box() {
    return new Rectangle(box);
  }

  /** Returns the size of each volume. */
  public Shape shape() {
    return new Shape(box.width, box.height, depth);
  }

  /** Returns the number of channels. */
  public int channels() {
    return storedChannels * colours;
  }

  /** Returns the number of volumes in each channel. */
  public int frames() {
    return image.getStackSize() / (storedChannels * depth);
  }

  /** Returns the place of a plane in a result's stack, counted from 1. */
  public int resultIndex(int channel, int frame, int z) {
    return 1 + channel + channels() * (z + depth * frame);
  }

  /** Returns the slice label for that place in a result's stack, or null. */
  public String label(int resultIndex) {
    return stack.getSliceLabel(1 + (resultIndex - 1) / colours);
  }

  /** Reads one volume. */
  public Volume read(int channel, int frame) {
    return read(channel, frame, 0, 0, 0, shape());
  }

  /** Reads the box of that size whose first voxel is at x0, y0, z0. */
  public Volume read(int channel, int frame, int x0, int y0, int z0, Shape size) {
    int[] planes = new int[size.nz];
    Arrays.setAll(planes, z -> 1 + (resultIndex(channel, frame, z0 + z) - 1) / colours);
    Rectangle area = new Rectangle(box.x + x0, box.y + y0, size.nx, size.ny);
    return Regions.read(image, planes, channel % colours, area);
  }
}
