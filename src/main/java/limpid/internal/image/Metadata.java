package limpid.internal.image;

/** What an image says of itself. The pipeline reads nothing else but the pixels. */
public final class Metadata {
  /** That of a bare ImgLib2 image. */
  public static final Metadata NONE = new Metadata(null, Scale.UNKNOWN, 1);

  /** Null where the image does not name them. */
  public final Axes axes;

  public final Scale scale;

  /** How many channels make one stored plane: 3 for RGB. The option {@code planes} keeps them. */
  public final int colours;

  /** Takes each as its field says. */
  public Metadata(Axes axes, Scale scale, int colours) {
    this.axes = axes;
    this.scale = scale;
    this.colours = colours;
  }
}
