package limpid.internal.command;

import limpid.internal.report.Report;

/** What macros keep between their calls: the latest report, and how to end on an error. */
public final class MacroState {
  private static volatile Report latest;
  private static volatile boolean exitOnError = Boolean.getBoolean("limpid.exitOnError");

  private MacroState() {}

  /** Returns the report of the latest command; null if there was none, or if it failed. */
  public static Report latest() {
    return latest;
  }

  /** Keeps a report, or null. */
  public static void latest(Report report) {
    latest = report;
  }

  /** Tells whether an error in a macro ends the JVM with a status. */
  public static boolean exitsOnError() {
    return exitOnError;
  }

  /** Makes an error in a macro end the JVM with a status. */
  public static void exitOnError() {
    exitOnError = true;
  }
}
