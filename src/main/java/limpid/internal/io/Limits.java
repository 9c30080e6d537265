package limpid.internal.io;

import limpid.internal.file.UnreadableException;

/** The sizes beyond which a file is refused before it can exhaust the time or the heap. */
final class Limits {
  private static final int MOST_PLANES = 1_000_000;
  private static final int HEAP_BYTES_PER_PLANE = 2048;
  private static final int HEAP_BYTES_PER_COLUMN = 128;

  private Limits() {}

  static void requirePlanes(double planes) throws UnreadableException {
    long most = Math.min(MOST_PLANES, Runtime.getRuntime().maxMemory() / HEAP_BYTES_PER_PLANE);
    if (planes > most) {
      throw UnreadableException.because(
          "has too many planes: the limit is "
              + MOST_PLANES
              + (most < MOST_PLANES ? ", and " + most + " with Java's present memory" : "")
              + ". Split it into shorter files.");
    }
  }

  static void requirePlane(long width, long height) throws UnreadableException {
    if (width * height > Integer.MAX_VALUE - 8) {
      throw UnreadableException.because(
          "has planes of "
              + width
              + " x "
              + height
              + " pixels, more than ImageJ can hold. Split it into smaller images.");
    }
  }

  /** A plane that is read in parts need not fit in an array, but a few of its rows must. */
  static void requireRow(long width) throws UnreadableException {
    if (width > Runtime.getRuntime().maxMemory() / HEAP_BYTES_PER_COLUMN) {
      throw UnreadableException.because(
          "has rows of " + width + " pixels, too many for Java's memory. Give Java more.");
    }
  }

  /** Refuses an image that must be loaded whole, and takes that many bytes then. */
  static void requireHeap(double bytes) throws UnreadableException {
    // Loading makes a copy, and the restoration needs room too.
    if (3 * bytes > Runtime.getRuntime().maxMemory()) {
      throw tooLarge();
    }
  }

  static UnreadableException tooLarge() {
    return UnreadableException.because(
        "is too large to load into Java's "
            + (Runtime.getRuntime().maxMemory() >> 20)
            + " MB. Save it as a TIFF, which is read in parts, or give Java more memory.");
  }
}
