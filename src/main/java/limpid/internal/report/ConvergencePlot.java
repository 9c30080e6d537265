package limpid.internal.report;

import ij.gui.Plot;
import ij.process.ColorProcessor;
import ij.process.ImageProcessor;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import limpid.Iteration;
import limpid.internal.option.Numbers;

/**
 * Draws a convergence history as panels above each other: lambda_k or the step length, the
 * estimated error where there is one, and the residuals. It needs no display.
 */
public final class ConvergencePlot {
  /** The picture's width in pixels. */
  public static final int WIDTH = 520;

  /** The picture's height in pixels. */
  public static final int HEIGHT = 540;

  private static final Color[] COLOURS = {new Color(0x0072b2), new Color(0xd55e00)};

  private final List<Iteration> history;
  private final List<List<Series>> panels = new ArrayList<>();

  private ConvergencePlot(List<Iteration> history) {
    this.history = history;
    Series lambda = new Series("lambda", Iteration::lambda);
    Series step = new Series("step length", Iteration::step);
    panel(step.y.length > 0 && !lambda.varies() ? step : lambda);
    panel(new Series("estimated error", Iteration::estimatedError));
    panel(
        new Series("residual", Iteration::residual),
        new Series("dual residual", Iteration::dualResidual));
  }

  /** Returns the picture. */
  public static ImageProcessor draw(List<Iteration> history) {
    ColorProcessor picture = new ColorProcessor(WIDTH, HEIGHT);
    picture.setColor(Color.WHITE);
    picture.fill();
    ConvergencePlot plot = new ConvergencePlot(history);
    int count = plot.panels.size();
    for (int i = 0; i < count; i++) {
      picture.insert(plot.draw(plot.panels.get(i), HEIGHT / count), 0, i * HEIGHT / count);
    }
    if (count == 0) {
      picture.setColor(Color.GRAY);
      picture.drawString("No iterations.", 20, 30);
    }
    return picture;
  }

  private void panel(Series... candidates) {
    List<Series> present = new ArrayList<>(Arrays.asList(candidates));
    present.removeIf(series -> series.y.length == 0);
    if (!present.isEmpty()) {
      panels.add(present);
    }
  }

  private ImageProcessor draw(List<Series> panel, int height) {
    Plot plot = new Plot("", "iteration", panel.get(0).name);
    plot.setSize(WIDTH, height);
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    for (int i = 0; i < panel.size(); i++) {
      Series series = panel.get(i);
      range.combine(Arrays.stream(series.y).summaryStatistics());
      plot.setColor(COLOURS[i], COLOURS[i]);
      boolean sparse = series.y.length == 1 || 3 * series.y.length < history.size();
      plot.addPoints(series.x, series.y, sparse ? Plot.CIRCLE : Plot.LINE);
      double latest = series.y[series.y.length - 1];
      plot.addLabel(0.5 * i, 0, series.name + " = " + Numbers.rounded(latest));
    }
    plot.setColor(Color.BLACK);
    double low = range.getMin();
    double high = range.getMax();
    int last = Math.max(10, history.get(history.size() - 1).number());
    if (low > 0 && high > 20 * low) {
      plot.setAxisYLog(true);
      plot.setLimits(0, last, low / 1.5, high * 1.5);
    } else {
      double margin = high > low ? (high - low) / 15 : high == 0 ? 1 : Math.abs(high) / 10;
      plot.setLimits(0, last, low - margin, high + margin);
    }
    return plot.getProcessor().convertToRGB();
  }

  /** One figure, at the iterations that have it. */
  private final class Series {
    final String name;
    final double[] x;
    final double[] y;

    Series(String name, ToDoubleFunction<Iteration> figure) {
      this.name = name;
      List<Iteration> known = new ArrayList<>(history);
      known.removeIf(at -> !Double.isFinite(figure.applyAsDouble(at)));
      // An exact 0, as in a first iteration, would rule out a logarithmic axis.
      known.removeIf(at -> figure.applyAsDouble(at) == 0);
      x = known.stream().mapToDouble(Iteration::number).toArray();
      y = known.stream().mapToDouble(figure).toArray();
    }

    boolean varies() {
      return Arrays.stream(y).anyMatch(value -> value != y[0]);
    }
  }
}
