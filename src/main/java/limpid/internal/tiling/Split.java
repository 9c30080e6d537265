package limpid.internal.tiling;

import java.util.stream.IntStream;

/**
 * One axis cut into overlapping tiles of one size, evenly spaced, so that none is a sliver. Across
 * each seam one tile fades into the next, over half the overlap; the weights add up to 1.
 */
final class Split {
  final int count;

  /** The voxels of each tile, margins included. */
  final int size;

  private final int length;
  private final int margin;

  /** How far the outer tiles reach past the ends, into the image's periodic continuation. */
  private final int wrap;

  /** Cuts an axis into that many tiles, or leaves it whole if they would be no shorter than it. */
  Split(int length, int tiles, int margin, boolean periodic) {
    this.length = length;
    this.margin = margin;
    long covered = length + 2L * margin * (periodic ? tiles : tiles - 1);
    size = (int) Math.min(length, (covered + tiles - 1) / tiles);
    count = size < length ? tiles : 1;
    wrap = periodic && count > 1 ? margin : 0;
  }

  /** Returns a tile's first voxel, which is negative where it wraps. */
  int start(int tile) {
    return count == 1 ? 0 : (int) (tile * (length + 2L * wrap - size) / (count - 1)) - wrap;
  }

  /** Tells whether a tile's first face is a cut, and not the image's own. */
  boolean isCutBefore(int tile) {
    return tile > 0 || wrap > 0;
  }

  /** Tells whether a tile's last face is a cut. */
  boolean isCutAfter(int tile) {
    return tile < count - 1 || wrap > 0;
  }

  /** Returns the first voxel to which a tile contributes. */
  int from(int tile) {
    return tile == 0 ? 0 : Math.max(0, seam(tile) - fade());
  }

  /** Returns the voxel after the last to which a tile contributes. */
  int to(int tile) {
    return tile == count - 1 ? length : Math.min(length, seam(tile + 1) + fade());
  }

  /** Returns a tile's share of each voxel from {@code first} to before {@code end}. */
  float[] weights(int tile, int first, int end) {
    float[] weights = new float[end - first];
    for (int i = 0; i < weights.length; i++) {
      weights[i] = (float) (shareFrom(tile, first + i) - shareFrom(tile + 1, first + i));
    }
    return weights;
  }

  /** Returns the tiles that contribute to a voxel from {@code first} to before {@code end}. */
  int[] tilesIn(int first, int end) {
    return IntStream.range(0, count).filter(tile -> from(tile) < end && to(tile) > first).toArray();
  }

  /** Returns the joint share of this tile and all later ones. */
  private double shareFrom(int tile, int voxel) {
    if (tile == 0 || tile == count) {
      return tile == 0 ? 1 : 0;
    }
    double t = Math.max(0, Math.min(1, 0.5 + (voxel + 0.5 - seam(tile)) / (2 * fade())));
    return t * t * (3 - 2 * t);
  }

  /** Returns the middle of the overlap between a tile and the one before it. */
  private int seam(int tile) {
    return (int) (((long) start(tile) + start(tile - 1) + size) / 2);
  }

  private int fade() {
    return Math.max(1, margin / 2);
  }
}
