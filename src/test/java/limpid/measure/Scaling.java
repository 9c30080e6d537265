package limpid.measure;

import java.util.Collections;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Sink;
import limpid.internal.model.Output;
import limpid.internal.tiling.Plan;
import limpid.internal.tiling.TiledJob;
import limpid.internal.tiling.TiledVolume;
import limpid.testing.Runs;

/** Prints how Restore's time grows with threads and voxels, and its heap against the estimate. */
public final class Scaling {
  /** A shared host's speed drifts, so the runs take turns, and each counts with its best time. */
  private static final int ROUNDS = 2;

  private final Table table = new Table("what | at most | measured");

  private Scaling() {}

  /** Takes no arguments. Run it on an idle machine. */
  public static void main(String[] arguments) {
    Scaling scaling = new Scaling();
    Workload small = new Workload(new Shape(256, 256, 32));
    seconds(small, 2);
    scaling.time("Two threads over one, at 256x256x32", 0.6, small, small, 1);
    scaling.time("Ten times its voxels", 11, new Workload(new Shape(640, 512, 64)), small, 2);
    scaling.heap("Heap over the estimate, that stack", small, null);
    scaling.heap("The same in four tiles", small, 128);
    scaling.heap("The same for a plane of 1024x1024", new Workload(Workload.PLANE), null);
    scaling.table.exit();
  }

  private void time(String what, double most, Workload work, Workload reference, int itsThreads) {
    double own = Double.POSITIVE_INFINITY;
    double other = Double.POSITIVE_INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
      own = Math.min(own, seconds(work, 2));
      other = Math.min(other, seconds(reference, itsThreads));
    }
    row(what, most, own / other);
  }

  private static double seconds(Workload work, int threads) {
    long start = System.nanoTime();
    Runs.run(Runs.RESTORE, work.counts, work.psf, Workload.options("threads=" + threads));
    return (System.nanoTime() - start) * 1e-9;
  }

  private void heap(String what, Workload work, Integer tile) {
    long[] estimate = new long[1];
    Sink nowhere = (part, x0, y0, z0) -> {};
    double peak =
        LiveHeap.peak(
            work.psf,
            psf -> {
              TiledJob job = Runs.job(Runs.RESTORE, work.counts.shape, psf, "", Long.MAX_VALUE);
              Plan plan = Plan.of(job, tile);
              estimate[0] = plan.bytesNeeded();
              new TiledVolume(plan, work.counts::crop)
                  .restore(
                      job.model.given(),
                      Collections.singletonMap(Output.IMAGE, nowhere),
                      Runs.SILENT);
            });
    row(what, 1, peak / estimate[0]);
  }

  private void row(String what, double most, double measured) {
    table.row(measured <= most, "%s | %s | %.2f", what, most, measured);
  }
}
