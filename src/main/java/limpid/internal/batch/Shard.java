package limpid.internal.batch;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import limpid.LimpidException;

/** Part K of N of a batch or an image: the Kth file or tile, and every Nth after it. */
public final class Shard {
  private static final Pattern FORM = Pattern.compile("\\s*(\\d{1,9})\\s*/\\s*(\\d{1,9})\\s*");

  private final int number;
  private final int count;

  /** Reads "K/N"; null is the whole batch. */
  public Shard(String text) {
    Matcher form = FORM.matcher(text == null ? "1/1" : text);
    number = form.matches() ? Integer.parseInt(form.group(1)) : 0;
    count = form.matches() ? Integer.parseInt(form.group(2)) : 0;
    if (number < 1 || number > count) {
      throw new LimpidException(
          "The option 'shard' must be K/N with K from 1 to N, such as 3/8, not '" + text + "'.");
    }
  }

  int count() {
    return count;
  }

  /** Tells whether an item, counted from 0, is this shard's. */
  boolean owns(long index) {
    return index % count == number - 1;
  }

  List<String> of(List<String> files) {
    List<String> part = new ArrayList<>();
    for (int i = number - 1; i < files.size(); i += count) {
      part.add(files.get(i));
    }
    return part;
  }
}
