package limpid.command;

import ij.ImagePlus;
import java.util.LinkedHashMap;
import java.util.Map;
import limpid.LimpidException;
import limpid.internal.command.Host;
import limpid.internal.command.LimpidCommand;
import limpid.internal.command.Style;
import limpid.internal.grid.Volume;
import limpid.internal.image.Hypervolume;
import limpid.internal.report.Report;
import limpid.internal.simulation.Metrics;
import limpid.internal.stack.Hyperstack;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Measures how close an image is to the truth. */
@Plugin(
    type = Command.class,
    label = "Limpid Compare...",
    description = "Compares an image with the truth: PSNR, SSIM, errors and total intensity.",
    headless = true,
    visible = false)
public final class CompareCommand extends LimpidCommand {
  @Parameter(
      label = "Image",
      description = "The image to judge.",
      style = Style.CURRENT + Style.POSITIONAL)
  private ImagePlus image;

  @Parameter(
      label = "Truth",
      description = "What the image should be, in the same size and units.",
      style = Style.POSITIONAL)
  private ImagePlus truth;

  @Parameter(
      label = "Peak for PSNR (grey values)",
      description = "The peak in the PSNR, such as 255. Default: the truth's range.",
      required = false)
  private Double peak;

  @Override
  protected void execute(Host host, Report report) {
    if (peak != null && peak <= 0) {
      throw new LimpidException("The option 'peak' must be above 0.");
    }
    Hyperstack whole = Hyperstack.of(image);
    if (!size(whole).equals(size(Hyperstack.of(truth)))) {
      throw new LimpidException(
          "The image has "
              + size(whole)
              + ", and the truth has "
              + size(Hyperstack.of(truth))
              + ". Give them the same dimensions.");
    }
    Hyperstack selection = whole.selection();
    selection.describe(report);
    Hypervolume judged = selection.volumes();
    Hypervolume known = Hyperstack.of(truth).within(selection.box()).volumes();
    int volumes = judged.channels() * judged.frames();
    for (int i = 0; i < volumes; i++) {
      host.checkCancelled();
      host.progress("Comparing", (double) i / volumes);
      int channel = i % judged.channels();
      int frame = i / judged.channels();
      Map<String, Object> figures =
          compare(judged.read(channel, frame), known.read(channel, frame), report);
      report.volume(channel + 1, frame + 1, figures);
    }
  }

  private Map<String, Object> compare(Volume judged, Volume known, Report report) {
    double error = Metrics.mae(judged, known);
    double range = Metrics.range(known);
    if (range == 0) {
      report.warn(
          "The truth is constant, so it has no range for the SSIM, nor for the PSNR without 'peak'.");
    } else if (error == 0) {
      report.note("The image equals the truth, so its PSNR is infinite.");
    }
    if (Math.min(judged.statistics().getCount(), known.statistics().getCount())
        < known.shape.voxels()) {
      report.warn("Pixels that are NaN or infinite in either image were left out.");
    }
    double top = peak != null ? peak : range > 0 ? range : Double.NaN;
    Map<String, Object> figures = new LinkedHashMap<>();
    figures.put("psnr", Metrics.psnr(judged, known, top));
    figures.put("ssim", range > 0 ? Metrics.ssim(judged, known) : Double.NaN);
    figures.put("mae", error);
    figures.put("relative_error", Metrics.relativeError(judged, known));
    figures.put("total", Metrics.total(judged, known));
    figures.put("total_truth", Metrics.total(known, judged));
    figures.put("total_ratio", Metrics.intensityRatio(judged, known));
    return figures;
  }

  private static String size(Hyperstack image) {
    Hypervolume stack = image.volumes();
    return stack.shape()
        + " voxels, "
        + stack.channels()
        + " channel(s) and "
        + stack.frames()
        + " frame(s)";
  }
}
