package limpid.command;

import ij.ImagePlus;
import ij.gui.Plot;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import limpid.internal.command.Host;
import limpid.internal.command.LimpidCommand;
import limpid.internal.command.Style;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.noise.BadPixels;
import limpid.internal.noise.NoiseEstimate;
import limpid.internal.noise.NoiseEstimator;
import limpid.internal.report.NoisePlot;
import limpid.internal.report.Report;
import limpid.internal.stack.Hyperstack;
import limpid.internal.stack.Planes;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Shows the noise estimate that the restoration commands use. */
// Outputs are read by reflection.
@SuppressWarnings("UnusedVariable")
@Plugin(
    type = Command.class,
    label = "Limpid Estimate Noise...",
    description = "Estimates gain, offset and read noise from an image, and finds bad pixels.",
    headless = true)
public final class NoiseCommand extends LimpidCommand {
  /** Of a larger volume, a central part of about this size is read. */
  private static final long MOST_VOXELS = 1 << 24;

  private static final int FEWEST_PLANES = 8;

  @Parameter(
      label = "Image",
      description = "A raw image.",
      style = Style.CURRENT + Style.POSITIONAL)
  private ImagePlus image;

  @Parameter(
      label = "Planes of the stack are",
      description =
          "Slices of a volume get one estimate, and other planes one each. Default: as the image says.",
      required = false)
  private Planes planes;

  @Parameter(
      description = "The plot of variance against mean, for the first frame.",
      type = ItemIO.OUTPUT)
  private Plot plot;

  @Override
  protected void execute(Host host, Report report) {
    Hyperstack source = Hyperstack.of(image).selection().as(planes);
    source.describe(report);
    Shape whole = source.shape();
    Shape part = partToRead(whole);
    if (!part.equals(whole)) {
      report.note("Only the central " + part + " voxels of each volume were examined.");
    }
    Workers workers = Workers.forShape(part, host.threads());
    List<NoiseEstimate> plotted = new ArrayList<>();
    int volumes = source.channels() * source.frames();
    for (int i = 0; i < volumes; i++) {
      host.checkCancelled();
      host.progress("Estimating noise", (double) i / volumes);
      int channel = i % source.channels();
      int frame = i / source.channels();
      Volume volume =
          source.read(
              channel,
              frame,
              (whole.nx - part.nx) / 2,
              (whole.ny - part.ny) / 2,
              (whole.nz - part.nz) / 2,
              part);
      NoiseEstimate noise = NoiseEstimator.estimate(volume, workers);
      BadPixels bad = BadPixels.find(volume, noise, workers);
      report.volume(channel + 1, frame + 1, figures(noise, bad, part.nz > 1));
      String where = source.channels() > 1 ? "In channel " + (channel + 1) + ": " : "";
      noise.warnings().forEach(warning -> report.warn(where + warning));
      if (frame == 0) {
        plotted.add(noise);
      }
    }
    plot = NoisePlot.of(image.getShortTitle() + " noise", plotted);
  }

  private static Shape partToRead(Shape whole) {
    int slices =
        (int) Math.min(whole.nz, Math.max(FEWEST_PLANES, MOST_VOXELS / whole.nx / whole.ny));
    double scale = Math.min(1, Math.sqrt((double) MOST_VOXELS / slices / whole.nx / whole.ny));
    return new Shape((int) Math.ceil(scale * whole.nx), (int) Math.ceil(scale * whole.ny), slices);
  }

  private static Map<String, Object> figures(NoiseEstimate noise, BadPixels bad, boolean isStack) {
    Map<String, Object> figures = new LinkedHashMap<>();
    figures.put("gain", noise.isNoiseFree() ? Double.NaN : noise.gain());
    figures.put("offset", noise.isNoiseFree() ? Double.NaN : noise.offset());
    figures.put("read_noise", noise.isNoiseFree() ? 0 : noise.readNoise());
    figures.put("zero_level", noise.isNoiseFree() ? Double.NaN : noise.zeroLevel());
    figures.put("correlation_x", noise.correlation(0, 1));
    figures.put("correlation_y", noise.correlation(1, 1));
    if (isStack) {
      figures.put("correlation_z", noise.correlation(2, 1));
    }
    figures.put("photon_noise", noise.isPhotonNoise());
    figures.put("saturated", bad.saturated());
    figures.put("hot", bad.hot());
    figures.put("not_finite", bad.notFinite());
    if (bad.saturated() > 0) {
      figures.put("saturation", bad.saturation());
    }
    return figures;
  }
}
