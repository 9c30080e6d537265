package limpid.internal.tiling;

import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.concurrent.CancellationException;
import limpid.LimpidException;
import limpid.Options;
import limpid.Progress;
import limpid.internal.finding.Finding;
import limpid.internal.grid.Volume;
import limpid.internal.model.Restoration;

/** Restores one volume as its plan says, holding one tile in memory at a time. */
public final class Tiles {
  private final Plan plan;
  private final TiledJob job;
  private final Source source;
  private final Sink result;
  private final Sink residuals;

  /** Prepares a run; {@code residuals} gets data only if the model returns any. */
  public Tiles(Plan plan, Source source, Sink result, Sink residuals) {
    this.plan = plan;
    this.source = source;
    this.result = result;
    this.residuals = residuals;
    job = plan.job;
  }

  /**
   * Restores the volume into the sinks. Of what is returned, read only the figures and warnings.
   *
   * @param chosen whether the job's options leave nothing to be estimated
   */
  public Restoration restore(boolean chosen, Progress progress) {
    if (plan.tiles() == 1) {
      Volume whole = source.read(0, 0, 0, job.shape);
      Restoration restoration = job.model.restore(whole, job.psf, job.options, progress);
      store(new Tile(plan, 0), restoration);
      return restoration;
    }
    Stages stages = new Stages(progress, plan.tiles() + (chosen ? 0 : 1));
    Choice choice =
        chosen ? null : SharedChoice.choose(job, Collections.singletonList(source), stages.next());
    Options options = chosen ? job.options : choice.options();
    TileAccount account = new TileAccount(plan);
    for (long number = 0; number < plan.tiles(); number++) {
      if (progress.isCancelled()) {
        throw new CancellationException();
      }
      restoreTile(new Tile(plan, number), options, stages.next(), account);
    }
    return chosen ? account.merged(options) : choice.warn(account.merged(options));
  }

  private void restoreTile(Tile tile, Options options, Progress progress, TileAccount account) {
    Volume input = tile.read(source);
    DoubleSummaryStatistics statistics = input.statistics();
    if (statistics.getMax() <= statistics.getMin()) {
      // Such as the empty corner of a mosaic.
      account.add(
          tile,
          statistics.getCount() == 0
              ? Finding.warning("No pixel is a number, so the result is 0 there.")
              : statistics.getMax() == 0
                  ? Finding.note("The image is zero, and stays so.")
                  : Finding.warning("The image is constant, and comes back as it is."));
      tile.blend(input.fill((float) statistics.getAverage()), result);
      return;
    }
    Restoration restoration;
    try {
      restoration =
          job.model.restore(
              input, job.psf, TiledJob.padded(options, tile.paddingVoxels()), progress);
    } catch (LimpidException e) {
      throw new LimpidException("In the tile at " + tile.place() + ": " + e.getMessage(), e);
    }
    store(tile, restoration);
    account.add(tile, restoration);
  }

  private void store(Tile tile, Restoration restoration) {
    tile.blend(restoration.image(), result);
    if (restoration.residuals() != null) {
      tile.blend(restoration.residuals(), residuals);
    }
  }
}
