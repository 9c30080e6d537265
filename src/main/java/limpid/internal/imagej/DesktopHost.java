package limpid.internal.imagej;

import ij.IJ;
import ij.macro.Interpreter;
import java.awt.GraphicsEnvironment;
import limpid.Iteration;
import limpid.internal.command.ScriptHost;
import limpid.internal.report.History;

/** Shows a run in ImageJ: the status line, the progress bar and the live plot. Esc cancels. */
final class DesktopHost extends ScriptHost implements AutoCloseable {
  private final String title;
  private final History history = new History(false);
  private final boolean plotted = hasWindows();
  private ConvergenceWindow window;
  private volatile boolean cancelled;

  DesktopHost(String menuLabel) {
    title = menuLabel.replace("...", "");
    IJ.resetEscape();
  }

  /** Tells whether there is a screen, and no macro has asked to leave it alone. */
  static boolean hasWindows() {
    return !GraphicsEnvironment.isHeadless() && !Interpreter.isBatchMode();
  }

  @Override
  public void progress(String status, double fraction) {
    if (IJ.getInstance() != null) {
      IJ.showStatus(title + ": " + status + " (Esc cancels)");
      IJ.showProgress(Math.min(fraction, 0.999));
    }
    if (window != null && window.follows(history)) {
      window.status(status);
    }
  }

  @Override
  public void iterated(int channel, int frame, Iteration iteration) {
    if (plotted) {
      history.add(channel, frame, iteration);
      if (window == null) {
        window = ConvergenceWindow.follow(history, this::cancel);
      }
    }
  }

  void cancel() {
    cancelled = true;
  }

  @Override
  public boolean isCancelled() {
    if (IJ.escapePressed() || super.isCancelled()) {
      cancel();
    }
    return cancelled;
  }

  @Override
  public void close() {
    IJ.showProgress(1.0);
    IJ.showStatus("");
    if (window != null && window.follows(history)) {
      window.finish(cancelled ? "Cancelled" : "Ended");
    }
  }
}
