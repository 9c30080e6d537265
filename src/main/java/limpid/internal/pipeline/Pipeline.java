package limpid.internal.pipeline;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import limpid.Iteration;
import limpid.LimpidException;
import limpid.Options;
import limpid.Planes;
import limpid.Progress;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.image.Datasets;
import limpid.internal.image.Hypervolume;
import limpid.internal.image.Metadata;
import limpid.internal.image.PlaneStore;
import limpid.internal.image.StoredImage;
import limpid.internal.model.Model;
import limpid.internal.model.Restoration;
import limpid.internal.option.PerChannel;
import limpid.internal.option.Settings;
import limpid.internal.psf.Optics;
import limpid.internal.tiling.Choice;
import limpid.internal.tiling.Stages;
import net.imglib2.Interval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;

/**
 * The one road into the models: split an image into volumes, choose parameters on a sample, tile,
 * solve, and gather.
 */
public final class Pipeline {
  private static final int SAMPLE_FRAMES = 3;

  private final Model model;
  private final Options options;
  private final Settings settings;
  private final Caller caller;
  private final Account account = new Account();
  private Hypervolume source;

  /** The source before a 2D PSF has made each plane a volume. */
  private Hypervolume unsplit;

  private ChannelPsfs psfs;
  private PsfCheck psfCheck;
  private int iterations;

  /** Null unless frames help each other. */
  private AcrossTime series;

  private interface VolumeWork {
    Restoration on(int channel, int frame, Volume psf, Options options, Progress progress);
  }

  /** Prepares one run. */
  public Pipeline(Model model, Options options, Progress progress) {
    this.model = model;
    this.options =
        Lane.withThreads(Objects.requireNonNull(options, "options: use Options.defaults()"));
    settings = new Settings(this.options);
    caller = Caller.of(progress);
  }

  /** Restores an image; the PSF may be null. */
  public Account run(
      RandomAccessibleInterval<? extends RealType<?>> image,
      RandomAccessibleInterval<? extends RealType<?>> psf) {
    check(psf != null);
    if (psf != null) {
      PsfLimit.require(psf.dimensionsAsLongArray());
    }
    if (caller.goal() == Caller.Goal.CHECK) {
      return account;
    }
    Hypervolume declared = Inputs.image(image, options);
    Metadata metadata = Inputs.metadata(image, options);
    source = Inputs.regrouped(declared, settings, account);
    unsplit = source;
    int frames = source.frames();
    if (isAcrossTime()) {
      AcrossTime.requireFrames(source);
    }
    Hypervolume spread = Inputs.psf(psf, declared.metadata().axes);
    psfs = new ChannelPsfs(source, spread, options, model.fitsPsf(), account);
    // An image that names no axes is one volume, whose planes the regulariser joins under any PSF.
    source = metadata.axes == null ? source : psfs.source();
    Integer tile = settings.has("tile") ? settings.count("tile", 1) : null;
    try (VolumeStep step = new VolumeStep(declared, source, model, tile, caller);
        AcrossTime acrossTime =
            isAcrossTime() ? new AcrossTime(step, frames, source.frames() / frames) : null) {
      series = acrossTime;
      if (series != null) {
        step.reserveShelves(AcrossTime.VOLUMES);
        account.findings.note(AcrossTime.NOTE);
      }
      List<Options> perChannel = modelOptions();
      Lane.require(Demand.of(model, source, psfs, perChannel, series != null));
      if (model.fitsPsf()) {
        checkPsfs(perChannel, spread);
      }
      if (caller.goal() == Caller.Goal.CHOOSE) {
        keepChosen(choose(step, perChannel));
        step.tellOfChoice(account.findings);
        return account;
      }
      if (source.frames() > 1 && sharesParameters()) {
        perChannel = choose(step, perChannel);
        account.findings.note(
            "All frames of a channel share their parameters."
                + (series == null ? " share=false frees them." : ""));
      }
      account.psf = psfCheck.isAskedFor() ? psfs.image() : null;
      restoreAll(step, declared, perChannel);
      account.image = like(image, metadata, step.takeResult());
      account.residuals = like(image, metadata, step.takeResiduals());
    }
    return account;
  }

