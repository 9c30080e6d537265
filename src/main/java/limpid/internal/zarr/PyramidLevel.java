package limpid.internal.zarr;

import java.util.ArrayList;
import java.util.List;
import limpid.internal.grid.Region;
import limpid.internal.grid.Shape;

/** One level of a result's pyramid: its size, its chunks, and how much coarser it is. Immutable. */
final class PyramidLevel {
  private static final Shape PLANE_CHUNK = new Shape(512, 512, 1);
  private static final Shape STACK_CHUNK = new Shape(128, 128, 32);

  /** A volume of more voxels gets larger chunks, since file systems are slow with millions. */
  private static final long HUGE = 1L << 34;

  private static final int SMALLEST_SIDE = 128;

  final int number;
  final Shape shape;
  final Shape chunk;

  /** The voxels of level 0 that one of this level stands for. */
  final Shape step;

  private PyramidLevel(int number, Shape full, Shape step, Shape chunk) {
    this.number = number;
    this.step = step;
    shape = Shape.of(axis -> (full.size(axis) - 1) / step.size(axis) + 1);
    this.chunk = Shape.of(axis -> Math.min(chunk.size(axis), shape.size(axis)));
  }

  /**
   * Halves x and y down to a thumbnail, and z from where its voxels are no longer the longest.
   *
   * @param depthOfVoxel z over x; NaN where the planes are not one volume
   */
  static List<PyramidLevel> all(Shape full, double depthOfVoxel) {
    boolean flat = full.nz == 1 || Double.isNaN(depthOfVoxel);
    Shape usual = flat ? PLANE_CHUNK : STACK_CHUNK;
    int times = full.voxels() > HUGE ? 2 : 1;
    Shape chunk = Shape.of(axis -> flat && axis == 2 ? 1 : times * usual.size(axis));
    List<PyramidLevel> levels = new ArrayList<>();
    PyramidLevel last = new PyramidLevel(0, full, new Shape(1, 1, 1), chunk);
    levels.add(last);
    while (last.number == 0 || Math.max(last.shape.nx, last.shape.ny) > SMALLEST_SIDE) {
      int across = 2 * last.step.nx;
      boolean deeper = !flat && last.shape.nz > 1 && 1.5 * depthOfVoxel * last.step.nz <= across;
      Shape step = new Shape(across, across, deeper ? 2 * last.step.nz : last.step.nz);
      last = new PyramidLevel(levels.size(), full, step, chunk);
      levels.add(last);
    }
    return levels;
  }

  Region whole() {
    return new Region(0, 0, 0, shape);
  }

  /** Returns the chunks that a region touches, cut off at the image's faces. */
  List<Region> chunks(Region region) {
    List<Region> chunks = region.cells(chunk);
    chunks.replaceAll(cell -> cell.within(whole()));
    return chunks;
  }

  /** Returns the region of this level that covers one of another. */
  Region covering(Region region, PyramidLevel other) {
    return Region.between(
        axis -> (int) ((long) region.from(axis) * other.step.size(axis) / step.size(axis)),
        axis -> {
          long end = (long) region.to(axis) * other.step.size(axis);
          return (int) Math.min(shape.size(axis), (end - 1) / step.size(axis) + 1);
        });
  }
}
