package limpid.internal.pipeline;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import limpid.LimpidException;
import limpid.Options;
import limpid.Progress;
import limpid.internal.finding.Findings;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.image.Hypervolume;
import limpid.internal.image.PlaneStore;
import limpid.internal.model.Model;
import limpid.internal.model.Restoration;
import limpid.internal.option.Settings;
import limpid.internal.tiling.Choice;
import limpid.internal.tiling.Heap;
import limpid.internal.tiling.Plan;
import limpid.internal.tiling.SharedChoice;
import limpid.internal.tiling.Sink;
import limpid.internal.tiling.Source;
import limpid.internal.tiling.TiledJob;
import limpid.internal.tiling.Tiles;

/** Takes one volume from the source, through the model in tiles if need be, into the result. */
final class VolumeStep implements AutoCloseable {

  private final Hypervolume declared;
  private final Hypervolume source;
  private final Model model;
  private final Integer tile;
  private final Path destination;
  private final Map<Integer, Choice> choiceByChannel = new TreeMap<>();

  /** Null unless the result goes straight into OME-Zarr. */
  private final Ledger ledger;

  private PlaneStore restored;
  private PlaneStore residuals;
  private boolean divided;
  private boolean onDisk;
  private long budget;
  private int shelves;
  private boolean shelvesOnDisk;

  /**
   * Prepares a run.
   *
   * @param declared the image with its own axes, which the result gets
   * @param source the same planes, grouped into the volumes to restore
   * @param tile a tile's side, or null
   */
  VolumeStep(Hypervolume declared, Hypervolume source, Model model, Integer tile, Caller caller) {
    this.declared = declared;
    this.source = source;
    this.model = model;
    this.tile = tile;
    destination = caller.destination();
    ledger = caller.share() == null ? null : new Ledger(caller.share().folder);
  }

  /** Fixes all that the model would estimate, from those frames of a channel. */
  Options choose(
      int channel, List<Integer> frames, Volume psf, Options options, Progress progress) {
    // A lack of memory shows now, and not after the search.
    Plan plan = ledger == null ? plan(psf, options) : sharedPlan(channel, psf, options);
    List<Source> volumes = new ArrayList<>();
    frames.forEach(frame -> volumes.add(volume(channel, frame)));
    Supplier<Choice> choosing = () -> SharedChoice.choose(plan, volumes, progress);
    Choice choice =
        ledger == null ? choosing.get() : ledger.choice("choice-" + channel, options, choosing);
    choiceByChannel.put(channel, choice);
    return choice.options();
  }

  /** The same from one volume that is not the source's. What the model finds is not kept. */
  Options choose(Source volume, Volume psf, Options options, Progress progress) {
    return SharedChoice.choose(plan(psf, options), Collections.singletonList(volume), progress)
        .options();
  }

  /** Plans for so many volumes beside the model's own. Call it before any other method. */
  void reserveShelves(int count) {
    shelves = count;
  }

  Shelf newShelf() {
    return new Shelf(source.shape(), shelvesOnDisk, destination);
  }

  boolean shelvesOnDisk() {
    return shelvesOnDisk;
  }

  Shape shape() {
    return source.shape();
  }

  /** Returns the bytes that work on one volume may take. */
  long budget() {
    return budget;
  }

  Plan plan(Volume psf, Options options) {
    return Plan.of(job(psf, options), tile);
  }

  /** Returns the tiles of a channel, as the first process of a result has planned them. */
  Plan sharedPlan(int channel, Volume psf, Options options) {
    int[] counts = ledger.counts("tiles-" + channel, () -> plan(psf, options).counts());
    return Plan.repeat(job(psf, options), tile, counts);
  }

  boolean hasChoice(int channel) {
    return choiceByChannel.containsKey(channel);
  }

  /** Passes on what the model found while it chose. */
  void tellOfChoice(Findings all) {
    choiceByChannel.values().forEach(choice -> all.addAll(choice.findings(), ""));
  }

