package limpid.internal.report;

import java.util.stream.DoubleStream;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.image.Hypervolume;

/** The grey values between which an image shows well: all but a few outliers of some planes. */
public final class DisplayRange {
  private static final double OUTLIERS = 3e-4;
  private static final int MOST_PLANES = 9;
  private static final int MOST_ROWS = 512;
  private static final int MOST_COLUMNS = 512;

  private double low = Double.POSITIVE_INFINITY;
  private double high = Double.NEGATIVE_INFINITY;

  /** Returns the range of a channel, from planes that are spread over its slices and frames. */
  public static DisplayRange of(Hypervolume image, int channel) {
    DisplayRange range = new DisplayRange();
    int slices = image.shape().nz;
    long planes = (long) slices * image.frames();
    long count = Math.min(planes, MOST_PLANES);
    for (int i = 0; i < count; i++) {
      // Frames and slices advance together, so that the sample is not always the same slice.
      double place = (i + 0.5) / count;
      range.cover(image, channel, (int) (place * image.frames()), (int) (place * slices));
    }
    return range;
  }

  /** Widens the range to show one more plane. */
  public DisplayRange cover(Hypervolume image, int channel, int frame, int slice) {
    Shape whole = image.shape();
    int rows = Math.min(whole.ny, MOST_ROWS);
    Volume sample = new Volume(new Shape(whole.nx, rows, 1));
    for (int y = 0; y < rows; y++) {
      int row = (int) ((long) y * whole.ny / rows);
      sample.paste(image.read(channel, frame, 0, row, slice, new Shape(whole.nx, 1, 1)), 0, y, 0);
    }
    return cover(sample);
  }

  DisplayRange cover(Volume values) {
    DoubleStream.Builder all = DoubleStream.builder();
    for (float[] row : values.rows) {
      for (int x = 0; x < row.length; x += 1 + (row.length - 1) / MOST_COLUMNS) {
        all.add(row[x]);
      }
    }
    double[] sorted = all.build().filter(Double::isFinite).sorted().toArray();
    if (sorted.length > 0) {
      int cut = (int) (OUTLIERS * sorted.length);
      // A few points on a flat ground are the image, and no outliers.
      cut = sorted[cut] < sorted[sorted.length - 1 - cut] ? cut : 0;
      low = Math.min(low, sorted[cut]);
      high = Math.max(high, sorted[sorted.length - 1 - cut]);
    }
    return this;
  }

  /** Returns the value that is shown black. */
  public double low() {
    return low <= high ? low : 0;
  }

  /** Returns the value that is shown white. */
  public double high() {
    return low <= high ? high : 0;
  }
}