  /** Where processes share the tiles, the first one tests the PSFs, and all take its word. */
  private void checkPsfs(List<Options> perChannel, Hypervolume psf) {
    if (caller.share() != null) {
      Choice tested =
          new Ledger(caller.share().folder).choice("psf", options, () -> testPsfs(perChannel, psf));
      account.findings.addAll(tested.findings(), "");
      psfCheck = new PsfCheck(model, tested.options(), psf != null, caller, account);
    }
    psfCheck.run(source, psfs, perChannel);
  }

  private Choice testPsfs(List<Options> perChannel, Hypervolume psf) {
    Account ofTest = new Account();
    PsfCheck test = new PsfCheck(model, options, psf != null, caller, ofTest);
    test.run(source, new ChannelPsfs(unsplit, psf, options, true, new Account()), perChannel);
    return new Choice(test.fixIn(options), ofTest.findings);
  }

  /** Has the options refused that no image could take: a model reads all before it looks at one. */
  private void check(boolean hasPsf) {
    ChannelPsfs.refuseConflicts(hasPsf, options);
    psfCheck = new PsfCheck(model, options, hasPsf, caller, account);
    Volume point = new Volume(new Shape(1, 1, 1)).fill(1);
    for (Options ofChannel : PerChannel.split(options, PerChannel.count(options))) {
      Options optics = Keys.ofOptics(ofChannel);
      boolean hasOptics = !optics.asMap().isEmpty();
      if (hasOptics && !FileOptics.isAsked(optics)) {
        Optics.read(optics);
      }
      model.restore(
          point, hasPsf || hasOptics ? point : null, Keys.ofModel(ofChannel, model), Progress.NONE);
    }
    if (isAcrossTime()) {
      AcrossTime.refuseConflicts(settings);
    }
    settings.positive("pixel_size");
    settings.positive("z_step");
  }

  /** Transmitted light has no PSF. Where the model or an option needs one, it gets a point. */
  private Volume psfOf(int channel, Options ofModel) {
    Volume psf = psfs.volume(channel);
    if (psf != null || !FileOptics.isAsked(options)) {
      return psf;
    }
    Volume point = new Volume(new Shape(1, 1, 1)).fill(1);
    try {
      model.restore(point, null, ofModel, Progress.NONE);
      return null;
    } catch (LimpidException needsPsf) {
      account.findings.note("These options need a PSF, so transmitted light got a single point.");
      return point;
    }
  }

  private List<Options> modelOptions() {
    double[] voxel = psfs.voxel.proportions;
    Options ofModel = Keys.ofModel(options, model).voxelSize(voxel[0], voxel[1], voxel[2]);
    return PerChannel.split(ofModel, source.channels());
  }

  private boolean isAcrossTime() {
    return model.sharesParameters() && settings.flag(AcrossTime.KEY, false);
  }

  private boolean sharesParameters() {
    boolean related = settings.choice("planes", Planes.Z) != Planes.UNRELATED;
    return model.sharesParameters() && settings.flag("share", related);
  }

