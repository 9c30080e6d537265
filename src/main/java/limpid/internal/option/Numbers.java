package limpid.internal.option;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import limpid.LimpidException;

/** Numbers as people type and read them, whatever the locale. */
public final class Numbers {
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][-+]?\\d{1,4})?");

  /** "1,000" or "2,500": more likely thousands than a decimal comma with idle zeros. */
  private static final Pattern THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2},\\d00");

  /** "461,520" is two wavelengths, but "520,5" may be one number or two. */
  private static final Pattern CLEARLY_TWO = Pattern.compile("[1-9]\\d{2,},[1-9]\\d{2,}");

  private Numbers() {}

  /** Reads the value of an option, with a decimal point or a decimal comma. */
  public static double parse(String key, String text) {
    String trimmed = text.trim();
    if (THOUSANDS.matcher(trimmed).matches()) {
      throw ambiguous(key, text, "Write it with a decimal point, or without the comma.");
    }
    double value =
        DECIMAL.matcher(trimmed).matches()
            ? Double.parseDouble(trimmed.replace(',', '.'))
            : Double.NaN;
    if (!Double.isFinite(value)) {
      throw new LimpidException("The option '" + key + "' must be a number, not '" + text + "'.");
    }
    return value;
  }

  /** Reads numbers between semicolons, spaces or commas. A comma must have only one reading. */
  public static double[] parseList(String key, String text) {
    String[] items = text.trim().split("\\s*;\\s*|,?\\s+", -1);
    if (items.length == 1 && items[0].contains(",")) {
      String only = items[0];
      items = only.split(",", -1);
      if (items.length == 2 && !only.contains(".") && !CLEARLY_TWO.matcher(only).matches()) {
        throw ambiguous(key, text, "Use a decimal point, and semicolons between numbers.");
      }
    }
    double[] values = new double[items.length];
    for (int i = 0; i < items.length; i++) {
      values[i] = parse(key, items[i]);
    }
    return values;
  }

  /** Writes a number so that {@link #parse} gives it back exactly. */
  public static String exact(double value) {
    return Double.isFinite(value) ? text(BigDecimal.valueOf(value)) : Double.toString(value);
  }

  /** Writes numbers so that {@link #parseList} gives them back exactly. */
  public static String exact(double[] values) {
    List<String> items = new ArrayList<>();
    for (double value : values) {
      items.add(exact(value));
    }
    return String.join(";", items);
  }

  /** Writes a number to five significant digits, for people to read. */
  public static String rounded(double value) {
    if (!Double.isFinite(value) || (value == Math.rint(value) && Math.abs(value) < 1e12)) {
      return exact(value);
    }
    return text(BigDecimal.valueOf(value).round(new MathContext(5)));
  }

  private static String text(BigDecimal number) {
    BigDecimal bare = number.stripTrailingZeros();
    return Math.abs(bare.precision() - bare.scale()) <= 15 && bare.scale() < 0
        ? bare.toPlainString()
        : bare.toString();
  }

  private static LimpidException ambiguous(String key, String text, String remedy) {
    return new LimpidException(
        "The comma in '" + text + "' for the option '" + key + "' has two readings. " + remedy);
  }
}
