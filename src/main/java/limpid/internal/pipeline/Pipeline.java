package limpid.internal.pipeline;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import limpid.Calibration;
import limpid.LimpidException;
import limpid.internal.calibration.CalibrationJson;
import limpid.internal.calibration.ImageCalibration;
import limpid.internal.calibration.Parameter;
import limpid.internal.calibration.Parameters;
import limpid.internal.finding.Finding;
import limpid.internal.finding.Findings;
import limpid.internal.grid.Sink;
import limpid.internal.grid.Source;
import limpid.internal.grid.Volume;
import limpid.internal.kernel.FastestKernels;
import limpid.internal.model.Model;
import limpid.internal.model.Output;
import limpid.internal.model.Restoration;
import limpid.internal.psf.Correction;
import limpid.internal.psf.PsfFamily;
import limpid.internal.region.RegionSource;
import limpid.internal.run.Monitor;
import limpid.internal.run.Run;
import limpid.internal.sample.ModelInput;
import limpid.internal.tiling.CalibrationSample;
import limpid.internal.tiling.Plan;
import limpid.internal.tiling.TiledJob;
import limpid.internal.tiling.TiledVolume;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.util.Intervals;

/**
 * The one road into the models, for ops and commands alike: {@link #calibrate} each channel on a
 * sample, and {@link #apply} that to each of its volumes.
 */
public final class Pipeline implements AutoCloseable {
  private static final int SAMPLE_FRAMES = 3;

  private final Request request;
  private final Workspace workspace;
  private final PhaseRuns runs;
  private final RunResult result = new RunResult();
  private final InputImage input;
  private final int channels;
  private final int frames;
  private final MemoryPlan memory;
  private final ResumeRecords records;
  private final OutputStores stores;
  private final AcrossTime series;
  private final Map<Integer, Plan> planByChannel = new HashMap<>();

  /** Opens an image for one run. The PSF may be null. */
  public Pipeline(
      Request request,
      RandomAccessibleInterval<? extends RealType<?>> image,
      RandomAccessibleInterval<? extends RealType<?>> psf,
      Workspace workspace,
      Monitor monitor) {
    // A solve has about a hundred FFTs, and the checks before it leave a core free to warm up.
    FastestKernels.expect(100 * Intervals.numElements(image));
    this.request = request;
    this.workspace = workspace;
    runs = new PhaseRuns(monitor, request.threads);
    Findings assumptions = new Findings();
    input =
        new InputImage(
            request, image, psf, request.model(0).fitsPsf(), workspace.budget.psfs, assumptions);
    result.findings.assume(assumptions);
    input.examine(request, runs.silent(), result.findings);
    channels = input.source.channels();
    frames = input.source.frames();
    memory = new MemoryPlan(request, input, workspace);
    records = new ResumeRecords(workspace.tiles == null ? null : workspace.tiles.folder);
    stores = new OutputStores(input, memory);
    series = new AcrossTime(input, memory);
  }

  /**
   * Calibrates and applies.
   *
   * @param earlier what is known of each channel from an earlier look at the image, or null
   */
  public RunResult restore(List<Parameters> earlier) {
    // A single volume is calibrated as it is restored, so that it is read and examined once.
    return apply(calibrate(earlier, calibratesFirst()), this::restoreVolume);
  }

  /** Calibrates, and measures regions in place of keeping the restored image. */
  public RunResult measure(MeasureRequest measuring, RegionSource regions) {
    MeasuredVolumes volumes = new MeasuredVolumes(measuring, regions, input, result);
    return apply(calibrate(null, calibratesFirst()), volumes::measure);
  }

  private boolean calibratesFirst() {
    return request.savesCalibration || (request.sharesFrames && frames > 1);
  }

  /** Decides all that the frames of each channel share, and writes no pixel. */
  public ImageCalibration calibrate() {
    return describe(calibrate(null, request.sharesFrames));
  }

  private List<Parameters> calibrate(List<Parameters> earlier, boolean withStrength) {
    if (request.calibration != null) {
      CalibrationCheck.compare(request, input, runs.silent(), result.findings);
    }
    List<Parameters> stored = request.calibration == null ? earlier : request.calibration.channels;
    CalibrationCheck.requireChannels(stored == null ? channels : stored.size(), channels);
    List<Parameters> all = new ArrayList<>();
    for (int c = 0; c < channels; c++) {
      Parameters known = request.given(c).orElse(stored == null ? Parameters.NONE : stored.get(c));
      all.add(testPsf(c, known.orElse(input.known(c))));
    }
    for (int c = 0; withStrength && c < channels; c++) {
      all.set(c, calibrateFrames(c, all.get(c)));
    }
    return all;
  }

  private Parameters testPsf(int channel, Parameters known) {
    PsfFamily family = input.psfs(channel).family(channel);
    Model model = request.model(channel);
    if (family == null || !model.fitsPsf() || known.has(Parameter.PSF_CORRECTION)) {
      return known;
    }
    if (input.psfs(channel).varying(channel, Correction.NONE) != null) {
      return known
          .estimated(Parameter.PSF_CORRECTION, Correction.NONE)
          .with(
              Finding.note("The PSF changes with depth, so it was not tested against the image."));
    }
    return records.psfTest(
        channel,
        known,
        () -> {
          Run run = runs.testing(channel, channels);
          ModelInput part = input.typicalPart(channel, run);
          TiledJob job = memory.job(channel, family.at(Correction.NONE, part.pixels.shape));
          return PsfCheck.run(
              job.on(part, request.outputs, run), model, family, request.psf.refines, known);
        });
  }

