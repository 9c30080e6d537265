package limpid.internal.tiling;

import java.util.ArrayList;
import java.util.List;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;

/** One tile of a plan: what is read for it, and how its result is blended into the whole. */
final class Tile {
  private final TiledJob job;
  private final Split[] splits;
  private final int[] index = new int[3];

  /** The unobserved voxels before the data, along each axis. */
  private final int[] padding = new int[3];

  private final Shape shape;

  /** Tiles are numbered with x fastest, which is the order of the files. */
  Tile(Plan plan, long number) {
    job = plan.job;
    splits = plan.splits;
    long rest = number;
    for (int axis = 0; axis < 3; axis++) {
      index[axis] = (int) (rest % splits[axis].count);
      rest /= splits[axis].count;
      padding[axis] = splits[axis].isCutBefore(index[axis]) ? job.padding(axis) : 0;
    }
    shape =
        Shape.of(
            axis ->
                padding[axis]
                    + splits[axis].size
                    + (splits[axis].isCutAfter(index[axis]) ? job.padding(axis) : 0));
  }

  /** Returns how many voxels of the model's input are not the image's. */
  long paddingVoxels() {
    return shape.voxels() - Shape.of(axis -> splits[axis].size).voxels();
  }

  /** Returns the model's input. */
  Volume read(Source source) {
    Volume input = new Volume(shape).fill(Float.NaN);
    for (Run z : runs(2)) {
      for (Run y : runs(1)) {
        for (Run x : runs(0)) {
          Volume part =
              source.read(x.from, y.from, z.from, new Shape(x.length, y.length, z.length));
          input.paste(part, x.to, y.to, z.to);
        }
      }
    }
    return input;
  }

  /** Adds this tile's share of the model's output to the whole, a plane at a time. */
  void blend(Volume output, Sink sink) {
    float[][] weights = new float[3][];
    int[] from = new int[3];
    int[] inTile = new int[3];
    for (int axis = 0; axis < 3; axis++) {
      weights[axis] = splits[axis].weights(index[axis]);
      from[axis] = splits[axis].from(index[axis]);
      inTile[axis] = from[axis] - splits[axis].start(index[axis]) + padding[axis];
    }
    Shape planeShape = new Shape(weights[0].length, weights[1].length, 1);
    for (int z = 0; z < weights[2].length; z++) {
      Volume plane = output.crop(inTile[0], inTile[1], inTile[2] + z, planeShape);
      for (int y = 0; y < planeShape.ny; y++) {
        float across = weights[1][y] * weights[2][z];
        for (int x = 0; x < planeShape.nx; x++) {
          plane.rows[y][x] *= across * weights[0][x];
        }
      }
      sink.add(plane, from[0], from[1], from[2] + z);
    }
  }

  /** Returns where the tile lies, for a message. */
  String place() {
    List<String> parts = new ArrayList<>();
    for (int axis = 0; axis < 3; axis++) {
      Split split = splits[axis];
      if (split.count > 1) {
        parts.add(
            "xyz".charAt(axis)
                + " "
                + split.from(index[axis])
                + " to "
                + (split.to(index[axis]) - 1));
      }
    }
    return String.join(", ", parts);
  }

  /** Returns the stretches of an axis that the tile holds: two where it wraps around the image. */
  private List<Run> runs(int axis) {
    List<Run> runs = new ArrayList<>();
    int length = job.shape.size(axis);
    for (int done = 0; done < splits[axis].size; ) {
      int from = Math.floorMod(splits[axis].start(index[axis]) + done, length);
      int count = Math.min(splits[axis].size - done, length - from);
      runs.add(new Run(from, padding[axis] + done, count));
      done += count;
    }
    return runs;
  }

  private static final class Run {
    final int from;
    final int to;
    final int length;

    Run(int from, int to, int length) {
      this.from = from;
      this.to = to;
      this.length = length;
    }
  }
}
