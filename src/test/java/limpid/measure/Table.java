package limpid.measure;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A Markdown table that is printed as it grows, and that remembers the rows that miss a target. */
final class Table {
  private final List<String> misses = new ArrayList<>();

  Table(String header) {
    System.out.println("| " + header + " |");
    System.out.println("|" + header.replaceAll("[^|]+", "---") + "|");
  }

  void row(boolean met, String format, Object... cells) {
    String row = String.format(Locale.ROOT, format, cells);
    System.out.println("| " + row + (met ? "" : " (missed)") + " |");
    if (!met) {
      misses.add(row);
    }
  }

  List<String> misses() {
    return misses;
  }

  /** Ends the program, with status 1 if a row missed its target. */
  void exit() {
    System.exit(misses.isEmpty() ? 0 : 1);
  }
}
