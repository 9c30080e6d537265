package limpid.internal.pipeline;

import java.util.List;
import java.util.function.LongSupplier;
import limpid.Options;
import limpid.internal.image.Hypervolume;
import limpid.internal.model.Model;
import limpid.internal.tiling.TiledJob;
import limpid.internal.time.Fusion;

/** The heap with which a run needs neither tiles nor the disk. */
final class Demand {
  /** The input, the result and the residuals. */
  private static final int COPIES = 3;

  /** The test of a PSF holds several solvers. */
  private static final int SOLVERS_OF_TEST = 3;

  private Demand() {}

  /** Puts the estimate off, since most runs have no use for it. */
  static LongSupplier of(
      Model model,
      Hypervolume source,
      ChannelPsfs psfs,
      List<Options> perChannel,
      boolean acrossTime) {
    return () -> bytes(model, source, psfs, perChannel, acrossTime);
  }

  private static long bytes(
      Model model,
      Hypervolume source,
      ChannelPsfs psfs,
      List<Options> perChannel,
      boolean acrossTime) {
    double work = 0;
    for (int c = 0; c < source.channels(); c++) {
      long solver = TiledJob.bytesNeeded(model, source.shape(), psfs.volume(c), perChannel.get(c));
      boolean tested = model.fitsPsf() && psfs.volume(c) != null;
      work = Math.max(work, (tested ? SOLVERS_OF_TEST : 1.0) * solver);
    }
    double perVoxel = (double) COPIES * Float.BYTES * source.channels() * source.frames();
    if (acrossTime) {
      perVoxel += AcrossTime.VOLUMES * Float.BYTES + Fusion.BYTES_PER_VOXEL;
    }
    return (long) (work + perVoxel * source.shape().voxels());
  }
}
