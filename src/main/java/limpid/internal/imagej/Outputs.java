package limpid.internal.imagej;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.Plot;
import ij.measure.ResultsTable;
import java.awt.EventQueue;
import java.awt.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import limpid.internal.command.LimpidCommand;
import limpid.internal.command.Option;
import limpid.internal.command.Style;
import limpid.internal.demo.Sample;
import limpid.internal.report.Report;

/** Shows what a command made. The main result comes last, so that it is the current image. */
final class Outputs {
  private static final int MOST_LOGGED_LINES = 12;
  private static final int ACTIVATION_MILLIS = 1000;

  private Outputs() {}

  /** {@code source} is the image that was current, or null. */
  static void show(LimpidCommand command, Report report, ImagePlus source, boolean scripted) {
    List<ImagePlus> images = new ArrayList<>();
    List<Plot> plots = new ArrayList<>();
    for (Option output : command.spec().outputs()) {
      Object value = output.get(command);
      if (value instanceof Plot && DesktopHost.hasWindows()) {
        plots.add((Plot) value);
      } else if (value instanceof ImagePlus) {
        images.add(output.is(Style.POSITIONAL) ? images.size() : 0, (ImagePlus) value);
      }
    }
    String name = command.spec().menuLabel().replace("...", "");
    if (!scripted) {
      if (images.isEmpty() && !report.volumes().isEmpty()) {
        table(report).show(name);
      }
      log(name, report, images.isEmpty());
    }
    report.warnings().forEach(warning -> IJ.log(MenuRun.wrapped("Limpid warning: " + warning)));
    plots.forEach(plot -> awaitActivation(plot.show()));
    images.forEach(Outputs::show);
    if (images.isEmpty() && source != null && source.getWindow() != null) {
      WindowManager.setCurrentWindow(source.getWindow());
    }
  }

  /** A window makes its image the current one when it is activated, which must not come later. */
  private static void awaitActivation(Window window) {
    if (window == null || EventQueue.isDispatchThread()) {
      return;
    }
    long deadline = System.currentTimeMillis() + ACTIVATION_MILLIS;
    while (!window.isActive() && System.currentTimeMillis() < deadline) {
      IJ.wait(10);
    }
    // The window is active before its listeners have run.
    CompletableFuture.runAsync(() -> {}, EventQueue::invokeLater).join();
  }

  /** Opens a simulated image and its PSF. */
  static void showSample() {
    Sample sample = new Sample();
    show(sample.psf());
    show(sample.image());
  }

  private static void show(ImagePlus image) {
    image.setTitle(WindowManager.makeUniqueName(image.getTitle()));
    image.show();
  }

  private static void log(String name, Report report, boolean tabled) {
    List<String> lines = new ArrayList<>(report.notes());
    List<String> summary = report.summary();
    int count = tabled ? report.figures().size() : Math.min(summary.size(), MOST_LOGGED_LINES);
    lines.addAll(summary.subList(0, count));
    if (!tabled && count < summary.size()) {
      lines.add("Image > Show Info has the rest.");
    }
    if (!lines.isEmpty()) {
      IJ.log(name + ":");
      lines.forEach(line -> IJ.log(MenuRun.wrapped(line)));
    }
  }

  private static ResultsTable table(Report report) {
    ResultsTable table = new ResultsTable();
    table.setNaNEmptyCells(true);
    for (Map<String, Object> volume : report.volumes()) {
      table.addRow();
      volume.forEach(
          (key, value) -> {
            if (value instanceof Number) {
              table.addValue(key, ((Number) value).doubleValue());
            } else if (value != null) {
              table.addValue(key, value.toString());
            }
          });
    }
    return table;
  }
}
