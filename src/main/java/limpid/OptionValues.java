package limpid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import limpid.internal.option.Settings;

/** What makes {@link Options} a value. */
final class OptionValues {
  private OptionValues() {}

  /** Returns a value that its owner cannot change. */
  static Object frozen(Object value) {
    if (value instanceof double[]) {
      return frozen(Arrays.stream((double[]) value).boxed().collect(Collectors.toList()));
    }
    return value instanceof List
        ? Collections.unmodifiableList(new ArrayList<>((List<?>) value))
        : value;
  }

  /** Returns the values in one spelling each. */
  static Map<String, Object> meanings(Map<String, Object> values) {
    Map<String, Object> meanings = new HashMap<>();
    values.forEach((key, value) -> meanings.put(key, meaning(value)));
    return meanings;
  }

  private static Object meaning(Object value) {
    if (value instanceof List) {
      List<Object> items =
          ((List<?>) value).stream().map(OptionValues::meaning).collect(Collectors.toList());
      return items.size() == 1 ? items.get(0) : items;
    }
    if (value instanceof Number) {
      return ((Number) value).doubleValue();
    }
    return value instanceof Enum || value instanceof CharSequence ? Settings.label(value) : value;
  }
}
