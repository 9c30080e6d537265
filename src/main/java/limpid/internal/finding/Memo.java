package limpid.internal.finding;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import limpid.Options;
import limpid.internal.grid.Volume;

/**
 * What costly searches found, with their findings, so that a run need not repeat its preview's. An
 * answer is kept under the contents of its inputs, so a run gives the same result with or without.
 */
public final class Memo {
  /** The searches reach it this way, as the ops between them and the dialog know of none. */
  private static final ThreadLocal<Memo> IN_USE = new ThreadLocal<>();

  /** The options that act only after the searches. */
  private static final List<String> LATER = Arrays.asList("sharpness", "residuals", "psf_used");

  private final Map<List<Object>, Answer> answers = new ConcurrentHashMap<>();

  /** Does some work, whose searches on this thread use this memo. */
  public <T> T during(Supplier<T> work) {
    IN_USE.set(this);
    try {
      return work.get();
    } finally {
      IN_USE.remove();
    }
  }

  /**
   * Runs a search, unless a memo is in use that has its answer.
   *
   * @param told where the search adds its findings, which are added again with a kept answer
   * @param inputs all that the answer depends on: volumes, options, and values that have equals
   */
  public static <T> T recall(Class<T> type, Findings told, Supplier<T> search, Object... inputs) {
    Memo memo = IN_USE.get();
    if (memo == null) {
      return search.get();
    }
    List<Object> key = new ArrayList<>(Collections.singleton(type));
    Arrays.stream(inputs).map(Memo::contents).forEach(key::add);
    Answer answer = memo.answers.get(key);
    if (answer == null) {
      List<Finding> before = told.all();
      answer = new Answer(search.get(), told.all());
      answer.findings.removeAll(before);
      memo.answers.put(key, answer);
    }
    answer.findings.forEach(told::add);
    return type.cast(answer.value);
  }

  private static Object contents(Object input) {
    if (input instanceof Options) {
      Map<String, Object> options = new HashMap<>(((Options) input).asMap());
      options.keySet().removeAll(LATER);
      return options;
    }
    return input instanceof Volume ? digest((Volume) input) : input;
  }

  private static String digest(Volume volume) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      volume.feed(digest::update);
      return volume.shape + Arrays.toString(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java has SHA-256", e);
    }
  }

  private static final class Answer {
    final Object value;
    final List<Finding> findings;

    Answer(Object value, List<Finding> findings) {
      this.value = value;
      this.findings = findings;
    }
  }
}
