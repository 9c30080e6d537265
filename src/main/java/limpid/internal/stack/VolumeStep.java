package limpid.internal.stack;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import limpid.Options;
import limpid.Progress;
import limpid.internal.grid.Volume;
import limpid.internal.model.Model;
import limpid.internal.model.Restoration;
import limpid.internal.option.Settings;
import limpid.internal.tiling.Choice;
import limpid.internal.tiling.Heap;
import limpid.internal.tiling.Job;
import limpid.internal.tiling.Plan;
import limpid.internal.tiling.Sample;
import limpid.internal.tiling.Source;
import limpid.internal.tiling.Tiles;

/** Takes one volume from the source, through the model in tiles if need be, into the result. */
final class VolumeStep implements AutoCloseable {
  private static final String VIRTUAL_RESULT =
      "The result does not fit in memory. It is a virtual stack on a temporary file, which goes"
          + " when ImageJ quits: save it with File > Save As > Tiff.";

  private final Hyperstack source;
  private final Model model;
  private final Integer tile;
  private final Path destination;
  private final Map<Integer, Choice> choiceByChannel = new TreeMap<>();
  private ResultStore restored;
  private ResultStore residuals;
  private boolean onDisk;
  private long budget;

  /** {@code tile} is a tile's side, and {@code destination} the output file; each may be null. */
  VolumeStep(Hyperstack source, Model model, Integer tile, Path destination) {
    this.source = source;
    this.model = model;
    this.tile = tile;
    this.destination = destination;
  }

  /** Fixes all that the model would estimate, from those frames of a channel. */
  Options choose(
      int channel, List<Integer> frames, Volume psf, Options options, Progress progress) {
    Job job = job(psf, options);
    // A lack of memory shows now, and not after the search.
    Plan.of(job, tile);
    List<Source> volumes = new ArrayList<>();
    frames.forEach(frame -> volumes.add(volume(channel, frame)));
    Choice choice = Sample.choose(job, volumes, progress);
    choiceByChannel.put(channel, choice);
    return choice.options();
  }

  /** Returns what the model warned of while it chose. */
  List<String> warningsOfChoice() {
    List<String> warnings = new ArrayList<>();
    choiceByChannel.values().forEach(choice -> warnings.addAll(choice.warnings()));
    return warnings;
  }

  /** Restores and stores one volume. The caller reads the figures and warnings, not the image. */
  Restoration restore(int channel, int frame, Volume psf, Options options, Progress progress) {
    Plan plan = Plan.of(job(psf, options), tile);
    Tiles tiles =
        new Tiles(
            plan,
            volume(channel, frame),
            restored.reserve().sink(channel, frame),
            residuals.sink(channel, frame));
    Choice choice = choiceByChannel.get(channel);
    Restoration restoration = tiles.restore(choice != null, progress);
    if (choice != null) {
      choice.warn(restoration);
    }
    return onDisk && destination == null
        ? restoration.warn(Collections.singletonList(VIRTUAL_RESULT))
        : restoration;
  }

  private Source volume(int channel, int frame) {
    return (x0, y0, z0, size) -> source.read(channel, frame, x0, y0, z0, size);
  }

  private Job job(Volume psf, Options options) {
    if (restored == null) {
      divideMemory(psf, options);
    }
    return new Job(model, source.shape(), psf, options, budget);
  }

  /** Decides once, so that all volumes get the same tiles. */
  private void divideMemory(Volume psf, Options options) {
    int results = new Settings(options).flag("residuals", false) ? 2 : 1;
    long stored = results * ResultStore.bytes(source);
    long wanted = stored + Job.bytesNeeded(model, source.shape(), psf, options);
    long available = Heap.available(wanted);
    // A result that is only written to a file gains little from memory; one that is shown does.
    onDisk = wanted > available && stored > available / (destination == null ? 2 : 16);
    budget = onDisk ? available : available - stored;
    restored = new ResultStore(source, onDisk, destination);
    residuals = new ResultStore(source, onDisk, destination);
  }

  /** Returns the result, once every volume is restored. */
  ImagePlus result() {
    return restored.take("restored");
  }

  /** Returns the normalised residuals, or null if the model gave none. */
  ImagePlus residuals() {
    return residuals.take("residuals");
  }

  /** Frees what a run holds, but for a result that was handed out. */
  @Override
  public void close() {
    if (restored != null) {
      restored.close();
      residuals.close();
    }
  }
}
