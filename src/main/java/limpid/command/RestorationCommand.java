package limpid.command;

import static limpid.internal.command.Style.CURRENT;
import static limpid.internal.command.Style.EXPERT;
import static limpid.internal.command.Style.OPTICS;
import static limpid.internal.command.Style.POSITIONAL;

import ij.ImagePlus;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import limpid.Boundary;
import limpid.LimpidException;
import limpid.Options;
import limpid.internal.command.Host;
import limpid.internal.command.LimpidCommand;
import limpid.internal.command.Option;
import limpid.internal.command.Restores;
import limpid.internal.model.Model;
import limpid.internal.report.Report;
import limpid.internal.stack.ChannelPsfs;
import limpid.internal.stack.Hyperstack;
import limpid.internal.stack.Planes;
import limpid.internal.stack.StackRunner;
import org.scijava.ItemIO;
import org.scijava.plugin.Parameter;

/**
 * What the restoration commands share: the image, the PSF or the optics, and the run. A subclass
 * names its model and declares that model's options. Each one that the user has set goes to the
 * model under its key, so the fields have no initial values: defaults and checks are the model's.
 */
// The fields are read by reflection.
@SuppressWarnings("UnusedVariable")
abstract class RestorationCommand extends LimpidCommand implements Restores {
  /** The keys that are used here. So are those of the optics. */
  private static final List<String> OWN_KEYS =
      Arrays.asList("image", "psf", "psf_prepare", "planes", "tile", "share");

  @Parameter(label = "Image", description = "The image to restore.", style = CURRENT + POSITIONAL)
  private ImagePlus image;

  @Parameter(
      label = "PSF (image of one point)",
      description =
          "The point spread function: one for all channels, or one with as many channels as the"
              + " image. With neither a PSF nor the optics, the image is only denoised.",
      required = false)
  private ImagePlus psf;

  @Parameter(
      label = "Numerical aperture",
      description = "The objective's NA. With the wavelength, it takes the place of a PSF image.",
      required = false,
      style = OPTICS)
  private Double na;

  @Parameter(
      label = "Emission wavelength (nm)",
      description = "Emission wavelength in nm. A list, such as 461;520, has one for each channel.",
      required = false,
      style = OPTICS)
  private double[] wavelength;

  @Parameter(
      label = "Immersion (air, water, oil, or index)",
      description =
          "The immersion medium: air, water, silicone, glycerol, oil, or its refractive index."
              + " Default: guessed from the NA.",
      required = false,
      style = OPTICS)
  private String immersion;

  @Parameter(
      label = "Microscope",
      description = "The kind of microscope. Default: widefield.",
      choices = {"widefield", "confocal", "two-photon"},
      required = false,
      style = OPTICS)
  private String microscope;

  @Parameter(
      label = "Pixel size (\u00b5m)",
      description = "The pixel's side in the specimen, in micrometres. Default: from the image.",
      required = false,
      style = OPTICS)
  private Double pixelSize;

  @Parameter(
      label = "Z step (\u00b5m)",
      description = "The distance between slices, in micrometres. Default: from the image.",
      required = false,
      style = OPTICS)
  private Double zStep;

  @Parameter(
      label = "Pinhole (Airy units)",
      description = "A confocal pinhole's diameter, in Airy units. Default: 1.",
      required = false,
      style = OPTICS)
  private Double pinhole;

  @Parameter(
      label = "Excitation wavelength (nm)",
      description =
          "For confocal and two-photon, in nm: one, or one for each channel. Default: from the"
              + " emission.",
      required = false,
      style = OPTICS)
  private double[] excitation;

  @Parameter(
      label = "PSF model",
      description = "The theory by which the PSF is computed. Default: gibson-lanni.",
      choices = {"gibson-lanni", "born-wolf", "gaussian"},
      required = false,
      style = OPTICS)
  private String psfModel;

  @Parameter(
      label = "Sample's refractive index",
      description = "The mounting medium's refractive index, for gibson-lanni. Default: 1.33.",
      required = false,
      style = OPTICS)
  private Double sampleIndex;

  @Parameter(
      label = "Depth in the sample (\u00b5m)",
      description = "The depth below the coverslip in micrometres, for gibson-lanni. Default: 0.",
      required = false,
      style = OPTICS)
  private Double depth;

  @Parameter(
      label = "Planes of the stack are",
      description =
          "Whether a stack's planes are slices of a volume, frames in time, or unrelated images."
              + " Default: as the image says.",
      required = false,
      style = EXPERT)
  private Planes planes;

  @Parameter(
      label = "Clean up the PSF",
      description =
          "auto removes the PSF's background, and centres, resamples and crops it. none only"
              + " scales it to sum 1, with its origin at floor(size / 2). Default: auto.",
      choices = {"auto", "none"},
      required = false,
      style = EXPERT)
  private String psfPrepare;