  /** Restores and stores one volume. The caller reads the figures and warnings, not the image. */
  Restoration restore(int channel, int frame, Volume psf, Options options, Progress progress) {
    Plan plan = plan(psf, options);
    Tiles tiles =
        new Tiles(plan, volume(channel, frame), result(channel, frame), residuals(channel, frame));
    return warned(channel, tiles.restore(hasChoice(channel), progress));
  }

  /** Adds the warnings of the channel's choice. */
  Restoration warned(int channel, Restoration restoration) {
    Choice choice = choiceByChannel.get(channel);
    return choice == null ? restoration : choice.warn(restoration);
  }

  /** Returns where a restored volume goes. */
  Sink result(int channel, int frame) {
    // Taking the room now lets a lack of it show before the computation.
    restored = restored == null ? newStore() : restored;
    return sink(() -> restored, channel, frame);
  }

  Sink residuals(int channel, int frame) {
    return sink(this::residualStore, channel, frame);
  }

  private PlaneStore newStore() {
    return onDisk
        ? PlaneStore.onDisk(declared.shape(), declared.channels(), declared.frames(), destination)
        : PlaneStore.inMemory(declared.shape(), declared.channels(), declared.frames());
  }

  private PlaneStore residualStore() {
    residuals = residuals == null ? newStore() : residuals;
    return residuals;
  }

  private Sink sink(Supplier<PlaneStore> store, int channel, int frame) {
    return (part, x0, y0, z0) -> {
      for (int z = 0; z < part.shape.nz; z++) {
        store.get().add(source.plane(channel, frame, z0 + z), x0, y0, part, z);
      }
    };
  }

  Source volume(int channel, int frame) {
    return (x0, y0, z0, size) -> source.read(channel, frame, x0, y0, z0, size);
  }

  private TiledJob job(Volume psf, Options options) {
    if (!divided) {
      divideMemory(psf, options);
    }
    return new TiledJob(model, source.shape(), psf, options, budget);
  }

  /** Decides once, so that all volumes get the same tiles. */
  private void divideMemory(Volume psf, Options options) {
    divided = true;
    if (ledger != null) {
      onDisk = true;
      budget = Lane.available(TiledJob.bytesNeeded(model, source.shape(), psf, options));
      return;
    }
    if ((long) source.shape().nx * source.shape().ny > Integer.MAX_VALUE - 8) {
      throw new LimpidException(
          "Planes of 2^31 pixels or more can be restored only into OME-Zarr, and not across time."
              + " End the result's name with .zarr.");
    }
    int results = new Settings(options).flag("residuals", false) ? 2 : 1;
    long stored =
        source.shape().voxels() * results * Float.BYTES * source.channels() * source.frames();
    long work = TiledJob.bytesNeeded(model, source.shape(), psf, options);
    long shelved = source.shape().voxels() * Float.BYTES * shelves;
    long wanted = stored + work;
    long available = Lane.available(wanted + shelved);
    shelvesOnDisk = shelved > Math.max(available / 4, available - work - available / 4);
    available -= shelvesOnDisk ? 0 : shelved;
    // A result that is only written to a file gains little from memory; one that is shown does.
    onDisk = wanted > available && stored > available / (destination == null ? 2 : 16);
    long plane = (long) Float.BYTES * source.shape().nx * source.shape().ny;
    long taken = stored / plane * Heap.footprint(plane);
    onDisk |= taken + work > available && taken > available / 2;
    budget = onDisk ? available : available - stored;
  }

  /** Hands over the result, once every volume is restored. */
  PlaneStore takeResult() {
    PlaneStore taken = restored;
    restored = null;
    return taken;
  }

  /** Hands over the normalised residuals; null if the model gave none. */
  PlaneStore takeResiduals() {
    PlaneStore taken = residuals;
    residuals = null;
    return taken;
  }

  /** Frees what was not handed over. */
  @Override
  public void close() {
    Stream.of(restored, residuals).filter(Objects::nonNull).forEach(PlaneStore::close);
  }
}
