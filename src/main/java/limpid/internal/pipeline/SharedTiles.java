package limpid.internal.pipeline;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.LongStream;
import java.util.zip.CRC32;
import limpid.Options;
import limpid.Progress;
import limpid.internal.finding.Findings;
import limpid.internal.grid.Volume;
import limpid.internal.image.Hypervolume;
import limpid.internal.model.Restoration;
import limpid.internal.option.Settings;
import limpid.internal.tiling.Choice;
import limpid.internal.tiling.Plan;
import limpid.internal.tiling.SharedChoice;
import limpid.internal.tiling.Source;
import limpid.internal.tiling.Stages;
import limpid.internal.tiling.Tile;
import limpid.internal.tiling.TileAccount;
import limpid.internal.zarr.Pyramid;

/**
 * Restores this process's share of an image's tiles into a result in OME-Zarr. Every tile is stored
 * when it is finished, so processes may come and go in any order.
 */
final class SharedTiles {
  private final TileShare share;
  private final Ledger ledger;
  private final VolumeStep step;
  private final Hypervolume declared;
  private final Hypervolume source;
  private final Pyramid result;
  private final Pyramid residuals;
  private final Map<Integer, Plan> planByChannel = new HashMap<>();

  /** For each volume, by frame and then channel, the number of its first tile. */
  private final List<Long> firstTiles = new ArrayList<>();

  SharedTiles(TileShare share, VolumeStep step, Hypervolume declared, Hypervolume source) {
    this.share = share;
    this.step = step;
    this.declared = declared;
    this.source = source;
    ledger = new Ledger(share.folder);
    result =
        new Pyramid(
            share.folder, share.axes, declared, ChunkedVolume.keepsVolumes(declared, source));
    residuals = result.scratch("residuals");
  }

  /** Does this process's part of the next volume, by frame and then channel. */
  void work(int channel, int frame, Volume psf, Options options, Progress progress) {
    Plan plan = planByChannel.computeIfAbsent(channel, c -> step.sharedPlan(c, psf, options));
    long first = share.tiles;
    firstTiles.add(first);
    share.tiles += plan.tiles();
    if (share.duty == Duty.PLAN && frame == 0) {
      choice(channel, frame, options, progress);
    }
    if (share.duty == Duty.PLAN || share.duty == Duty.GATHER) {
      return;
    }
    long[] own =
        LongStream.range(0, plan.tiles()).filter(n -> share.owns.test(first + n)).toArray();
    if (own.length == 0) {
      return;
    }
    Stages stages = new Stages(progress, own.length + (choosesAlone(channel) ? 1 : 0));
    Choice choice =
        choice(channel, frame, options, choosesAlone(channel) ? stages.next() : progress);
    for (long number : own) {
      if (progress.isCancelled()) {
        throw new CancellationException();
      }
      restore(channel, frame, number, choice.options(), stages.next());
    }
  }

  private boolean choosesAlone(int channel) {
    return SharedChoice.precedesTiles(planByChannel.get(channel), step.hasChoice(channel));
  }

  /** Returns what a volume's tiles share. */
  private Choice choice(int channel, int frame, Options options, Progress progress) {
    if (!choosesAlone(channel)) {
      return new Choice(options, new Findings());
    }
    Source volume = step.volume(channel, frame);
    return ledger.choice(
        "choice-" + channel + "-" + frame,
        options,
        () ->
            SharedChoice.forTiles(
                planByChannel.get(channel), volume, step.hasChoice(channel), progress));
  }

  private void restore(int channel, int frame, long number, Options options, Progress progress) {
    Plan plan = planByChannel.get(channel);
    long inImage = firstTile(channel, frame) + number;
    Tile tile = plan.tile(number);
    Volume input = tile.read(step.volume(channel, frame));
    long inputSum = checksum(input);
    if (ledger.isFinished(inImage)) {
      if (ledger.inputSum(inImage) != inputSum) {
        throw share.folder.spoiled("the input has changed since it was begun");
      }
      share.resumed++;
      return;
    }
    plan.requireMemory();
    Restoration restoration = tile.restore(input, options, progress);
    chunked(result, channel, frame).add(number, restoration.image());
    if (wantsResiduals(options)) {
      Volume found = restoration.residuals();
      chunked(residuals, channel, frame).add(number, found == null ? input.fill(0) : found);
    }
    ledger.finish(inImage, restoration, inputSum);
    share.restored++;
  }

  private static long checksum(Volume volume) {
    CRC32 sum = new CRC32();
    volume.feed(sum::update);
    return sum.getValue();
  }

  private static boolean wantsResiduals(Options options) {
    return new Settings(options).flag("residuals", false);
  }

  private long firstTile(int channel, int frame) {
    return firstTiles.get(frame * source.channels() + channel);
  }

  private ChunkedVolume chunked(Pyramid pyramid, int channel, int frame) {
    return new ChunkedVolume(pyramid, declared, planByChannel.get(channel), source, channel, frame);
  }

  /** Tells, after the work on all volumes, whether it is for this process to gather them. */
  boolean isToBeGathered() {
    share.finished = ledger.countFinished();
    return share.finished == share.tiles && (share.duty == Duty.ALL || share.duty == Duty.GATHER);
  }

  /** Returns the figures and warnings of a volume whose tiles are all finished. */
  Restoration gather(int channel, int frame, Options options, Progress progress) {
    Plan plan = planByChannel.get(channel);
    chunked(result, channel, frame).complete();
    if (wantsResiduals(options)) {
      chunked(residuals, channel, frame).complete();
      chunked(residuals, channel, frame).copyTo(step.residuals(channel, frame));
    }
    long first = firstTile(channel, frame);
    if (plan.tiles() == 1) {
      return step.warned(channel, ledger.account(first));
    }
    TileAccount account = new TileAccount(plan);
    for (long number = 0; number < plan.tiles(); number++) {
      account.add(plan.tile(number), ledger.account(first + number));
    }
    Choice choice = choice(channel, frame, options, progress);
    return step.warned(channel, choice.warn(account.merged(choice.options())));
  }

  /** Hands over the result, once every volume is gathered. */
  void handOver() {
    share.whole = result;
  }
}
