package limpid.internal.tiling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import limpid.LimpidException;
import limpid.Options;
import limpid.Progress;
import limpid.internal.finding.Finding;
import limpid.internal.grid.Region;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.model.Kept;
import limpid.internal.model.Restoration;

/** One tile of a plan: what is read for it, and how its result is blended into the whole. */
public final class Tile {
  private final TiledJob job;
  private final Split[] splits;
  private final int[] index = new int[3];

  /** The unobserved voxels before the data, along each axis. */
  private final int[] padding = new int[3];

  private final Shape shape;
  private final boolean isWhole;

  Tile(Plan plan, long number) {
    job = plan.job;
    splits = plan.splits;
    isWhole = plan.tiles() == 1;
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
  private long paddingVoxels() {
    return shape.voxels() - Shape.of(axis -> splits[axis].size).voxels();
  }

  /** Returns the model's input. */
  public Volume read(Source source) {
    if (isWhole) {
      return source.read(0, 0, 0, shape);
    }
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

  /** Runs the model on what {@link #read} returned, which this may overwrite. */
  public Restoration restore(Volume input, Options options, Progress progress) {
    if (isWhole) {
      return job.model.restore(input, job.psf, options, progress);
    }
    DoubleSummaryStatistics statistics = input.statistics();
    if (statistics.getMax() <= statistics.getMin()) {
      // Such as the empty corner of a mosaic.
      Restoration flat =
          new Restoration(
              input.fill((float) statistics.getAverage()), options, Collections.emptyList(), true);
      flat.findings()
          .add(
              statistics.getCount() == 0
                  ? Finding.warning("No pixel is a number, so the result is 0 there.")
                  : statistics.getMax() == 0
                      ? Finding.note("The image is zero, and stays so.")
                      : Finding.warning("The image is constant, and comes back as it is."));
      return flat;
    }
    Options ofTile =
        new Kept(region(), inInput(region())).addTo(TiledJob.padded(options, paddingVoxels()));
    try {
      return job.model.restore(input, job.psf, ofTile, progress);
    } catch (LimpidException e) {
      throw new LimpidException("In the tile at " + place() + ": " + e.getMessage(), e);
    }
  }

  /** Returns the part of the whole to which this tile adds. */
  public Region region() {
    return Region.between(
        axis -> splits[axis].from(index[axis]), axis -> splits[axis].to(index[axis]));
  }

  /** Returns this tile's share of the model's output, in a part of its {@link #region}. */
  public Volume share(Volume output, Region part) {
    float[][] weights = new float[3][];
    Arrays.setAll(
        weights, axis -> splits[axis].weights(index[axis], part.from(axis), part.to(axis)));
    int[] first = inInput(part);
    Volume share = output.crop(first[0], first[1], first[2], part.size);
    for (int r = 0; r < share.rows.length; r++) {
      float across = weights[1][r % part.size.ny] * weights[2][r / part.size.ny];
      for (int x = 0; x < part.size.nx; x++) {
        share.rows[r][x] *= across * weights[0][x];
      }
    }
    return share;
  }

  /** Returns where a part of the whole starts in the model's input. */
  private int[] inInput(Region part) {
    int[] first = new int[3];
    Arrays.setAll(first, axis -> part.from(axis) - splits[axis].start(index[axis]) + padding[axis]);
    return first;
  }

  /** Adds this tile's share of the model's output to the whole, a plane at a time. */
  void blend(Volume output, Sink sink) {
    Region all = region();
    Shape plane = new Shape(all.size.nx, all.size.ny, 1);
    for (int z = all.from(2); z < all.to(2); z++) {
      Region part = new Region(all.from(0), all.from(1), z, plane);
      sink.add(share(output, part), all.from(0), all.from(1), z);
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
