package limpid.command;

import java.util.Map;
import limpid.internal.command.MacroState;
import limpid.internal.report.Report;

/**
 * Functions for the macro language's {@code call}.
 *
 * <pre>{@code
 * run("Limpid Poisson...", "psf=[my psf]");
 * lambda = parseFloat(call("limpid.command.Macros.figure", "lambda"));
 * }</pre>
 */
public final class Macros {
  private Macros() {}

  /** Returns a figure of the latest command, or of its first volume; empty if it has none. */
  public static String figure(String key) {
    Report report = MacroState.latest();
    return report == null ? "" : report.flatFigures().getOrDefault(key, "");
  }

  /** Returns a figure of one channel and frame, both counted from 1; empty if it has none. */
  public static String figure(String key, String channel, String frame) {
    Report report = MacroState.latest();
    if (report != null) {
      for (Map<String, Object> volume : report.volumes()) {
        boolean asked =
            volume.get("channel").toString().equals(channel)
                && volume.get("frame").toString().equals(frame);
        if (asked && volume.get(key) != null) {
          return volume.get(key).toString();
        }
      }
    }
    return "";
  }

  /** Returns the latest command's warnings, one a line. */
  public static String warnings() {
    Report report = MacroState.latest();
    return report == null ? "" : String.join("\n", report.warnings());
  }

  /** Returns the latest command's report as JSON, as {@code --report} writes it. */
  public static String report() {
    Report report = MacroState.latest();
    return report == null ? "" : report.json();
  }

  /**
   * From now on, an error in a Limpid command that a macro runs ends ImageJ, with the status 2 for
   * bad input and 1 otherwise. For clusters: ImageJ's own status is 0 whatever happens.
   */
  public static void exitOnError() {
    MacroState.exitOnError();
  }
}
