package limpid;

import java.util.Arrays;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import net.imglib2.Interval;
import net.imglib2.RandomAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.img.planar.PlanarImg;
import net.imglib2.img.planar.PlanarImgs;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;

/** Copies between ImgLib2's images and the engine's volumes. */
final class Volumes {
  private Volumes() {}

  /** {@code what} names the image in an error. */
  static Volume copyOf(RandomAccessibleInterval<? extends RealType<?>> image, String what) {
    int dimensions = image.numDimensions();
    long[] size = image.dimensionsAsLongArray();
    if (dimensions < 1 || dimensions > 3) {
      throw new LimpidException(
          String.format(
              "The %s has %s dimensions, and an op takes 1 to 3. Slice channels and frames off with"
                  + " Views.hyperSlice.",
              what, dimensions));
    }
    if (Arrays.stream(size).anyMatch(n -> n < 1 || n > Integer.MAX_VALUE)) {
      throw new LimpidException(
          "The " + what + " is empty or too long: its size is " + Arrays.toString(size) + ".");
    }
    Volume volume = new Volume(Shape.of(axis -> axis < dimensions ? (int) size[axis] : 1));
    RandomAccess<? extends RealType<?>> access = image.randomAccess();
    for (int r = 0; r < volume.rows.length; r++) {
      int[] start = {0, r % volume.shape.ny, r / volume.shape.ny};
      for (int axis = 0; axis < dimensions; axis++) {
        access.setPosition(image.min(axis) + start[axis], axis);
      }
      float[] row = volume.rows[r];
      row[0] = access.get().getRealFloat();
      for (int x = 1; x < row.length; x++) {
        access.fwd(0);
        row[x] = access.get().getRealFloat();
      }
    }
    return volume;
  }

  /** Returns a copy of the volume on the given interval, which has its size. */
  static RandomAccessibleInterval<FloatType> toImage(Volume volume, Interval interval) {
    PlanarImg<FloatType, FloatArray> image = PlanarImgs.floats(interval.dimensionsAsLongArray());
    Shape shape = volume.shape;
    for (int z = 0; z < shape.nz; z++) {
      float[] plane = image.getPlane(z).getCurrentStorageArray();
      for (int y = 0; y < shape.ny; y++) {
        System.arraycopy(volume.row(y, z), 0, plane, y * shape.nx, shape.nx);
      }
    }
    return Views.translate(image, interval.minAsLongArray());
  }
}
