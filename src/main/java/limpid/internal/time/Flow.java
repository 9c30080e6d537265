package limpid.internal.time;

import java.util.Arrays;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Scratch;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;

/** Where each place of one frame lies in another: a vector in voxels for each coarse cell. */
final class Flow {
  /** The cells are the voxels of this level of a {@link Guide}. */
  static final int LEVEL = Guide.LEVELS - 1;

  /** One volume for each of x, y and, in a stack, z. */
  final Volume[] along;

  /** Starts with no motion. */
  Flow(Guide guide) {
    along = new Volume[guide.level(0).shape.nz > 1 ? 3 : 2];
    Arrays.setAll(along, axis -> new Volume(guide.level(LEVEL).shape));
  }

  /** Adds a motion of the whole frame. */
  void shift(int axis, double voxels) {
    for (float[] row : along[axis].rows) {
      Rows.shift(row, row, (float) voxels);
    }
  }

  /** Adds a multiple of the local motion, which is what is left without that of the whole. */
  void extendLocalMotion(float factor) {
    for (Volume component : along) {
      double mean = component.statistics().getAverage();
      for (float[] row : component.rows) {
        Rows.scale(row, 1 + factor, row);
        Rows.shift(row, row, (float) (-factor * mean));
      }
    }
  }

  /** Returns a frame as it would lie without this motion, and NaN where it does not reach. */
  Volume undo(Volume frame, Workers workers) {
    return undo(frame, 1, 1, workers);
  }

  /** The same for a level of a guide, which must be finer than the cells. */
  Volume undo(Guide guide, int level, Workers workers) {
    return undo(guide.level(level), Guide.bin(level, 0), Guide.bin(level, 2), workers);
  }

  /** Slices are resampled first and planes then, which suffices as the motion is smooth. */
  private Volume undo(Volume image, int pixels, int slices, Workers workers) {
    Shape shape = image.shape;
    int cell = Guide.bin(LEVEL, 0) / pixels;
    int depth = Guide.bin(LEVEL, 2) / slices;
    Scratch scratch = new Scratch(workers, 4, shape.nx);
    Volume level = along.length > 2 ? new Volume(shape) : image;
    if (along.length > 2) {
      workers.forEach(
          shape.rows(),
          (r, worker) -> {
            float[] dz = scratch.of(worker)[0];
            Coarse.expandRow(dz, along[2], cell, depth, r % shape.ny, r / shape.ny);
            Rows.scale(dz, 1f / slices, dz);
            Cubic.acrossSlices(level.rows[r], image, r % shape.ny, r / shape.ny, dz);
          });
    }
    Volume out = new Volume(shape);
    workers.forEach(
        shape.rows(),
        (r, worker) -> {
          float[][] by = scratch.of(worker);
          for (int axis = 0; axis < 2; axis++) {
            Coarse.expandRow(by[axis], along[axis], cell, depth, r % shape.ny, r / shape.ny);
            Rows.scale(by[axis], 1f / pixels, by[axis]);
          }
          Cubic.inPlane(out.rows[r], level, r % shape.ny, r / shape.ny, by);
        });
    return out;
  }
}
