package limpid.internal.image;

import net.imglib2.AbstractInterval;
import net.imglib2.Interval;
import net.imglib2.RandomAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;

/**
 * Planes as a read-only ImgLib2 image with the axes XYCZT. It holds no pixels: the pipeline reads
 * whole boxes, and any other reader gets a band of rows at a time.
 */
public abstract class LazyImage extends AbstractInterval
    implements RandomAccessibleInterval<FloatType>, PlaneSource {
  private static final int BAND_PIXELS = 1 << 16;

  /** Takes the five sizes. */
  protected LazyImage(long... size) {
    super(size);
  }

  @Override
  public FloatType getType() {
    return new FloatType();
  }

  @Override
  public RandomAccess<FloatType> randomAccess() {
    return new Access();
  }

  @Override
  public RandomAccess<FloatType> randomAccess(Interval interval) {
    return randomAccess();
  }

  private final class Access extends net.imglib2.Point implements RandomAccess<FloatType> {
    private final FloatType value = new FloatType();
    private float[][] band = new float[0][];
    private long bandPlane = -1;
    private long bandTop;

    Access() {
      super(Axes.ALL.count());
    }

    @Override
    public FloatType get() {
      long plane = position[2] + dimension(2) * (position[3] + dimension(3) * position[4]);
      if (plane != bandPlane || position[1] < bandTop || position[1] >= bandTop + band.length) {
        long height = Math.max(1, BAND_PIXELS / dimension(0));
        bandPlane = plane;
        bandTop = position[1] / height * height;
        band = new float[(int) Math.min(height, dimension(1) - bandTop)][(int) dimension(0)];
        read((int) plane, 0, (int) bandTop, band);
      }
      value.set(band[(int) (position[1] - bandTop)][(int) position[0]]);
      return value;
    }

    @Override
    public FloatType getType() {
      return value;
    }

    @Override
    public RandomAccess<FloatType> copy() {
      Access copy = new Access();
      copy.setPosition(this);
      return copy;
    }
  }
}
