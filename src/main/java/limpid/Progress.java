package limpid;

/** Follows a run, and can cancel it. Both methods are called on the thread that runs the op. */
@FunctionalInterface
public interface Progress {
  /** Ignores progress, and never cancels. */
  Progress NONE = iteration -> {};

  /** Called after each iteration. */
  void iterated(Iteration iteration);

  /**
   * Polled at least once an iteration. On true, the op throws {@link
   * java.util.concurrent.CancellationException}.
   */
  default boolean isCancelled() {
    return false;
  }
}
