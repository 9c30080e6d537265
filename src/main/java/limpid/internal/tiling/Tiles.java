package limpid.internal.tiling;

import java.util.concurrent.CancellationException;
import limpid.Options;
import limpid.Progress;
import limpid.internal.finding.Findings;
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
      return restore(plan.tile(0), job.options, progress);
    }
    boolean waits = SharedChoice.precedesTiles(plan, chosen);
    Stages stages = new Stages(progress, plan.tiles() + (waits ? 1 : 0));
    Choice choice =
        waits
            ? SharedChoice.forTiles(plan, source, chosen, stages.next())
            : new Choice(job.options, new Findings());
    Options options = choice.options();
    TileAccount account = new TileAccount(plan);
    for (long number = 0; number < plan.tiles(); number++) {
      if (progress.isCancelled()) {
        throw new CancellationException();
      }
      Tile tile = plan.tile(number);
      account.add(tile, restore(tile, options, stages.next()));
    }
    return choice.warn(account.merged(options));
  }

  private Restoration restore(Tile tile, Options options, Progress progress) {
    Restoration restoration = tile.restore(tile.read(source), options, progress);
    tile.blend(restoration.image(), result);
    if (restoration.residuals() != null) {
      tile.blend(restoration.residuals(), residuals);
    }
    return restoration;
  }
}
