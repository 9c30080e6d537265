package limpid.internal.report;

import ij.gui.Plot;
import java.awt.Color;
import java.util.List;
import java.util.stream.Collectors;
import limpid.internal.noise.NoiseEstimate;
import limpid.internal.noise.NoiseEstimate.Point;
import limpid.internal.option.Numbers;

/** Plots the measured variance against the mean, with the fitted line, for each channel. */
public final class NoisePlot {
  private static final Color[] COLOURS = {
    new Color(0x0072b2),
    new Color(0xd55e00),
    new Color(0x009e73),
    new Color(0xcc79a7),
    new Color(0xe69f00),
    new Color(0x56b4e9),
    Color.BLACK
  };

  private NoisePlot() {}

  /** Returns the plot. Points that the fit does not trust are crosses. */
  public static Plot of(String title, List<NoiseEstimate> channels) {
    Plot plot = new Plot(title, "mean (grey values)", "variance (grey values\u00b2)");
    plot.setFrameSize(520, 340);
    double left = Double.POSITIVE_INFINITY;
    double right = Double.NEGATIVE_INFINITY;
    double top = 0;
    for (int c = 0; c < Math.min(channels.size(), COLOURS.length); c++) {
      NoiseEstimate noise = channels.get(c);
      List<Point> points = noise.points();
      plot.setColor(COLOURS[c], COLOURS[c]);
      String name = channels.size() > 1 ? "channel " + (c + 1) + ": " : "";
      plot.addLabel(0.03, 0.08 + 0.06 * c, name + formula(noise));
      if (!points.isEmpty()) {
        double[] ends = {points.get(0).mean, points.get(points.size() - 1).mean};
        double[] line = {noise.variance(ends[0]), noise.variance(ends[1])};
        plot.addPoints(ends, line, Plot.LINE);
        add(plot, points, true, Plot.CIRCLE);
        add(plot, points, false, Plot.X);
        left = Math.min(left, ends[0] - Math.sqrt(line[0]));
        right = Math.max(right, ends[1] + Math.sqrt(line[1]));
        double highest = points.stream().mapToDouble(point -> point.variance).max().orElse(0);
        top = Math.max(top, Math.max(line[1], Math.min(highest, 3 * line[1])));
      }
    }
    plot.setColor(Color.BLACK);
    if (top > 0) {
      double margin = (right - left) / 30;
      plot.setLimits(left - margin, right + margin, 0, 1.25 * top);
    } else {
      plot.setLimits(0, 1, 0, 1);
    }
    return plot;
  }

  private static String formula(NoiseEstimate noise) {
    if (noise.isNoiseFree()) {
      return "no noise";
    }
    return "variance = "
        + Numbers.rounded(noise.gain())
        + (noise.zeroLevel() < 0 ? " \u00d7 (mean + " : " \u00d7 (mean \u2212 ")
        + Numbers.rounded(Math.abs(noise.zeroLevel()))
        + ")";
  }

  private static void add(Plot plot, List<Point> all, boolean trusted, int symbol) {
    List<Point> points =
        all.stream().filter(p -> p.trusted == trusted).collect(Collectors.toList());
    if (!points.isEmpty()) {
      plot.addPoints(
          points.stream().mapToDouble(point -> point.mean).toArray(),
          points.stream().mapToDouble(point -> point.variance).toArray(),
          symbol);
    }
  }
}
