package limpid.internal.pipeline;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import limpid.LimpidException;
import limpid.Options;
import limpid.Planes;
import limpid.Progress;
import limpid.internal.grid.Volume;
import limpid.internal.image.Hypervolume;
import limpid.internal.model.Restoration;
import limpid.internal.option.Settings;
import limpid.internal.tiling.Sink;
import limpid.internal.tiling.Source;
import limpid.internal.time.Box;
import limpid.internal.time.Fusion;
import limpid.internal.time.Strain;

/**
 * Restores a time series with the help of neighbouring frames. Each frame goes through the model
 * twice: alone, and as a mean with its neighbours. See docs/time-series.md.
 */
final class AcrossTime implements AutoCloseable {
  static final String KEY = "across_time";

  /** The volumes that are held at once: for each frame, two shelves and its exposure. */
  static final int VOLUMES = FrameWindow.SIZE * 7 / 2 + FusedFrame.SHELVES;

  static final String NOTE =
      "Neighbouring frames helped each other, so their noise is no longer independent. Do not use"
          + " the result for fluctuation analysis, such as FCS, N&B or SOFI.";

  /** What is chosen here travels among the chosen options, under keys that begin like this. */
  private static final String PREFIX = KEY + "_";

  private static final String REACH = PREFIX + "reach";
  private static final String STIFFNESS = PREFIX + "stiffness";
  private static final String FRAMES = PREFIX + "frames";

  /** The model's options that are chosen again for the mean of the frames. */
  private static final List<String> OF_MEAN = Arrays.asList("lambda", "blend", "points");

  private static final int SAMPLE_FRAMES = 3;

  private final VolumeStep step;
  private final int frames;

  /** How many volumes of the source make one time point: its slices, under a 2D PSF. */
  private final int stride;

  private FrameWindow window;
  private int windowChannel;
  private int windowSlice;

  AcrossTime(VolumeStep step, int frames, int stride) {
    this.step = step;
    this.frames = frames;
    this.stride = stride;
  }

  static boolean isKey(String key) {
    return key.equals(KEY) || key.startsWith(PREFIX);
  }

  /** Refuses the options that contradict it. */
  static void refuseConflicts(Settings settings) {
    if (!settings.flag("share", true)) {
      throw new LimpidException(
          "The option 'across_time' needs frames that share their parameters. Leave out 'share'.");
    }
    if (settings.choice("planes", Planes.Z) == Planes.UNRELATED) {
      throw new LimpidException(
          "The option 'across_time' needs frames in time, and 'planes' says that they are"
              + " unrelated. Set 'planes' to time, or leave out 'across_time'.");
    }
  }

  /** Refuses an image that is no time series. */
  static void requireFrames(Hypervolume image) {
    if (image.frames() < 2) {
      throw new LimpidException(
          "The option 'across_time' needs a time series, and the image has one frame. If its"
              + " planes are frames, set 'planes' to time, or declare them in Image > Properties"
              + " or with a T in the option 'axes'.");
    }
  }

  /**
   * Returns a channel's options with the strength in time, and the model's parameters for the mean.
   *
   * @param given the model's options as the user gave them
   * @param alone the same with all fixed for a frame alone
   * @param carried what an earlier run chose here, if any
   */
  Options choose(
      int channel, Volume psf, Options given, Options alone, Options carried, Progress progress) {
    if (carried.asMap().containsKey(REACH)) {
      return joined(alone, carried);
    }
    if (!alone.asMap().containsKey("lambda") || !alone.asMap().containsKey("gain")) {
      // The sample was flat or dark, and says nothing of the noise.
      return alone.with(REACH, 0).with(FRAMES, 1);
    }
    open(channel, stride / 2, psf, alone);
    Strain strain = new Strain();
    sampleFrames().forEach(frame -> window.measure(frame, strain, progress));
    window.stiffness = strain.stiffness();
    int reach = leastErrorReach(progress);
    if (reach == 0) {
      return alone.with(REACH, 0).with(FRAMES, 1);
    }
    double worth;
    try (FusedFrame sample = new FusedFrame(step, window, frames / 2)) {
      sample.fuse(reach, 1, progress);
      worth = sample.worth();
    }
    Options open = window.camera.ofMean(worth).with("sharpness", given.asMap().get("sharpness"));
    for (String key : OF_MEAN) {
      open = open.with(key, given.asMap().get(key));
    }
    try (FusedFrame sample = new FusedFrame(step, window, frames / 2)) {
      Source mean = sample.fuse(reach, worth, progress);
      Options ofMean = sample.worth() > 1 ? step.choose(mean, psf, open, progress) : alone;
      Options chosen =
          alone.with(REACH, reach).with(FRAMES, worth).with(STIFFNESS, window.stiffness);
      for (String key : OF_MEAN) {
        chosen =
            chosen.with(PREFIX + key, ofMean.asMap().getOrDefault(key, alone.asMap().get(key)));
      }

      return chosen;
    }
  }

