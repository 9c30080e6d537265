package limpid.internal.report;

import java.util.Arrays;
import java.util.function.IntFunction;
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
    Shape line = new Shape(whole.nx, 1, 1);
    return cover(
        whole.nx,
        rows,
        y ->
            image.read(channel, frame, 0, (int) ((long) y * whole.ny / rows), slice, line).rows[0]);
  }

  DisplayRange cover(Volume values) {
    return cover(values.shape.nx, values.rows.length, y -> values.rows[y]);
  }

  private DisplayRange cover(int width, int rows, IntFunction<float[]> rowAt) {
    int step = 1 + (width - 1) / MOST_COLUMNS;
    float[] sorted = new float[rows * (1 + (width - 1) / step)];
    int count = 0;
    for (int y = 0; y < rows; y++) {
      float[] row = rowAt.apply(y);
      for (int x = 0; x < width; x += step) {
        if (Float.isFinite(row[x])) {
          sorted[count++] = row[x];
        }
      }
    }
    Arrays.sort(sorted, 0, count);
    if (count > 0) {
      int cut = (int) (OUTLIERS * count);
      // A few points on a flat ground are the image, and no outliers.
      cut = sorted[cut] < sorted[count - 1 - cut] ? cut : 0;
      low = Math.min(low, sorted[cut]);
      high = Math.max(high, sorted[count - 1 - cut]);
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
