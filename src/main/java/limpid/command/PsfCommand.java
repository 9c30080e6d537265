package limpid.command;

import ij.ImagePlus;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import limpid.LimpidException;
import limpid.Options;
import limpid.internal.command.Host;
import limpid.internal.command.LimpidCommand;
import limpid.internal.command.Style;
import limpid.internal.grid.Shape;
import limpid.internal.psf.Optics;
import limpid.internal.psf.Psf;
import limpid.internal.psf.PsfGenerator;
import limpid.internal.report.Report;
import limpid.internal.stack.VoxelSizes;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Computes a PSF from the optics. */
@Plugin(
    type = Command.class,
    label = "Limpid Generate PSF...",
    description = "Computes a PSF from the optics, for the voxel size of an image.",
    headless = true)
public final class PsfCommand extends LimpidCommand {
  private static final String MORE = "group:More optics,";

  /** Stands for a stack of unknown depth. */
  private static final Shape ANY_STACK = new Shape(1, 1, Integer.MAX_VALUE);

  @Parameter(
      label = "Image",
      description = "The image whose voxel size to use, where the pixel size is not given.",
      required = false,
      style = Style.CURRENT)
  private ImagePlus image;

  @Parameter(label = "Numerical aperture", description = "The objective's NA.")
  private Double na;

  @Parameter(
      label = "Emission wavelength (nm)",
      description = "Emission wavelength in nm. A list, such as 461;520, gives a channel for each.")
  private double[] wavelength;

  @Parameter(
      label = "Immersion (air, water, oil, or index)",
      description =
          "The immersion medium: air, water, silicone, glycerol, oil, or its refractive index."
              + " Default: guessed from the NA.",
      required = false)
  private String immersion;

  @Parameter(
      label = "Microscope",
      description = "The kind of microscope. Default: widefield.",
      choices = {"widefield", "confocal", "two-photon"},
      required = false)
  private String microscope;

  @Parameter(
      label = "Pixel size (\u00b5m)",
      description = "The pixel's side in the specimen, in micrometres. Default: from the image.",
      required = false)
  private Double pixelSize;

  @Parameter(
      label = "Z step (\u00b5m)",
      description =
          "The distance between slices, in micrometres. A pixel size without it gives a 2D PSF."
              + " Default: from the image.",
      required = false)
  private Double zStep;

  @Parameter(
      label = "Pinhole (Airy units)",
      description = "A confocal pinhole's diameter, in Airy units. Default: 1.",
      required = false,
      style = MORE)
  private Double pinhole;

  @Parameter(
      label = "Excitation wavelength (nm)",
      description =
          "For confocal and two-photon, in nm: one, or one for each channel. Default: from the"
              + " emission.",
      required = false,
      style = MORE)
  private double[] excitation;

  @Parameter(
      label = "PSF model",
      description = "The theory by which the PSF is computed. Default: gibson-lanni.",
      choices = {"gibson-lanni", "born-wolf", "gaussian"},
      required = false,
      style = MORE)
  private String psfModel;

  @Parameter(
      label = "Sample's refractive index",
      description = "The mounting medium's refractive index, for gibson-lanni. Default: 1.33.",
      required = false,
      style = MORE)
  private Double sampleIndex;

  @Parameter(
      label = "Depth in the sample (\u00b5m)",
      description = "The depth below the coverslip in micrometres, for gibson-lanni. Default: 0.",
      required = false,
      style = MORE)
  private Double depth;

  @Parameter(
      label = "Width and height (pixels)",
      description = "The PSF's width and height, in pixels. Default: automatic.",
      required = false,
      min = "1",
      max = "4096",
      style = Style.EXPERT)
  private Integer size;

  @Parameter(
      label = "Slices",
      description = "The PSF's number of slices; 1 gives a 2D PSF. Default: automatic.",
      required = false,
      min = "1",
      max = "1024",
      style = Style.EXPERT)
  private Integer slices;

  @Parameter(description = "The PSF, of sum 1.", type = ItemIO.OUTPUT, style = Style.POSITIONAL)
  private ImagePlus result;

  @Override
  protected void execute(Host host, Report report) {
    if (excitation != null && excitation.length != 1 && excitation.length != wavelength.length) {
      throw new LimpidException(
          "The option 'excitation' needs one value, or as many as 'wavelength' has.");
    }
    List<Optics> channels = new ArrayList<>();
    for (int c = 0; c < wavelength.length; c++) {
      channels.add(optics(c));
    }
    boolean isStack = isStack();
    double[] voxel = voxel(isStack, report);
    List<Psf> psfs = new ArrayList<>();
    for (Optics optics : channels) {
      host.checkCancelled();
      host.progress("Computing the PSF", (double) psfs.size() / channels.size());
      Psf psf = generate(optics, voxel, isStack);
      Map<String, Object> figures = PsfImages.widths(psf, voxel);
      figures.put("nyquist_xy", optics.nyquist(0));
      figures.put("nyquist_z", optics.nyquist(2));
      PsfImages.describe(psf, psfs.size(), channels.size(), report);
      psfs.add(psf);
      report.volume(psfs.size(), 1, figures);
    }
    result = PsfImages.image("PSF", psfs);
    VoxelSizes.set(result, voxel);
  }

  private Optics optics(int channel) {
    return Optics.read(
        Options.defaults()
            .with("na", na)
            .with("wavelength", wavelength[channel])
            .with("immersion", immersion)
            .with("microscope", microscope)
            .with("pinhole", pinhole)
            .with("excitation", excitation == null ? null : excitation[channel % excitation.length])
            .with("psf_model", psfModel)
            .with("sample_index", sampleIndex)
            .with("depth", depth));
  }

  private boolean isStack() {
    if (slices != null) {
      return slices > 1;
    }
    return zStep != null || (pixelSize == null && image != null && image.getNSlices() > 1);
  }

  /** A given pixel size sets the image aside, so that a macro does not depend on what is open. */
  private double[] voxel(boolean isStack, Report report) {
    if (zStep != null && !isStack) {
      throw new LimpidException("The option 'z_step' has no effect on one slice. Leave it out.");
    }
    if (pixelSize != null) {
      if (isStack && zStep == null) {
        throw new LimpidException("A PSF of several slices needs 'z_step', in micrometres.");
      }
      return new double[] {pixelSize, pixelSize, isStack ? zStep : pixelSize};
    }
    double[] voxel = image == null ? null : VoxelSizes.micrometres(image);
    if (voxel == null) {
      throw new LimpidException(
          "No calibrated image gives the voxel size. Give 'pixel_size' in micrometres, and for a"
              + " stack 'z_step' too.");
    }
    report.note("The voxel size is that of " + image.getTitle() + ".");
    if (zStep != null) {
      voxel[2] = zStep;
    } else if (isStack && voxel[2] == 1) {
      report.warn("The z step is exactly 1 um, as ImageJ has it when none is set. Check 'z_step'.");
    }
    return voxel;
  }

  private Psf generate(Optics optics, double[] voxel, boolean isStack) {
    Psf psf = PsfGenerator.forImage(optics, voxel, isStack ? ANY_STACK : new Shape(1, 1, 1));
    if (size == null && slices == null) {
      return psf;
    }
    Shape own = psf.volume().shape;
    return PsfGenerator.ofSize(
        optics,
        voxel,
        new Shape(
            size == null ? own.nx : size,
            size == null ? own.ny : size,
            slices == null ? own.nz : slices));
  }
}
