package limpid.internal.option;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import limpid.LimpidException;

/**
 * ImageJ's option strings: {@code key=value key=[with spaces] flag}. A value that brackets cannot
 * hold goes in single quotes, with each of its own doubled, so that any text survives.
 */
public final class MacroText {
  private static final Pattern BARE = Pattern.compile("[^\\s\\[\\]'&][^\\s\\[\\]]*");

  private final String text;
  private int at;

  private MacroText(String text) {
    this.text = text;
  }

  /** Splits an option string. Keys come in lower case, and a key alone has the value "true". */
  public static Map<String, String> parse(String text) {
    return parse(text, name -> null);
  }

  /** Also reads {@code key=&name} from variables, which give null for an unknown name. */
  public static Map<String, String> parse(String text, UnaryOperator<String> variables) {
    return new MacroText(text).options(variables);
  }

  /** Joins options so that {@link #parse} gives them back. */
  public static String format(Map<String, String> options) {
    StringJoiner joined = new StringJoiner(" ");
    options.forEach((key, value) -> joined.add(key + "=" + quote(value)));
    return joined.toString();
  }

  /** Returns text as a string literal of a macro, with its quotes. */
  public static String literal(String text) {
    String escaped =
        text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n").replace("\r", "\\r");
    return '"' + escaped + '"';
  }

  private static String quote(String value) {
    if (BARE.matcher(value).matches() && value.chars().noneMatch(Character::isWhitespace)) {
      return value;
    }
    String bracketed = "[" + value + "]";
    boolean fits = closingBracket(bracketed, 0) == bracketed.length() - 1;
    return fits && !value.startsWith("&") ? bracketed : "'" + value.replace("'", "''") + "'";
  }

  private Map<String, String> options(UnaryOperator<String> variables) {
    Map<String, String> options = new LinkedHashMap<>();
    while (skipSpaces()) {
      String key = word(true).toLowerCase(Locale.ROOT).replace('-', '_');
      if (key.isEmpty()) {
        throw new LimpidException("Write each option as key=value, with no space around the '='.");
      }
      String value = "true";
      if (next('=')) {
        at++;
        value = value(key, variables);
      }
      if (options.put(key, value) != null) {
        throw new LimpidException("The option '" + key + "' is given twice. Keep one.");
      }
    }
    return options;
  }

  private String value(String key, UnaryOperator<String> variables) {
    if (next('\'')) {
      return quoted(key);
    }
    String value = next('[') ? bracketed(key) : word(false);
    String variable = value.startsWith("&") ? variables.apply(value.substring(1)) : null;
    return variable == null ? value : variable;
  }

  private String bracketed(String key) {
    int close = closingBracket(text, at);
    if (close < 0) {
      throw new LimpidException(
          "The brackets of the option '" + key + "' do not match. Try single quotes around it.");
    }
    String value = text.substring(at + 1, close);
    at = close + 1;
    return ended(key, value);
  }

  private String quoted(String key) {
    StringBuilder value = new StringBuilder();
    for (at++; at < text.length(); at++) {
      if (next('\'')) {
        at++;
        if (!next('\'')) {
          return ended(key, value.toString());
        }
      }
      value.append(text.charAt(at));
    }
    throw new LimpidException("The option '" + key + "' lacks its closing quote.");
  }

  private String ended(String key, String value) {
    if (at < text.length() && !Character.isWhitespace(text.charAt(at))) {
      throw new LimpidException("A space must follow the value of the option '" + key + "'.");
    }
    return value;
  }

  private static int closingBracket(String text, int open) {
    int depth = 0;
    for (int i = open; i < text.length(); i++) {
      depth += text.charAt(i) == '[' ? 1 : text.charAt(i) == ']' ? -1 : 0;
      if (depth == 0) {
        return i;
      }
    }
    return -1;
  }

  private String word(boolean isKey) {
    int start = at;
    while (at < text.length()
        && !Character.isWhitespace(text.charAt(at))
        && !(isKey && next('='))) {
      at++;
    }
    return text.substring(start, at);
  }

  private boolean skipSpaces() {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    return at < text.length();
  }

  private boolean next(char expected) {
    return at < text.length() && text.charAt(at) == expected;
  }
}
