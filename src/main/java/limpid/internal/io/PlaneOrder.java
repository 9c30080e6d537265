package limpid.internal.io;

import java.util.function.IntUnaryOperator;
import limpid.internal.file.UnreadableException;

/** The axes of a file, and which of its pages holds each channel, slice and frame. */
final class PlaneOrder {
  /** The channels that have pages of their own; each page may hold several samples. */
  final int channels;

  final int slices;
  final int frames;
  private final IntUnaryOperator pageOfPlane;

  /**
   * Takes the page for each plane's index in ImageJ's order: channel fastest, then z, then time.
   */
  PlaneOrder(int channels, int slices, int frames, IntUnaryOperator pageOfPlane) {
    this.channels = channels;
    this.slices = slices;
    this.frames = frames;
    this.pageOfPlane = pageOfPlane;
  }

  static PlaneOrder imageJ(int channels, int slices, int frames) {
    return new PlaneOrder(channels, slices, frames, plane -> plane);
  }

  /** Takes the letters C, Z and T in the order of the pages, fastest first. */
  static PlaneOrder of(String axes, int channels, int slices, int frames) {
    int[] sizes = {channels, slices, frames};
    int[] strides = new int[3];
    int stride = 1;
    for (int i = 0; i < axes.length(); i++) {
      int axis = "CZT".indexOf(axes.charAt(i));
      strides[axis] = stride;
      stride *= sizes[axis];
    }
    return new PlaneOrder(
        channels,
        slices,
        frames,
        plane ->
            plane % channels * strides[0]
                + plane / channels % slices * strides[1]
                + plane / channels / slices * strides[2]);
  }

  /** Refuses axes whose sizes do not multiply to the number of pages. */
  static void requirePages(double claimed, int pages) throws UnreadableException {
    if (claimed != pages) {
      throw UnreadableException.damaged(
          "its header claims " + (long) claimed + " planes, and the file holds " + pages);
    }
  }

  int planes() {
    return channels * slices * frames;
  }

  int page(int plane) {
    return pageOfPlane.applyAsInt(plane);
  }
}
