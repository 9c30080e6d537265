package limpid.internal.io;

import ij.ImageStack;
import ij.VirtualStack;
import ij.process.ByteProcessor;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import ij.process.ShortProcessor;
import limpid.internal.grid.Volume;

/** A virtual stack on a file, from which a region can be read without the rest of its plane. */
public abstract class RegionStack extends VirtualStack {
  /** How many pixels are converted at a time where a whole plane is read. */
  private static final int BAND_PIXELS = 1 << 18;

  /** A plane that is not shown is loaded if it takes at most one part in so many of the heap. */
  private static final int HEAP_PARTS = 32;

  private final int bitDepth;
  private final boolean shown;
  private final String[] labels;

  RegionStack(int width, int height, int planes, int bitDepth, boolean shown) {
    super(width, height);
    this.shown = shown;
    this.bitDepth = bitDepth;
    labels = new String[planes];
  }

  /** Fills rows with the uncalibrated values of plane n, counted from 1, from x0, y0 on. */
  abstract void readRows(int n, int x0, int y0, float[][] rows);

  /** The same for several planes, one into each slice of a box. */
  void readBox(int[] planes, int x0, int y0, Volume box) {
    for (int z = 0; z < planes.length; z++) {
      readRows(planes[z], x0, y0, box.rowsOf(z));
    }
  }

  /** Returns the bytes that one plane takes in memory. */
  long planeBytes() {
    return (long) getWidth() * getHeight() * (bitDepth / 8);
  }

  /** Returns all planes in memory if they take at most that many bytes, or else this. */
  ImageStack loadedWithin(long mostBytes) {
    return (double) planeBytes() * getSize() <= mostBytes ? load() : this;
  }

  private ImageStack load() {
    ImageStack loaded = new ImageStack(getWidth(), getHeight());
    for (int n = 1; n <= getSize(); n++) {
      loaded.addSlice(getSliceLabel(n), plane(n));
    }
    return loaded;
  }

  /**
   * An ImagePlus always holds one plane. Where that would crowd the heap and nobody looks at it, it
   * gets a stand-in that has the plane's size but only its middle row: use {@link StackReader}.
   */
  @Override
  public ImageProcessor getProcessor(int n) {
    if (shown || planeBytes() <= Runtime.getRuntime().maxMemory() / HEAP_PARTS) {
      return plane(n);
    }
    return fill(standIn(getWidth(), getHeight()), n, getHeight() / 2, 1);
  }

  private ImageProcessor plane(int n) {
    ImageProcessor plane = ImageStack.create(getWidth(), getHeight(), 1, bitDepth).getProcessor(1);
    return fill(plane, n, 0, getHeight());
  }

  private ImageProcessor standIn(int columns, int rows) {
    if (bitDepth == 8) {
      return new ByteProcessor(columns, 1) {
        @Override
        public int getHeight() {
          return rows;
        }
      };
    }
    if (bitDepth == 16) {
      return new ShortProcessor(columns, 1) {
        @Override
        public int getHeight() {
          return rows;
        }
      };
    }
    return new FloatProcessor(columns, 1) {
      @Override
      public int getHeight() {
        return rows;
      }
    };
  }

  private ImageProcessor fill(ImageProcessor plane, int n, int firstRow, int rowCount) {
    int band = Math.max(1, BAND_PIXELS / getWidth());
    for (int top = 0; top < rowCount; top += band) {
      float[][] rows = new float[Math.min(band, rowCount - top)][getWidth()];
      readRows(translate(n), 0, firstRow + top, rows);
      for (int y = 0; y < rows.length; y++) {
        for (int x = 0; x < rows[y].length; x++) {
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
    return plane(n).getPixels();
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
    return labels[translate(n) - 1];
  }

  @Override
  public void setSliceLabel(String label, int n) {
    labels[translate(n) - 1] = label;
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
