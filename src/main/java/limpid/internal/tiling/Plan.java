package limpid.internal.tiling;

import java.util.ArrayList;
import java.util.List;
import limpid.Boundary;
import limpid.LimpidException;
import limpid.internal.grid.Shape;

/** How a volume is cut into tiles: the way that fits the memory with the least work. */
public final class Plan {
  /** Counts of tiles along an axis are tried in steps of this ratio. */
  private static final double STEP = 1.1;

  final TiledJob job;
  final Split[] splits;

  private Plan(TiledJob job, Split... splits) {
    this.job = job;
    this.splits = splits;
  }

  /**
   * Plans a job, or says how much memory the smallest tile needs.
   *
   * @param side the most voxels between seams in x and y, or null for as many as the memory holds
   */
  public static Plan of(TiledJob job, Integer side) {
    List<Split> alongX = candidates(job, 0, side);
    List<Split> alongY = candidates(job, 1, side);
    List<Split> alongZ = candidates(job, 2, null);
    Plan fewest = new Plan(job, alongX.get(0), alongY.get(0), alongZ.get(0));
    if (fewest.bytesNeeded() <= job.budget) {
      return fewest;
    }
    Plan best = null;
    long least = Long.MAX_VALUE;
    for (Split x : alongX) {
      for (Split y : alongY) {
        for (Split z : alongZ) {
          Plan plan = new Plan(job, x, y, z);
          long bytes = plan.bytesNeeded();
          least = Math.min(least, bytes);
          if (bytes <= job.budget) {
            best = best == null || plan.work() < best.work() ? plan : best;
            break;
          }
        }
      }
    }
    if (best == null) {
      String tile = side == null ? "Even the smallest tile" : "A tile of side " + side;
      throw new LimpidException(
          Heap.shortage(tile, least, job.budget)
              + (side == null ? "" : " Or leave out the option 'tile'."));
    }
    return best;
  }

  /** Returns the ways to cut an axis, fewest tiles first, down to seams one margin apart. */
  private static List<Split> candidates(TiledJob job, int axis, Integer side) {
    int length = job.shape.size(axis);
    int margin = Overlaps.margin(job, axis);
    boolean periodic = job.boundary == Boundary.PERIODIC;
    int count = side == null ? 1 : (length - 1) / side + 1;
    int most = side == null ? Math.max(1, length / margin) : count;
    List<Split> splits = new ArrayList<>();
    for (; count <= most; count = Math.max(count + 1, (int) (count * STEP))) {
      splits.add(new Split(length, count, margin, periodic));
    }
    return splits;
  }

  /** Returns the number of tiles; 1 where the volume is restored in one piece. */
  public long tiles() {
    return (long) splits[0].count * splits[1].count * splits[2].count;
  }

  /** Returns the bytes that one tile takes. */
  public long bytesNeeded() {
    return job.bytesNeeded(
        Shape.of(axis -> splits[axis].size + (splits[axis].count > 1 ? 2 * job.padding(axis) : 0)));
  }

  /** Time follows the padded voxels, as memory does. */
  private double work() {
    return (double) tiles() * bytesNeeded();
  }
}
