package limpid.internal.io;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import ij.ImageStack;
import ij.process.ImageProcessor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import limpid.internal.file.UnreadableException;

/**
 * The description that Python's tifffile writes: {@code {"shape": [2, 9, 64, 64], "axes": ..}}. The
 * array lies in the file in C order, however it was cut into pages and samples.
 */
final class ShapeDescription {
  /** Channels, samples, wavelengths and lifetimes: each has its own brightness. */
  private static final String AS_CHANNELS = "CSEH";

  /** Time, angles, phases, tiles, exposures, events, mosaics, columns and rows. */
  private static final String AS_FRAMES = "TAPRLVMJK";

  private static final Pattern BEFORE_JSON = Pattern.compile("shape=\\(([\\d, ]+?),?\\)");

  private final Stated stated;
  private final TiffPage page;

  /** The axes of more than one position, slowest first; Q has no name. */
  private final StringBuilder letters = new StringBuilder();

  private final List<Integer> sizes = new ArrayList<>();

  /** The keys of the JSON. */
  private static final class Stated {
    int[] shape;
    String axes;
    boolean truncated;
  }

  private ShapeDescription(Stated stated, TiffPage page) {
    this.stated = stated;
    this.page = page;
    boolean named = stated.axes != null && stated.axes.length() == stated.shape.length;
    for (int i = 0; i < stated.shape.length; i++) {
      if (stated.shape[i] > 1) {
        letters.append(named ? Character.toUpperCase(stated.axes.charAt(i)) : 'Q');
        sizes.add(stated.shape[i]);
      }
    }
  }

  /** Returns null where the description says no more than the page does. */
  static ShapeDescription of(String description, TiffPage page) {
    Stated stated = parse(description);
    if (stated == null
        || stated.shape == null
        || Arrays.stream(stated.shape).anyMatch(n -> n < 1)) {
      return null;
    }
    ShapeDescription shape = new ShapeDescription(stated, page);
    // A program that crops an image may keep its old description.
    if (!shape.fitsPage()) {
      return null;
    }
    // Pictures that were appended one by one each describe themselves.
    boolean isPicture =
        shape.letters.toString().matches("[SC]?(Y?X?|XY)[SC]?")
            && shape.pages() == 1
            && shape.hasPlanesAsPages();
    return isPicture ? null : shape;
  }

  private static Stated parse(String description) {
    Matcher old = BEFORE_JSON.matcher(description);
    String json = old.matches() ? "{shape: [" + old.group(1) + "]}" : description;
    try {
      return json.startsWith("{") ? new Gson().fromJson(json, Stated.class) : null;
    } catch (JsonParseException e) {
      return null;
    }
  }

  /** Finds the page's own axes at the end of the shape, and names those that have no name. */
  private boolean fitsPage() {
    int[] ofPage = {page.interleaved(), page.width, page.height, page.samples / page.interleaved()};
    boolean hasPlane = letters.indexOf("X") >= 0 && letters.indexOf("Y") >= 0;
    int at = sizes.size();
    for (int i = 0; i < ofPage.length; i++) {
      boolean isSamples = i == 0 || i == 3;
      int left = ofPage[i];
      // Several axes may make up the samples.
      while (left > 1
          && at > 0
          && (isSamples ? left % sizes.get(at - 1) == 0 : left == sizes.get(at - 1))) {
        left /= sizes.get(--at);
        if (letters.charAt(at) == 'Q' && (isSamples || !hasPlane)) {
          letters.setCharAt(at, "SXYS".charAt(i));
        }
      }
      if (left > 1) {
        return false;
      }
    }
    return true;
  }

  private double elements() {
    return sizes.stream().mapToDouble(size -> size).reduce(1, (a, b) -> a * b);
  }

  int pages() {
    return (int) (elements() / page.width / page.height / page.samples);
  }

  boolean isTruncated() {
    return stated.truncated;
  }

  /** Returns the number of directories. */
  int pagesStored() {
    return stated.truncated ? 1 : pages();
  }