  /** Calibrates a channel on a few of its frames. */
  private Parameters calibrateFrames(int channel, Parameters known) {
    // A lack of memory shows now, and not after the search.
    Plan plan = plan(channel, known);
    int count = Math.min(SAMPLE_FRAMES, frames);
    List<Source> volumes = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      volumes.add(input.volume(channel, (int) ((i + 0.5) * frames / count)));
    }
    Run run =
        runs.step(
            Monitor.Phase.CALIBRATING,
            "Choosing parameters",
            channel,
            frames / count / 2,
            channel,
            channels);
    Parameters found =
        plan.job.model.isCalibrated(known)
            ? known
            : records.once(
                "choice-" + channel,
                known,
                () -> new CalibrationSample(plan, volumes, known).calibrate(run));
    return request.acrossTime ? series.calibrate(channel, plan, found, run) : found;
  }

  /** Restores every volume. Each estimates only what its channel's calibration leaves unknown. */
  private RunResult apply(List<Parameters> calibration, VolumeRestorer restorer) {
    noteWhatFramesShare();
    ZarrTiles tiles =
        workspace.tiles == null
            ? null
            : new ZarrTiles(workspace.tiles, records, input, stores, request.outputs);
    if (tiles != null) {
      forEachVolume(calibration, tiles::restoreShare);
      if (!tiles.isToBeGathered()) {
        return result;
      }
    }
    VolumeReports reports = new VolumeReports(input, request.model(0).fitsPsf(), result);
    forEachVolume(
        calibration,
        (channel, frame, plan, parameters, run) ->
            reports.add(
                channel,
                frame,
                tiles == null
                    ? restorer.restore(channel, frame, plan, parameters, run)
                    : tiles.gather(channel, frame, plan, parameters, run)));
    List<Parameters> ofFirstFrame = reports.finish();
    result.chosen = request.fixing(ofFirstFrame);
    result.calibration =
        describe(frames == 1 && !request.savesCalibration ? ofFirstFrame : calibration);
    result.optics =
        IntStream.range(0, channels).mapToObj(input.psfs::inWords).collect(Collectors.toList());
    result.typedScale = input.typedScale;
    result.saved =
        request.savesCalibration
            ? Calibration.fromJson(CalibrationJson.write(result.calibration))
            : null;
    result.psf =
        request.psf.isOutput
            ? input.psfs.image(channel -> planByChannel.get(channel).job.psf)
            : null;
    stores.handOver((output, planes) -> result.images.put(output, input.like(planes)));
    if (tiles != null) {
      tiles.handOver();
    }
    return result;
  }

  private void noteWhatFramesShare() {
    if (request.acrossTime) {
      result.findings.note(AcrossTime.NOTE);
    }
    if (request.sharesFrames && frames > 1) {
      boolean mayDiffer =
          !request.acrossTime && !request.savesCalibration && request.calibration == null;
      result.findings.note(
          "All frames of a channel share their parameters."
              + (mayDiffer ? " share=false frees them." : ""));
    }
  }

  private Restoration restoreVolume(
      int channel, int frame, Plan plan, Parameters parameters, Run run) {
    Map<Output, Sink> sinks = stores.sinks(request.outputs, channel, frame);
    return request.acrossTime
        ? series.restore(channel, frame, plan, parameters, sinks, run)
        : new TiledVolume(plan, input.volume(channel, frame)).restore(parameters, sinks, run);
  }

  /** Across time, one series is finished before the next, so that only one window is held. */
  private void forEachVolume(List<Parameters> calibration, VolumeWork work) {
    int total = channels * frames;
    for (int done = 0; done < total; done++) {
      int channel = request.acrossTime ? done / frames : done % channels;
      int frame = request.acrossTime ? series.volumeAt(done % frames) : done / channels;
      String place = input.place(channel, frame);
      Run run =
          runs.step(
              Monitor.Phase.APPLYING, ("Restoring " + place).trim(), channel, frame, done, total);
      Parameters parameters = calibration.get(channel);
      try {
        work.on(channel, frame, plan(channel, parameters), parameters, run);
      } catch (LimpidException e) {
        throw done == 0 ? e : new LimpidException("In " + place + ": " + e.getMessage(), e);
      }
    }
  }

  /** Returns a channel's tiles, under its corrected PSF. */
  private Plan plan(int channel, Parameters parameters) {
    return planByChannel.computeIfAbsent(
        channel,
        any -> {
          Correction correction = parameters.get(Parameter.PSF_CORRECTION, Correction.NONE);
          Volume psf = input.psfs(channel).corrected(channel, correction);
          if (psf == null && request.model(channel).needsPsf()) {
            result.findings.note(
                "These options need a PSF, so transmitted light got a single point.");
            psf = ChannelPsfs.point();
          }
          return records.plan(channel, memory.job(channel, psf, correction), request.tile);
        });
  }

  private ImageCalibration describe(List<Parameters> calibration) {
    List<String> psfs =
        IntStream.range(0, channels).mapToObj(input.psfs::identity).collect(Collectors.toList());
    return new ImageCalibration(
        request.command,
        request.options,
        request.psf.hasImage,
        input.voxelSize(),
        psfs,
        calibration);
  }

  @Override
  public void close() {
    series.close();
    stores.close();
  }

  private interface VolumeRestorer {
    Restoration restore(int channel, int frame, Plan plan, Parameters parameters, Run run);
  }

  private interface VolumeWork {
    void on(int channel, int frame, Plan plan, Parameters parameters, Run run);
  }
}
