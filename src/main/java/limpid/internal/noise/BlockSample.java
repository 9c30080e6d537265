package limpid.internal.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;

/** A bounded number of blocks, spread evenly over an image and sorted by their means. */
final class BlockSample {
  private static final int MOST_BLOCKS = 9000;
  private static final int MOST_BRIGHT_BLOCKS = 1000;
  private static final int MOST_PROBES = 200_000;
  private static final int ENOUGH_BLOCKS = 300;

  /** Smaller blocks serve where the image is small or riddled with NaN. */
  private static final int[] SIDES = {BlockBasis.SIDE, 4, 2};

  private static final double GOLDEN_RATIO = 0.6180339887498949;

  private static final Comparator<Block> BY_MEAN = Comparator.comparingDouble(block -> block.mean);

  final Volume image;
  final BlockBasis basis;

  /** The image's axes along the block's width, along its height, and across it. */
  final int[] axes;

  /** The blocks that are not constant. */
  final List<Block> blocks = new ArrayList<>();

  /** The values of the constant blocks: padding, saturation, or no photon at all. */
  final List<Float> constants = new ArrayList<>();

  float min = Float.POSITIVE_INFINITY;
  float max = Float.NEGATIVE_INFINITY;

  /** What a block is worth as an independent measurement: under 1 where blocks overlap. */
  final double independence;

  private final int columns;
  private final int rows;
  private final long places;
  private final int tried;

  private BlockSample(Volume image, int side, Workers workers) {
    this.image = image;
    axes = axes(image.shape);
    int height = Math.min(side, image.shape.size(axes[1]));
    int width = Math.min(height == 1 ? 2 * side : side, image.shape.size(axes[0]));
    basis = new BlockBasis(width, height);
    columns = (image.shape.size(axes[0]) - width) / half(width) + 1;
    rows = (image.shape.size(axes[1]) - height) / half(height) + 1;
    places = (long) columns * rows * image.shape.size(axes[2]);
    tried = (int) Math.min(places, MOST_BLOCKS);
    // Half-overlapping blocks hold about twice the information of disjoint ones.
    independence = Math.min(1, 2.0 * image.shape.voxels() / basis.size / tried);
    Arrays.stream(read(workers)).filter(Objects::nonNull).forEach(this::add);
    blocks.sort(BY_MEAN);
    if (places > 2L * tried && !blocks.isEmpty()) {
      addRareBrightBlocks();
      blocks.sort(BY_MEAN);
    }
  }

  static BlockSample of(Volume image, Workers workers) {
    BlockSample sample = null;
    for (int side : SIDES) {
      sample = new BlockSample(image, side, workers);
      int found = sample.blocks.size() + sample.constants.size();
      if (found >= ENOUGH_BLOCKS || 2 * found > sample.tried) {
        break;
      }
    }
    return sample;
  }

  /** Returns the block at an origin, or null where it is not inside the image or not finite. */
  Block at(int[] origin) {
    if (origin[axes[2]] >= image.shape.size(axes[2])) {
      return null;
    }
    float[] pixels = new float[basis.size];
    int[] position = origin.clone();
    for (int j = 0; j < basis.height; j++) {
      position[axes[1]] = origin[axes[1]] + j;
      for (int i = 0; i < basis.width; i++) {
        position[axes[0]] = origin[axes[0]] + i;
        float value = image.get(position[0], position[1], position[2]);
        if (!Float.isFinite(value)) {
          return null;
        }
        pixels[j * basis.width + i] = value;
      }
    }
    return new Block(origin, pixels, basis);
  }

  /** Returns the smallest difference between neighbours: the grey level, if values are rounded. */
  double smallestStep() {
    double step = Double.POSITIVE_INFINITY;
    for (int b = 0; b < blocks.size(); b += 1 + blocks.size() / ENOUGH_BLOCKS) {
      float[] pixels = blocks.get(b).pixels;
      for (int i = 1; i < pixels.length; i++) {
        double difference = Math.abs((double) pixels[i] - pixels[i - 1]);
        step = difference > 0 && difference < step ? difference : step;
      }
    }
    return step;
  }

  /** Blocks lie in the camera's plane, unless the image is too thin for that. */
  private static int[] axes(Shape shape) {
    Integer[] axes = {0, 1, 2};
    Arrays.sort(axes, Comparator.comparingInt(a -> -Math.min(BlockBasis.SIDE, shape.size(a))));
    return new int[] {axes[0], axes[1], axes[2]};
  }

  /** Reads one block from each run of places, jittered so as not to follow the image's columns. */
  private Block[] read(Workers workers) {
    Block[] found = new Block[tried];
    workers.forEach(
        tried,
        (run, worker) -> {
          long length = firstOf(run + 1) - firstOf(run);
          found[run] = at(origin(firstOf(run) + (long) (run * GOLDEN_RATIO % 1 * length)));
        });
    return found;
  }

  /** An even sample misses a few spots in a large field, and they are what shows the gain. */
  private void addRareBrightBlocks() {
    double high = blocks.get(blocks.size() * 99 / 100).mean;
    double threshold = high + 2 * (high - blocks.get(blocks.size() / 2).mean);
    List<int[]> origins = new ArrayList<>();
    long step = Math.max(1, places / MOST_PROBES);
    int[] centre = new int[3];
    for (long place = 0; place < places; place += step) {
      locate(place, centre);
      centre[axes[0]] += basis.width / 2;
      centre[axes[1]] += basis.height / 2;
      if (image.get(centre[0], centre[1], centre[2]) > threshold) {
        origins.add(origin(place));
      }
    }
    for (int i = 0; i < origins.size(); i += 1 + origins.size() / MOST_BRIGHT_BLOCKS) {
      Block block = at(origins.get(i));
      if (block != null && block.mean > threshold) {
        add(block);
      }
    }
  }

  private void add(Block block) {
    min = Math.min(min, block.min);
    max = Math.max(max, block.max);
    if (block.min < block.max) {
      blocks.add(block);
    } else {
      constants.add(block.min);
    }
  }

  private long firstOf(int run) {
    return run * places / tried;
  }

  private int[] origin(long place) {
    int[] origin = new int[3];
    locate(place, origin);
    return origin;
  }

  /** Places are half a block apart. */
  private void locate(long place, int[] origin) {
    long row = place / columns;
    origin[axes[0]] = (int) (place - row * columns) * half(basis.width);
    origin[axes[1]] = (int) (row % rows) * half(basis.height);
    origin[axes[2]] = (int) (row / rows);
  }

  private static int half(int side) {
    return Math.max(1, side / 2);
  }
}
