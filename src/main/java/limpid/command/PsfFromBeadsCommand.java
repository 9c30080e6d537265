package limpid.command;

import ij.ImagePlus;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import limpid.LimpidException;
import limpid.internal.command.Host;
import limpid.internal.command.LimpidCommand;
import limpid.internal.command.Style;
import limpid.internal.psf.BeadAverage;
import limpid.internal.psf.Psf;
import limpid.internal.report.Report;
import limpid.internal.stack.Hyperstack;
import limpid.internal.stack.Planes;
import limpid.internal.stack.VoxelSizes;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Measures a PSF from an image of beads. */
@Plugin(
    type = Command.class,
    label = "Limpid PSF from Beads...",
    description = "Finds single beads, aligns them, and averages them into a PSF.",
    headless = true)
public final class PsfFromBeadsCommand extends LimpidCommand {
  @Parameter(
      label = "Image",
      description = "An image or stack of sparse beads that are smaller than the PSF.",
      style = Style.CURRENT + Style.POSITIONAL)
  private ImagePlus image;

  @Parameter(
      label = "Planes of the stack are",
      description =
          "Set z if the slices were saved as frames or channels. Default: as the image says.",
      choices = {"z", "time"},
      required = false)
  private Planes planes;

  @Parameter(description = "The PSF, of sum 1.", type = ItemIO.OUTPUT, style = Style.POSITIONAL)
  private ImagePlus result;

  @Override
  protected void execute(Host host, Report report) {
    Hyperstack source = Hyperstack.of(image).selection().as(planes);
    source.describe(report);
    if (source.frames() > 1) {
      report.warn(
          "Only the first of "
              + source.frames()
              + " frames was used. If they are slices, set 'planes' to z.");
    }
    double[] voxel = VoxelSizes.micrometres(image);
    List<Psf> psfs = new ArrayList<>();
    for (int c = 0; c < source.channels(); c++) {
      host.progress("Averaging beads", (double) c / source.channels());
      BeadAverage beads = average(source, c, host);
      Map<String, Object> figures = new LinkedHashMap<>();
      figures.put("spots", beads.found());
      figures.put("beads", beads.used());
      figures.putAll(PsfImages.widths(beads.psf(), voxel));
      report.volume(c + 1, 1, figures);
      PsfImages.describe(beads.psf(), c, source.channels(), report);
      psfs.add(beads.psf());
    }
    result = PsfImages.image(image.getShortTitle() + " PSF", psfs);
    if (voxel != null) {
      VoxelSizes.set(result, voxel);
    }
  }

  private static BeadAverage average(Hyperstack source, int channel, Host host) {
    try {
      return new BeadAverage(source.read(channel, 0), host::checkCancelled);
    } catch (LimpidException e) {
      throw source.channels() == 1
          ? e
          : new LimpidException("In channel " + (channel + 1) + ": " + e.getMessage(), e);
    }
  }
}