  @Parameter(
      label = "Outside the frame",
      description =
          "What lies outside the frame: more of the specimen (open), the image reflected (mirror),"
              + " or repeated (periodic). Default: open.",
      required = false,
      style = EXPERT)
  private Boundary boundary;

  @Parameter(
      label = "Most iterations",
      description = "The most iterations. Default: automatic.",
      required = false,
      min = "1",
      style = EXPERT)
  private Integer iterations;

  @Parameter(
      label = "Tolerance",
      description = "The residual at which to stop; 0 runs all iterations. Default: automatic.",
      required = false,
      min = "0",
      style = EXPERT)
  private Double tolerance;

  @Parameter(
      label = "Threads",
      description =
          "The number of threads, which does not change the result. In ImageJ, its own setting"
              + " counts as all. Default: all cores.",
      required = false,
      min = "1",
      style = EXPERT)
  private Integer threads;

  @Parameter(
      label = "Tile size (pixels)",
      description = "A tile's side in x and y, in pixels. Default: as memory needs.",
      required = false,
      min = "1",
      style = EXPERT)
  private Integer tile;

  @Parameter(description = "The restored image.", type = ItemIO.OUTPUT, style = POSITIONAL)
  private ImagePlus result;

  private List<Options> fixed;

  /** Returns the model that this command runs. */
  abstract Model model();

  /** Tells whether the frames of a channel share their parameters. */
  boolean sharesParameters(boolean framesAreRelated) {
    return false;
  }

  /** Receives the normalised residuals, or null if none were asked for. */
  void keepResiduals(ImagePlus residuals) {}

  @Override
  protected final void execute(Host host, Report report) {
    ChannelPsfs psfs = psfs(report);
    Hyperstack source = psfs.source();
    Options options = modelOptions(psfs, host);
    try (StackRunner runner = new StackRunner(source, model(), psfs.volumes(), tile, host)) {
      List<Options> perChannel = Collections.nCopies(source.channels(), options);
      if (fixed != null) {
        perChannel = fixedFor(source, options);
      } else if (source.frames() > 1 && sharesParameters(planes != Planes.UNRELATED)) {
        perChannel = forThisRun(runner.choose(options.with("residuals", null)), options);
        report.note("All frames of a channel share their parameters. share=false frees them.");
      }
      result = runner.restore(perChannel, report);
      keepResiduals(runner.residuals());
    }
  }

  @Override
  public final ImagePlus result() {
    return result;
  }

  @Override
  public final List<Options> choose(Host host, Consumer<String> warnings) {
    ChannelPsfs psfs = psfs(new Report(spec().name(), spec().menuLabel(), Collections.emptyMap()));
    try (StackRunner runner = new StackRunner(psfs.source(), model(), psfs.volumes(), tile, host)) {
      List<Options> chosen = runner.choose(modelOptions(psfs, host).with("residuals", null));
      runner.warningsOfChoice().forEach(warnings);
      return chosen;
    }
  }

  @Override
  public final void fix(List<Options> perChannel) {
    fixed = new ArrayList<>(perChannel);
  }

  private ChannelPsfs psfs(Report report) {
    Options given = Options.defaults().with("psf_prepare", psfPrepare);
    for (Option option : spec().inputs()) {
      if (option.is(OPTICS)) {
        given = given.with(option.key(), option.get(this));
      }
    }
    Hyperstack source = Hyperstack.of(image).selection().as(planes);
    source.describe(report);
    return new ChannelPsfs(source, psf, given, report);
  }

  private Options modelOptions(ChannelPsfs psfs, Host host) {
    double[] voxel = psfs.voxelShape();
    Options options =
        Options.defaults()
            .threads(threads == null ? host.threads() : threads)
            .voxelSize(voxel[0], voxel[1], voxel[2]);
    for (Option option : spec().inputs()) {
      if (option.get(this) != null && !option.is(OPTICS) && !OWN_KEYS.contains(option.key())) {
        options = options.with(option.key(), option.get(this));
      }
    }
    return options;
  }

  private List<Options> fixedFor(Hyperstack source, Options options) {
    if (fixed.size() != source.channels()) {
      throw new LimpidException(
          "The parameters were fixed for "
              + fixed.size()
              + " channel(s), and this image has "
              + source.channels()
              + ". Restore it apart from the others.");
    }
    return forThisRun(fixed, options);
  }

  /** Chosen parameters carry over; what describes this image or this machine does not. */
  private static List<Options> forThisRun(List<Options> chosen, Options given) {
    List<Options> perChannel = new ArrayList<>(chosen);
    for (String key : new String[] {"threads", "voxel_size", "residuals"}) {
      Object value = given.asMap().get(key);
      perChannel.replaceAll(
          options ->
              Objects.equals(options.asMap().get(key), value) ? options : options.with(key, value));
    }
    return perChannel;
  }
}
