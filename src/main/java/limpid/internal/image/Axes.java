package limpid.internal.image;

import java.util.Locale;
import limpid.LimpidException;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.view.Views;

/** What an image's dimensions are, in their order: some of the letters X, Y, C, Z and T. */
public final class Axes {
  /** All five, in ImageJ's order, which is that of the pipeline. */
  public static final Axes ALL = new Axes("XYCZT");

  private final String letters;

  private Axes(String letters) {
    this.letters = letters;
  }

  /** Reads the letters in any case. */
  public static Axes named(String text) {
    String letters = text.trim().toUpperCase(Locale.ROOT);
    if (!letters.matches("[XYCZT]+") || letters.chars().distinct().count() < letters.length()) {
      throw new LimpidException(
          "The option 'axes' must be some of the letters X, Y, C, Z and T, each once, not '"
              + text
              + "'.");
    }
    return new Axes(letters);
  }

  /** Returns x, y and z for an image of up to three dimensions; {@code what} names it. */
  public static Axes spatial(int dimensions, String what) {
    if (dimensions < 1 || dimensions > 3) {
      throw new LimpidException(
          "The "
              + what
              + " has "
              + dimensions
              + " dimensions, and does not say what they are."
              + " Name them with the option 'axes', such as XYCZT.");
    }
    return new Axes("XYZ".substring(0, dimensions));
  }

  /** Returns the number of dimensions. */
  public int count() {
    return letters.length();
  }

  /** Returns the dimension that has a letter, or -1. */
  public int dimension(char letter) {
    return letters.indexOf(letter);
  }

  /** Returns these axes without a letter. */
  public Axes without(char letter) {
    return new Axes(letters.replace(String.valueOf(letter), ""));
  }

  /** Views an image of {@link #ALL} axes with these. Those that are left out have one position. */
  <T> RandomAccessibleInterval<T> arrange(RandomAccessibleInterval<T> all) {
    RandomAccessibleInterval<T> view = all;
    StringBuilder order = new StringBuilder(ALL.letters);
    for (int d = order.length() - 1; d >= 0; d--) {
      if (dimension(order.charAt(d)) < 0) {
        view = Views.hyperSlice(view, d, 0);
        order.deleteCharAt(d);
      }
    }
    for (int d = 0; d < count(); d++) {
      int from = order.indexOf(letters.substring(d, d + 1));
      if (from != d) {
        view = Views.permute(view, d, from);
        order.setCharAt(from, order.charAt(d));
        order.setCharAt(d, letters.charAt(d));
      }
    }
    return view;
  }

  @Override
  public String toString() {
    return letters;
  }
}