  /** Returns the options for each channel, with all estimates fixed from a few of its frames. */
  private List<Options> choose(VolumeStep step, List<Options> perChannel) {
    int count = Math.min(SAMPLE_FRAMES, source.frames());
    List<Integer> frames = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      frames.add((int) ((i + 0.5) * source.frames() / count));
    }
    List<Options> chosen = new ArrayList<>();
    for (int c = 0; c < source.channels(); c++) {
      Progress progress = follow("Choosing parameters", c, frames.get(0), c, source.channels());
      Options given = perChannel.get(c);
      Volume psf = psfOf(c, given);
      Options fixed =
          step.choose(c, frames, psf, given, progress)
              .with("residuals", given.asMap().get("residuals"));
      if (series != null) {
        Options carried =
            PerChannel.split(Keys.select(options, AcrossTime::isKey), source.channels()).get(c);
        fixed = series.choose(c, psf, given, fixed, carried, progress);
      }
      chosen.add(fixed);
    }
    return chosen;
  }

  private void restoreAll(VolumeStep step, Hypervolume declared, List<Options> perChannel) {
    if (caller.share() == null) {
      restore(perChannel, series == null ? step::restore : series::restore);
      return;
    }
    SharedTiles shared = new SharedTiles(caller.share(), step, declared, source);
    int total = source.channels() * source.frames();
    for (int done = 0; done < total; done++) {
      onVolume(
          done,
          perChannel,
          (channel, frame, psf, ofChannel, progress) -> {
            shared.work(channel, frame, psf, ofChannel, progress);
            return null;
          });
    }
    if (shared.isToBeGathered()) {
      restore(
          perChannel,
          (channel, frame, psf, ofChannel, progress) ->
              shared.gather(channel, frame, ofChannel, progress));
      shared.handOver();
    }
  }

  /** Across time, one series is finished before the next, so that only one window is held. */
  private int channelAt(int done) {
    return series == null ? done % source.channels() : done / source.frames();
  }

  private int frameAt(int done) {
    return series == null ? done / source.channels() : series.volumeAt(done % source.frames());
  }

  private Restoration onVolume(int done, List<Options> perChannel, VolumeWork work) {
    int channel = channelAt(done);
    int frame = frameAt(done);
    String place = place(channel, frame);
    caller.checkCancelled();
    int total = source.channels() * source.frames();
    Progress progress = follow(("Restoring " + place).trim(), channel, frame, done, total);
    try {
      Options ofChannel = perChannel.get(channel);
      Volume psf = psfOf(channel, Keys.ofModel(ofChannel, model));
      return work.on(channel, frame, psf, ofChannel, progress);
    } catch (LimpidException e) {
      throw done == 0 ? e : new LimpidException("In " + place + ": " + e.getMessage(), e);
    }
  }

  private void restore(List<Options> perChannel, VolumeWork work) {
    int total = source.channels() * source.frames();
    VolumeFindings findings = new VolumeFindings(total);
    List<Options> chosen = new ArrayList<>();
    for (int done = 0; done < total; done++) {
      int channel = channelAt(done);
      int frame = frameAt(done);
      String place = place(channel, frame);
      Restoration restoration = onVolume(done, perChannel, work);
      Map<String, Object> figures = figures(restoration);
      psfCheck.describe(channel, figures);
      account.volume(channel, frame, figures);
      account.converged &= restoration.converged();
      restoration.findings().all().forEach(finding -> findings.add(place, finding));
      if (frame == 0) {
        chosen.add(restoration.chosen());
      }
      if (done == 0) {
        account.history.addAll(restoration.history());
      }
    }
    account.sortVolumes();
    findings.tell(account.findings);
    keepChosen(chosen);
  }

  private void keepChosen(List<Options> perChannel) {
    account.chosen = psfCheck.fixIn(Keys.rejoined(PerChannel.join(perChannel), options, model));
  }

  private static RandomAccessibleInterval<FloatType> like(
      Interval input, Metadata metadata, PlaneStore store) {
    return store == null
        ? null
        : Datasets.like(input, StoredImage.of(store, metadata, input.minAsLongArray()));
  }

  /** The report's fixed keys come first, and are null where a model has no such figure. */
  private static Map<String, Object> figures(Restoration restoration) {
    Map<String, Object> figures = new LinkedHashMap<>();
    for (String key : new String[] {"lambda", "tau", "data_term", "seminorm"}) {
      figures.put(key, null);
    }
    figures.put("iterations", restoration.history().size());
    figures.put("converged", restoration.converged());
    for (String key : new String[] {"gain", "offset", "read_noise", "seconds"}) {
      figures.put(key, null);
    }
    figures.putAll(restoration.figures());
    return figures;
  }

  private String place(int channel, int frame) {
    List<String> parts = new ArrayList<>();
    if (source.channels() > 1) {
      parts.add("channel " + (channel + 1));
    }
    if (source.frames() > 1) {
      parts.add("frame " + (frame + 1));
    }
    return String.join(", ", parts);
  }

  private Progress follow(String status, int channel, int frame, int done, int total) {
    caller.status(status, (double) done / total);
    return new Progress() {
      @Override
      public void iterated(Iteration iteration) {
        double fraction = (done + iteration.fractionDone()) / total;
        caller.iterated(Stages.renumbered(iteration, ++iterations, fraction));
        caller.iteratedOn(channel + 1, frame + 1, iteration);
        caller.status(status, fraction);
      }

      @Override
      public boolean isCancelled() {
        return caller.isCancelled();
      }
    };
  }
}
