package limpid.testing;

import java.util.Iterator;
import limpid.Limpid;
import limpid.Result;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.simulation.Metrics;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;

/** Runs Restore's op on volumes. */
public final class Ops {
  private Ops() {}

  /** Takes options in words; the PSF may be null. */
  public static Result restore(Volume image, Volume psf, String words) {
    return Limpid.restore(view(image), psf == null ? null : view(psf), Volumes.options(words));
  }

  /** Returns a volume as an image of x, y and z. */
  public static RandomAccessibleInterval<FloatType> view(Volume volume) {
    Img<FloatType> image = ArrayImgs.floats(volume.shape.nx, volume.shape.ny, volume.shape.nz);
    Iterator<FloatType> pixels = image.iterator();
    for (float[] row : volume.rows) {
      for (float value : row) {
        pixels.next().set(value);
      }
    }
    return image;
  }

  /** Returns an image of two or three dimensions as a volume. */
  public static Volume volume(RandomAccessibleInterval<FloatType> image) {
    Iterator<FloatType> pixels = Views.flatIterable(image).iterator();
    return Volume.of(
        Shape.of(axis -> axis < image.numDimensions() ? (int) image.dimension(axis) : 1),
        (x, y, z) -> pixels.next().get());
  }

  /** Returns a result's PSNR. */
  public static double psnr(Result result, Volume truth) {
    return Metrics.psnr(volume(result.image()), truth);
  }
}
