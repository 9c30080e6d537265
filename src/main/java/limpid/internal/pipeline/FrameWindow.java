package limpid.internal.pipeline;

import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import limpid.LimpidException;
import limpid.Options;
import limpid.Progress;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.model.Restoration;
import limpid.internal.option.Settings;
import limpid.internal.tiling.Plan;
import limpid.internal.tiling.Source;
import limpid.internal.tiling.Stages;
import limpid.internal.tiling.Tiles;
import limpid.internal.time.Box;
import limpid.internal.time.Detection;
import limpid.internal.time.Exposure;
import limpid.internal.time.Fused;
import limpid.internal.time.Fusion;
import limpid.internal.time.Strain;

/** The frames of one series near the current one, each restored alone when it is first needed. */
final class FrameWindow implements AutoCloseable {
  /** The frames that are kept: enough for three frames in a row and all their neighbours. */
  static final int SIZE = 2 * Fusion.MOST_REACH + 4;

  /** One frame with its own restoration. */
  static final class Single {
    Source recorded;
    Shelf restored;
    Shelf residuals;

    /** The figures and findings, without the image. */
    Restoration account;

    private Exposure exposure;

    private void close() {
      Stream.of(restored, residuals).filter(Objects::nonNull).forEach(Shelf::close);
    }
  }

  final Detection camera;
  final Workers workers;
  final List<Box> boxes;
  private final VolumeStep step;
  private final int frames;
  private final IntFunction<Source> recorded;
  private final Plan plan;
  private final TreeMap<Integer, Single> singles = new TreeMap<>();
  private double noisePower;

  /** How stiff the flow is taken to be; set before any frame is fused. */
  double stiffness;

  /** Takes the options with nothing left to estimate. */
  FrameWindow(
      VolumeStep step, int frames, IntFunction<Source> recorded, Volume psf, Options options) {
    this.step = step;
    this.frames = frames;
    this.recorded = recorded;
    plan = step.plan(psf, options.residuals(true));
    camera = new Detection(options);
    boxes = Box.covering(step.shape(), step.budget() / Fusion.BYTES_PER_VOXEL);
    int threads =
        new Settings(options).count("threads", Runtime.getRuntime().availableProcessors());
    workers = Workers.forShape(boxes.get(0).shape, threads);
  }

  /** Returns a frame, which stays open while only frames within the window's size are asked for. */
  Single single(int frame, Progress progress) {
    if (progress.isCancelled()) {
      throw new CancellationException();
    }
    if (singles.containsKey(frame)) {
      return singles.get(frame);
    }
    if (singles.size() == SIZE) {
      int first = singles.firstKey();
      int last = singles.lastKey();
      singles.remove(frame - first > last - frame ? first : last).close();
    }
    Single single = new Single();
    singles.put(frame, single);
    single.recorded = recorded.apply(frame);
    single.restored = step.newShelf();
    single.residuals = step.newShelf();
    try {
      Restoration alone =
          new Tiles(plan, single.recorded, single.restored, single.residuals)
              .restore(true, Stages.silent(progress));
      single.account = new Restoration(null, alone.chosen(), alone.history(), alone.converged());
      alone.figures().forEach(single.account.with(alone.findings())::figure);
    } catch (LimpidException e) {
      throw new LimpidException("Frame " + (frame + 1) + " alone: " + e.getMessage(), e);
    }
    return single;
  }

  /** Returns a frame's photons in a box, with NaN for those that Restore left out. */
  Volume photons(Single single, Box box) {
    return camera.toGoodPhotons(box.read(single.recorded), box.read(single.residuals));
  }

  /**
   * Fuses a box of a frame with its nearest frames, two for each step of the reach.
   *
   * @param errors gets the estimated error at each reach from 0 added; or null
   */
  Fused fuse(int frame, Box box, int reach, double[] errors, Progress progress) {
    Fusion fusion = new Fusion(exposure(frame, box, progress), noisePower(), stiffness, workers);
    int first = frame;
    int last = frame;
    for (int reached = 0; reached <= reach; reached++) {
      while (last - first < Math.min(2 * reached, frames - 1)) {
        boolean isLater = first == 0 || (last < frames - 1 && last - frame < frame - first);
        fusion.add(exposure(isLater ? ++last : --first, box, progress), isLater);
      }
      if (errors != null) {
        errors[reached] += fusion.estimatedError();
      }
    }
    return fusion.finish();
  }

  /** Adds what a frame shows of the specimen's deformation. */
  void measure(int frame, Strain strain, Progress progress) {
    int room = Math.min(frame, frames - 1 - frame);
    for (Box box : boxes) {
      strain.add(offset -> exposure(frame + offset, box, progress), room, workers);
    }
  }

  private double noisePower() {
    if (noisePower == 0) {
      Volume sample = boxes.get(boxes.size() / 2).read(recorded.apply(frames / 2));
      noisePower = Detection.noisePower(sample, workers);
    }
    return noisePower;
  }

  private Exposure exposure(int frame, Box box, Progress progress) {
    Single single = single(frame, progress);
    if (single.exposure != null) {
      return single.exposure;
    }
    Exposure exposure =
        new Exposure(photons(single, box), camera.toPhotons(box.read(single.restored)), workers);
    single.exposure = boxes.size() == 1 && !step.shelvesOnDisk() ? exposure : null;
    return exposure;
  }

  @Override
  public void close() {
    singles.values().forEach(Single::close);
    singles.clear();
  }
}
