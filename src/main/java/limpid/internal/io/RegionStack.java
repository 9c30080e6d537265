package limpid.internal.io;

import ij.ImageStack;
import ij.VirtualStack;
import ij.process.ByteProcessor;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import ij.process.ShortProcessor;

/** A virtual stack on a file, from which a region can be read without the rest of its plane. */
public abstract class RegionStack extends VirtualStack {
  /** How many pixels are converted at a time where a whole plane is read. */
  private static final int BAND_PIXELS = 1 << 22;

  private final int bitDepth;
  private final String[] labels;

  RegionStack(int width, int height, int planes, int bitDepth) {
    super(width, height);
    this.bitDepth = bitDepth;
    labels = new String[planes];
  }

  /** Fills rows with the uncalibrated values of plane n, counted from 1, from x0, y0 on. */
  abstract void readRows(int n, int x0, int y0, float[][] rows);

  /** Returns the bytes that one plane takes in memory. */
  long planeBytes() {
    return (long) getWidth() * getHeight() * (bitDepth / 8);
  }

  /** Returns all planes in memory. */
  ImageStack load() {
    ImageStack loaded = new ImageStack(getWidth(), getHeight());
    for (int n = 1; n <= getSize(); n++) {
      loaded.addSlice(getSliceLabel(n), getProcessor(n));
    }
    return loaded;
  }

  @Override
  public ImageProcessor getProcessor(int n) {
    int width = getWidth();
    int height = getHeight();
    ImageProcessor plane =
        bitDepth == 8
            ? new ByteProcessor(width, height)
            : bitDepth == 16
                ? new ShortProcessor(width, height)
                : new FloatProcessor(width, height);
    int band = Math.max(1, BAND_PIXELS / width);
    for (int top = 0; top < height; top += band) {
      float[][] rows = new float[Math.min(band, height - top)][width];
      readRows(n, 0, top, rows);
      for (int y = 0; y < rows.length; y++) {
        for (int x = 0; x < width; x++) {
          plane.setf(x, top + y, rows[y][x]);
        }
      }
    }
    if (getColorModel() != null) {
      plane.setColorModel(getColorModel());
    }
    plane.resetMinAndMax();
    return plane;
  }

  @Override
  public Object getPixels(int n) {
    return getProcessor(n).getPixels();
  }

  @Override
  public int getSize() {
    return labels.length;
  }

  @Override
  public int size() {
    return labels.length;
  }

  @Override
  public int getBitDepth() {
    return bitDepth;
  }

  @Override
  public String getSliceLabel(int n) {
    return labels[n - 1];
  }

  @Override
  public void setSliceLabel(String label, int n) {
    labels[n - 1] = label;
  }

  @Override
  public String[] getSliceLabels() {
    return labels.clone();
  }

  @Override
  public String getFileName(int n) {
    return null;
  }

  @Override
  public void deleteSlice(int n) {
    throw new IllegalArgumentException("Duplicate this virtual stack before you delete planes.");
  }
}
