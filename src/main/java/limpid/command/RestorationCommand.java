package limpid.command;

import static limpid.internal.command.Style.CAMERA;
import static limpid.internal.command.Style.CURRENT;
import static limpid.internal.command.Style.EXPERT;
import static limpid.internal.command.Style.POSITIONAL;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import limpid.Boundary;
import limpid.LimpidException;
import limpid.Options;
import limpid.Planes;
import limpid.Progress;
import limpid.PsfPrepare;
import limpid.Result;
import limpid.internal.batch.Digests;
import limpid.internal.batch.VolumeRun;
import limpid.internal.batch.VolumeTask;
import limpid.internal.command.Forecast;
import limpid.internal.command.Host;
import limpid.internal.command.HostCaller;
import limpid.internal.command.Option;
import limpid.internal.command.Restores;
import limpid.internal.command.Style;
import limpid.internal.finding.Findings;
import limpid.internal.image.Hypervolume;
import limpid.internal.option.PerChannel;
import limpid.internal.pipeline.Caller;
import limpid.internal.pipeline.Foresight;
import limpid.internal.pipeline.Keys;
import limpid.internal.pipeline.TileShare;
import limpid.internal.report.NotebookPage;
import limpid.internal.report.Report;
import limpid.internal.stack.Hyperstack;
import limpid.internal.stack.Results;
import org.scijava.ItemIO;
import org.scijava.plugin.Parameter;

/**
 * What the restoration commands share. A subclass names its op, and declares that op's own options.
 * Each one that the user has set goes to the op under its key, so the fields have no initial
 * values: defaults and checks are the op's.
 */
