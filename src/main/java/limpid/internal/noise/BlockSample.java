package limpid.internal.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;

/** A bounded number of blocks, spread evenly over an image and sorted by their means. */
final class BlockSample {
  private static final int MOST_BLOCKS = 12_000;
  private static final int ENOUGH_BLOCKS = 300;

  /** Smaller blocks serve where the image is small or riddled with NaN. */
  private static final int[] SIDES = {BlockBasis.SIDE, 4, 2};

  private static final double GOLDEN_RATIO = 0.6180339887498949;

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
  double independence;

  private int tried;

  private BlockSample(Volume image, int side, Workers workers) {
    this.image = image;
    axes = axes(image.shape);
    int height = Math.min(side, image.shape.size(axes[1]));
    int width = Math.min(height == 1 ? 2 * side : side, image.shape.size(axes[0]));
    basis = new BlockBasis(width, height);
    for (Block block : read(workers)) {
      if (block != null) {
        min = Math.min(min, block.min);
        max = Math.max(max, block.max);
        if (block.min < block.max) {
          blocks.add(block);
        } else {
          constants.add(block.min);
        }
      }
    }
    blocks.sort(Comparator.comparingDouble(block -> block.mean));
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

  private Block[] read(Workers workers) {
    int stepX = Math.max(1, basis.width / 2);
    int stepY = Math.max(1, basis.height / 2);
    long columns = (image.shape.size(axes[0]) - basis.width) / stepX + 1L;
    long rows = (image.shape.size(axes[1]) - basis.height) / stepY + 1L;
    long places = columns * rows * image.shape.size(axes[2]);
    tried = (int) Math.min(places, MOST_BLOCKS);
    // Half-overlapping blocks hold about twice the information of disjoint ones.
    independence = Math.min(1, 2.0 * image.shape.voxels() / basis.size / tried);
    Block[] found = new Block[tried];
    workers.forEach(
        tried,
        (i, worker) -> {
          // One place from each run of places, jittered so as not to follow the image's columns.
          long from = i * places / tried;
          long run = (i + 1) * places / tried - from;
          long place = from + (long) (i * GOLDEN_RATIO % 1 * run);
          int[] origin = new int[3];
          origin[axes[0]] = (int) (place % columns * stepX);
          origin[axes[1]] = (int) (place / columns % rows * stepY);
          origin[axes[2]] = (int) (place / columns / rows);
          found[i] = at(origin);
        });
    return found;
  }
}
