package limpid.internal.io;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import java.util.Arrays;
import java.util.Locale;
import limpid.internal.file.UnreadableException;

/** The description that Python's tifffile writes: {@code {"shape": [2, 9, 64, 64], "axes": ..}}. */
final class ShapeDescription {
  private int[] shape;
  private String axes;

  private ShapeDescription() {}

  /** Returns the axes of the pages; a plain stack where the description says nothing else. */
  static PlaneOrder order(String description, TiffPage page, int pages) throws UnreadableException {
    ShapeDescription parsed = parse(description);
    // A program that crops an image may keep its old description.
    if (parsed == null || !parsed.has(page.width) || !parsed.has(page.height)) {
      return PlaneOrder.imageJ(1, pages, 1);
    }
    double pageSize = (double) page.width * page.height * page.samples;
    double size = Arrays.stream(parsed.shape).asDoubleStream().reduce(1, (a, b) -> a * b);
    if (size == pageSize) {
      // Pages that were appended one by one each describe themselves.
      return PlaneOrder.imageJ(1, pages, 1);
    }
    if (size > pageSize && size < pageSize * pages) {
      throw UnreadableException.needsBioFormats("holds several series of images");
    }
    PlaneOrder.requirePages(size / pageSize, pages);
    return parsed.leadingAxes(pages);
  }

  private boolean has(int size) {
    return shape != null && Arrays.stream(shape).anyMatch(n -> n == size);
  }

  private static ShapeDescription parse(String description) {
    try {
      return description.startsWith("{")
          ? new Gson().fromJson(description, ShapeDescription.class)
          : null;
    } catch (JsonParseException e) {
      return null;
    }
  }

  private PlaneOrder leadingAxes(int pages) throws UnreadableException {
    String names = axes == null ? "" : axes.toUpperCase(Locale.ROOT);
    int[] sizes = {1, 1, 1};
    StringBuilder fastestFirst = new StringBuilder();
    long counted = 1;
    for (int i = 0; i < shape.length && counted < pages; i++) {
      if (shape[i] == 1) {
        continue;
      }
      int axis = i < names.length() ? "CZT".indexOf(names.charAt(i)) : -1;
      if (axis < 0 && shape[i] == pages) {
        return PlaneOrder.imageJ(1, pages, 1);
      }
      if (axis < 0 || sizes[axis] != 1 || shape[i] < 1) {
        throw UnreadableException.because(
            "has the shape "
                + Arrays.toString(shape)
                + " and does not say which axes are channels, z and time. Save it with its axes"
                + " (tifffile: metadata={'axes': 'ZCYX'}), or as a hyperstack from Fiji.");
      }
      sizes[axis] = shape[i];
      fastestFirst.insert(0, names.charAt(i));
      counted *= shape[i];
    }
    PlaneOrder.requirePages((double) counted, pages);
    return PlaneOrder.of(fastestFirst.toString(), sizes[0], sizes[1], sizes[2]);
  }
}