// The fields are read by reflection.
@SuppressWarnings("UnusedVariable")
abstract class RestorationCommand extends OpticsCommand implements Restores {
  private static final String VIRTUAL_RESULT =
      "The result does not fit in memory. It is a virtual stack on a temporary file, which goes"
          + " when ImageJ quits: save it with File > Save As > Tiff.";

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
      label = "Gain (grey values per photon)",
      description =
          "Pixel units per photon. Where it is given, offset and read noise are 0 unless they are"
              + " given too. Default: estimated.",
      required = false,
      style = CAMERA)
  private Double gain;

  @Parameter(
      label = "Offset (grey values)",
      description = "The pixel value without light. Default: estimated.",
      required = false,
      style = CAMERA)
  private Double offset;

  @Parameter(
      label = "Read noise (grey values)",
      description = "The standard deviation without light, in pixel units. Default: estimated.",
      required = false,
      style = CAMERA)
  private Double readNoise;

  @Parameter(
      label = "Background (photons)",
      description = "A known background in photons, which the result leaves out. Default: 0.",
      required = false,
      style = CAMERA)
  private Double background;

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
      required = false,
      style = EXPERT)
  private PsfPrepare psfPrepare;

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

  @Parameter(
      label = "Shard (K/N)",
      description =
          "On the command line, for a result in OME-Zarr: restore only part K of N of the tiles,"
              + " with K from 1. Default: all.",
      required = false,
      style = EXPERT + Style.SHARD)
  private String shard;

  @Parameter(description = "The restored image.", type = ItemIO.OUTPUT, style = POSITIONAL)
  private ImagePlus result;

  private List<Options> fixed;
  private List<Options> chosenPerChannel;
  private boolean wantsPage;
  private NotebookPage page;

  /** Runs this command's op. The PSF may be null. */
  abstract Result op(Hyperstack source, Hyperstack spread, Options options, Progress progress);

  /** Fills the outputs beside the result. */
  void keepOutputs(Result restored, Hyperstack source, boolean shown) {}

  @Override
  protected final void execute(Host host, Report report) {
    Hyperstack source = Hyperstack.of(image).selection();
    source.describe(report);
    Options options = optionsFor(source);
    if (!VolumeRun.applies(options, shard, wantsPage, host)) {
      Result restored = run(source, host, Caller.Goal.RESTORE, null);
      keep(
          restored,
          Results.stack(restored.image(), host.destination() == null),
          source,
          host,
          report);
      return;
    }
    VolumeRun run = new VolumeRun(source, recipe(options), shard, host);
    Result restored =
        run.run(
            new VolumeTask(spec(), given(), wantsPage, host),
            report,
            share -> run(source, host, Caller.Goal.RESTORE, share));
    ImageStack whole = run.result();
    if (whole != null) {
      keep(restored, whole, source, host, report);
    }
  }

  /** Returns all that decides the tiles' pixels, beside the image. */
  private String recipe(Options options) {
    Map<String, Object> decisive = new TreeMap<>(options.asMap());
    decisive.keySet().removeAll(Arrays.asList("threads", "psf_used"));
    return spec().name() + decisive + (psf == null ? "" : Digests.of(psf));
  }

  private void keep(
      Result restored, ImageStack stack, Hyperstack source, Host host, Report report) {
    report.add(restored.volumes(), restored.notes(), restored.warnings());
    report.judge(restored.verdict(), restored.verdictReason());
    boolean shown = host.destination() == null;
    result = Results.like(source, stack, "restored");
    if (shown && result.getStack().isVirtual()) {
      report.advise(VIRTUAL_RESULT);
    }
    keepOutputs(restored, source, shown);
    chosenPerChannel = perChannel(restored, source);
    ImagePlus residuals = output("residuals");
    if (residuals != null && residuals.isComposite()) {
      // Overlaid in colour, one channel's structure would hide in the others' noise.
      ((CompositeImage) residuals).setMode(IJ.GRAYSCALE);
    }
    ImagePlus used = output("psf_used");
    ImagePlus spread = used == null ? psf : used;
    page =
        new NotebookPage(
            source.volumes().as(planes),
            volumes(result),
            volumes(residuals),
            spread == null ? null : Hyperstack.of(spread).volumes());
  }

  /** Returns an output or null, and withdraws one that only the page asked for. */
  private ImagePlus output(String key) {
    for (Option output : spec().outputs()) {
      if (output.key().equals(key)) {
        ImagePlus value = (ImagePlus) output.get(this);
        if (!Boolean.TRUE.equals(options().asMap().get(key))) {
          output.set(this, null);
        }
        return value;
      }
    }
    return null;
  }

  private Hypervolume volumes(ImagePlus like) {
    return like == null ? null : Hyperstack.of(like).volumes().as(planes);
  }

  private boolean hasPsf() {
    return psf != null || Foresight.hasOptics(options());
  }

  private List<Options> perChannel(Result from, Hyperstack source) {
    return PerChannel.split(
        from.chosen().with("psf_used", null), source.volumes().as(planes).channels());
  }

  private Options optionsFor(Hyperstack source) {
    Options options = fixed == null ? options() : fixedFor(source);
    if (wantsPage && spec().input("residuals").isPresent()) {
      options = options.with("residuals", true).with("psf_used", hasPsf() ? Boolean.TRUE : null);
    }
    return options;
  }

  private Result run(Hyperstack source, Host host, Caller.Goal goal, TileShare share) {
    Options options = optionsFor(source);
    Forecast forecast = source == null ? null : forecast(source, options);
    boolean endsEarly = forecast != null && goal == Caller.Goal.CHOOSE;
    return op(
        source,
        psf == null ? null : Hyperstack.of(psf),
        options.threads(threads == null ? host.threads() : threads),
        new HostCaller(host, goal, endsEarly ? forecast.ofChoice() : forecast).sharing(share));
  }

  /** Only Restore has stages before the solve, and a time that its size foretells. */
  private Forecast forecast(Hyperstack source, Options options) {
    return spec().input("sharpness").isPresent()
        ? Forecast.of(source.volumes().as(planes), hasPsf(), options)
        : null;
  }

  @Override
  public final Forecast forecast() {
    return forecast(Hyperstack.of(image).selection(), options());
  }

  @Override
  public final Findings foresee(Host host) {
    check(host);
    return Foresight.of(
        Hyperstack.of(image).selection(), psf == null ? null : Hyperstack.of(psf), options());
  }

  @Override
  public final boolean spellsOutTheFile() {
    return Foresight.spellsOutTheFile(volumes(image), options());
  }

  @Override
  public final List<Options> chosen() {
    return chosenPerChannel;
  }

  @Override
  public final void preparePage() {
    wantsPage = true;
  }

  @Override
  public final BufferedImage page(Report report) {
    Map<String, Object> given = options().asMap();
    return page.withVoxel((Double) given.get("pixel_size"), (Double) given.get("z_step"))
        .draw(image.getTitle(), report);
  }

  @Override
  public final ImagePlus result() {
    return result;
  }

  @Override
  public final void check(Host host) {
    run(null, host, Caller.Goal.CHECK, null);
  }

  @Override
  public final List<Options> choose(Host host, Report report) {
    Hyperstack source = Hyperstack.of(image).selection();
    Result choice = run(source, host, Caller.Goal.CHOOSE, null);
    report.add(choice.volumes(), choice.notes(), choice.warnings());
    report.judge(choice.verdict(), choice.verdictReason());
    return perChannel(choice, source);
  }

  @Override
  public final void fix(List<Options> perChannel) {
    fixed = new ArrayList<>(perChannel);
  }

  private Options fixedFor(Hyperstack source) {
    int channels = source.volumes().as(planes).channels();
    if (fixed.size() != channels) {
      throw new LimpidException(
          "The parameters were fixed for "
              + fixed.size()
              + " channel(s), and this image has "
              + channels
              + ". Restore it apart from the others.");
    }
    Options carried = Keys.carriedOver(PerChannel.join(fixed), options());
    // Format 1 stores no correction, and its lambda is for the PSF as given.
    boolean hasPsf = psf != null || carried.asMap().containsKey("na");
    boolean lacksCorrection =
        spec().input("psf_correction").isPresent()
            && !carried.asMap().containsKey("psf_correction");
    return hasPsf && lacksCorrection ? carried.psfCorrection("none") : carried;
  }
}
