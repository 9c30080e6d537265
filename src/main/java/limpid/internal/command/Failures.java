package limpid.internal.command;

import java.io.UncheckedIOException;
import limpid.LimpidException;

/** Puts a failure into one message and an exit status, alike at every front door. */
public final class Failures {
  /** The exit status for bad usage or input. */
  public static final int BAD_INPUT = 2;

  /** The exit status for any other failure. */
  public static final int OTHER = 1;

  private Failures() {}

  /** Returns the exit status. */
  public static int status(Throwable failure) {
    return failure instanceof LimpidException ? BAD_INPUT : OTHER;
  }

  /** Returns the message; {@code moreMemory} says how this front door is given more. */
  public static String message(Throwable failure, String moreMemory) {
    if (failure instanceof LimpidException || failure instanceof UncheckedIOException) {
      return failure.getMessage();
    }
    if (failure instanceof OutOfMemoryError) {
      return "Out of memory. Set the option 'tile' to a smaller size, or " + moreMemory + ".";
    }
    StackTraceElement[] trace = failure.getStackTrace();
    return "Limpid itself failed: " + failure + (trace.length > 0 ? " at " + trace[0] : "");
  }
}
