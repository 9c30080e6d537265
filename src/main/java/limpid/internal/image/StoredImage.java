package limpid.internal.image;

import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.IntervalView;
import net.imglib2.view.Views;

/** An op's result: its planes, seen with the input's axes. It can be the input of another op. */
public final class StoredImage extends IntervalView<FloatType> implements Described {
  private final PlaneStore store;
  private final Metadata metadata;

  private StoredImage(
      RandomAccessibleInterval<FloatType> view, PlaneStore store, Metadata metadata) {
    super(view, view);
    this.store = store;
    this.metadata = metadata;
  }

  /** Views planes with the metadata's axes, or else as x, y and z, from that minimum on. */
  public static StoredImage of(PlaneStore store, Metadata metadata, long... minimum) {
    Axes axes = metadata.axes == null ? Axes.spatial(minimum.length, "result") : metadata.axes;
    return new StoredImage(Views.translate(axes.arrange(store.view()), minimum), store, metadata);
  }

  /** Returns the planes. */
  public PlaneStore store() {
    return store;
  }

  @Override
  public Metadata metadata() {
    return metadata;
  }
}