  private static Options joined(Options alone, Options carried) {
    Options all = alone;
    for (Map.Entry<String, Object> option : carried.asMap().entrySet()) {
      all = all.with(option.getKey(), option.getValue());
    }
    return all;
  }

  /** They are in a row, so that the same frames serve as their neighbours. */
  private IntStream sampleFrames() {
    int first = frames / 2 - SAMPLE_FRAMES / 2;
    return IntStream.range(first, Math.min(frames, first + SAMPLE_FRAMES));
  }

  private int leastErrorReach(Progress progress) {
    int most = Math.min(Fusion.MOST_REACH, frames / 2);
    double[] errors = new double[most + 1];
    for (int frame : sampleFrames().toArray()) {
      for (Box box : window.boxes) {
        window.fuse(frame, box, most, errors, progress);
      }
    }
    int best = 0;
    for (int reach = 1; reach <= most; reach++) {
      best = errors[reach] < errors[best] ? reach : best;
    }
    return best;
  }

  /** Restores and stores one volume, with options from {@link #choose}. */
  Restoration restore(int channel, int volume, Volume psf, Options chosen, Progress progress) {
    Options alone = Keys.select(chosen, key -> !isKey(key));
    Settings settings = new Settings(chosen);
    int reach =
        (int)
            settings
                .checked(REACH, n -> n >= 0 && n <= Fusion.MOST_REACH, "as an earlier run chose it")
                .orElse(0);
    double worth = settings.positive(FRAMES).orElse(1);
    if (reach == 0) {
      Restoration single = step.restore(channel, volume, psf, alone, progress);
      return account(single, null, chosen, 1);
    }
    open(channel, volume % stride, psf, alone);
    window.stiffness = settings.positive(STIFFNESS).orElse(1);
    Options ofMean = window.camera.ofMean(worth);
    for (String key : OF_MEAN) {
      ofMean = ofMean.with(key, chosen.asMap().get(PREFIX + key));
    }
    Sink result = step.result(channel, volume);
    try (FusedFrame frame = new FusedFrame(step, window, volume / stride)) {
      frame.fuse(reach, worth, progress);
      Restoration mean = frame.restore(step.plan(psf, ofMean), progress);
      frame.merge(result);
      if (settings.flag("residuals", false)) {
        frame.mergeResiduals(step.residuals(channel, volume));
      }
      Restoration single = window.single(volume / stride, progress).account;
      return step.warned(channel, account(single, mean, chosen, frame.worth()));
    }
  }

  /** The figures and findings are those of the frame alone, which has the user's own data. */
  private static Restoration account(
      Restoration single, Restoration mean, Options chosen, double worth) {
    Restoration last = mean == null ? single : mean;
    Restoration both =
        new Restoration(null, chosen, last.history(), single.converged() && last.converged());
    single.figures().forEach(both.with(single.findings())::figure);
    both.figure(REACH, new Settings(chosen).number(REACH).orElse(0)).figure(FRAMES, worth);
    if (mean != null) {
      both.figure(PREFIX + "lambda", mean.figures().getOrDefault("lambda", Double.NaN));
      both.figure("seconds", single.figures().get("seconds") + mean.figures().get("seconds"));
      if (single.converged() && !mean.converged()) {
        both.findings()
            .warn(
                "The solver did not converge on the mean of the frames. The result may be"
                    + " unfinished; raise 'iterations'.");
      }
    }
    if (worth < 2) {
      both.findings()
          .note(
              "Little of the neighbouring frames matched, so the result is near the frame's own.");
    }
    return both;
  }

  private void open(int channel, int slice, Volume psf, Options alone) {
    if (window == null || channel != windowChannel || slice != windowSlice) {
      close();
      window =
          new FrameWindow(
              step, frames, frame -> step.volume(channel, frame * stride + slice), psf, alone);
      windowChannel = channel;
      windowSlice = slice;
    }
  }

  /**
   * Returns the source's volume, of one channel, at a place in the order that keeps series whole.
   */
  int volumeAt(int position) {
    return position % frames * stride + position / frames;
  }

  @Override
  public void close() {
    if (window != null) {
      window.close();
      window = null;
    }
  }
}
