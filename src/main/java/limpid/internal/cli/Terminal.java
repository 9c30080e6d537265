package limpid.internal.cli;

import java.io.PrintWriter;
import java.util.concurrent.TimeUnit;

/** The two output streams, and on a terminal one line of progress that is written over. */
final class Terminal {
  private static final int COLUMNS = 79;
  private static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(150);

  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean watched;
  private int shown;
  private long shownAt;

  Terminal(PrintWriter out, PrintWriter err, boolean watched) {
    this.out = out;
    this.err = err;
    this.watched = watched;
  }

  void out(String line) {
    println(out, line);
  }

  void err(String line) {
    println(err, line);
  }

  /** Tells whether {@link #progress} is worth calling now. */
  boolean wantsProgress() {
    return watched && (shown == 0 || System.nanoTime() - shownAt > PAUSE_NANOS);
  }

  void progress(String line) {
    overwrite(line.substring(0, Math.min(line.length(), COLUMNS)));
    shownAt = System.nanoTime();
  }

  void endProgress() {
    if (shown > 0) {
      overwrite("");
    }
  }

  private void println(PrintWriter stream, String line) {
    endProgress();
    stream.println(line);
    stream.flush();
  }

  private void overwrite(String line) {
    err.print(String.format("%-" + Math.max(1, shown) + "s\r", line));
    err.flush();
    shown = line.length();
  }
}
