package limpid.internal.image;

/** An ImgLib2 image that knows its axes and scale. */
public interface Described {
  /** Returns them. */
  Metadata metadata();
}
