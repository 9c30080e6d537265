package net.imagej;

import net.imagej.axis.CalibratedAxis;
import net.imagej.space.AnnotatedSpace;
import net.imglib2.img.Img;
import net.imglib2.view.IntervalView;

/** Stands in for ImageJ2's class of that name. */
public final class ImgPlus<T> extends IntervalView<T> implements AnnotatedSpace<CalibratedAxis> {
  private final CalibratedAxis[] axes;

  public ImgPlus(Img<T> image, String name, CalibratedAxis... axes) {
    super(image, image);
    this.axes = axes;
  }

  @Override
  public CalibratedAxis axis(int dimension) {
    return axes[dimension];
  }
}