  /** Tells whether x and y are the pages' own, either way round. */
  boolean hasPlanesAsPages() {
    double inPlane = 1;
    for (char letter : new char[] {'X', 'Y'}) {
      long stride = stride(letter);
      if (size(letter) > 1
          && (stride < page.interleaved()
              || stride >= (long) page.interleaved() * page.width * page.height)) {
        return false;
      }
      inPlane *= size(letter);
    }
    return inPlane == (double) page.width * page.height;
  }

  private int size(char letter) {
    int at = letters.indexOf(String.valueOf(letter));
    return at < 0 ? 1 : sizes.get(at);
  }

  private long stride(char letter) {
    return sizes.stream()
        .skip(letters.indexOf(String.valueOf(letter)) + 1)
        .mapToLong(size -> size)
        .reduce(1, (a, b) -> a * b);
  }

  /** Returns the order of the planes, which is the array's without x and y. */
  PlaneOrder order(int pages, Origin origin) throws UnreadableException {
    PlaneOrder.requirePages(pages(), pages);
    String names = letters.toString();
    String unnamed = names.replaceAll("[XYZ" + AS_CHANNELS + AS_FRAMES + "]", "");
    boolean hasZ = names.contains("Z");
    if ((unnamed.length() > 1 && !hasZ) || names.matches("(?s).*([XYZ]).*\\1.*")) {
      throw UnreadableException.because(
          "has the shape "
              + Arrays.toString(stated.shape)
              + " and does not say which axes are channels, z and time. Save it with its axes"
              + " (tifffile: metadata={'axes': 'ZCYX'}), or as a hyperstack from Fiji.");
    }
    origin.slicesAssumed = !hasZ && !unnamed.isEmpty();
    PlaneOrder.Builder order = new PlaneOrder.Builder();
    for (int i = sizes.size() - 1; i >= 0; i--) {
      char letter = names.charAt(i);
      if ("XY".indexOf(letter) >= 0) {
        continue;
      }
      boolean isZ = letter == 'Z' || (!hasZ && unnamed.indexOf(letter) >= 0);
      char role = isZ ? 'Z' : AS_CHANNELS.indexOf(letter) >= 0 ? 'C' : 'T';
      order.then(role, sizes.get(i));
      if (!isZ && "CST".indexOf(letter) < 0) {
        origin.notes.add(
            "The file's axis "
                + letter
                + " was read as "
                + (role == 'C' ? "channels." : "frames."));
      }
    }
    return order.build();
  }

  /** Gathers the planes of an array, such as YXZ, whose pages cut across them. */
  ImageStack transposed(RegionStack stored, PlaneOrder order) throws UnreadableException {
    Limits.requireHeap(elements() * Float.BYTES);
    Limits.requirePlane(size('X'), size('Y'));
    ImageStack byStored =
        ImageStack.create(size('X'), size('Y'), order.planes(), stored.getBitDepth());
    ImageProcessor[] planes = new ImageProcessor[order.planes()];
    Arrays.setAll(planes, i -> byStored.getProcessor(i + 1));
    int side = page.interleaved();
    float[][] rows = new float[page.height][page.width];
    for (int n = 0; n < stored.getSize(); n++) {
      stored.readRows(n + 1, 0, 0, rows);
      for (int i = 0; i < page.width * page.height; i++) {
        long element = ((long) (n / side) * page.width * page.height + i) * side + n % side;
        put(planes, element, rows[i / page.width][i % page.width]);
      }
    }
    ImageStack stack = new ImageStack(size('X'), size('Y'));
    for (int plane = 0; plane < planes.length; plane++) {
      stack.addSlice(planes[order.stored(plane)]);
    }
    return stack;
  }

  private void put(ImageProcessor[] planes, long element, float value) {
    int[] xy = new int[2];
    int plane = 0;
    int stride = 1;
    long rest = element;
    for (int i = sizes.size() - 1; i >= 0; i--) {
      int position = (int) (rest % sizes.get(i));
      rest /= sizes.get(i);
      int axis = "XY".indexOf(letters.charAt(i));
      if (axis >= 0) {
        xy[axis] = position;
      } else {
        plane += position * stride;
        stride *= sizes.get(i);
      }
    }
    planes[plane].setf(xy[0], xy[1], value);
  }
}
