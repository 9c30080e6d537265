package limpid.internal.noise;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;

/** Groups blocks by brightness into the points of a mean-variance plot. */
final class Levels {
  private static final int STEPS = 20;
  private static final int USUAL_BLOCKS = 24;
  private static final int FEWEST_BLOCKS = 4;

  private Levels() {}

  /** Returns the levels, darkest first, without those that saturation has flattened. */
  static List<Level> of(BlockSample sample, NoiseSpectrum spectrum, DoubleUnaryOperator trend) {
    List<Level> levels = new ArrayList<>();
    for (List<Block> group : groups(unclipped(sample), spectrum)) {
      Level level = new Level(group, sample, spectrum, trend);
      if (level.variance > 0) {
        levels.add(level);
      }
    }
    levels.sort(Comparator.comparingDouble(level -> level.mean));
    return belowSaturation(levels);
  }

  private static List<Block> unclipped(BlockSample sample) {
    List<Block> blocks =
        sample.blocks.stream().filter(b -> b.count(sample.max) < 2).collect(Collectors.toList());
    return 4 * blocks.size() > sample.blocks.size() ? blocks : sample.blocks;
  }

  /**
   * A group ends when it has its share of the blocks or of the range of brightness. Where blocks
   * are rare, it ends when the brightness above the darkest has doubled.
   */
  private static List<List<Block>> groups(List<Block> blocks, NoiseSpectrum spectrum) {
    List<List<Block>> groups = new ArrayList<>();
    int n = blocks.size();
    if (n == 0) {
      return groups;
    }
    int usual = Math.max(FEWEST_BLOCKS, Math.min(USUAL_BLOCKS, n / 8));
    double darkest = blocks.get(0).mean;
    double step = (blocks.get(Math.max(0, n - usual)).mean - darkest) / STEPS;
    int start = 0;
    double power = 0;
    for (int i = 0; i + FEWEST_BLOCKS <= n; i++) {
      int count = i - start;
      double width = blocks.get(i).mean - blocks.get(start).mean;
      double blur = Thresholds.LEVEL_WIDTH * Math.sqrt(spectrum.varianceOfMean * power / count);
      boolean isFull = count >= usual && i + usual <= n && (count >= n / STEPS || width > step);
      boolean hasDoubled = count >= FEWEST_BLOCKS && width > blocks.get(start).mean - darkest;
      if (((isFull && width > Math.min(blur, 5 * step)) || (hasDoubled && width > 3 * blur))
          && blocks.get(i).mean > blocks.get(i - 1).mean) {
        groups.add(blocks.subList(start, i));
        start = i;
        power = 0;
      }
      power += spectrum.band.variance(blocks.get(i));
    }
    groups.add(blocks.subList(start, n));
    return groups;
  }

  /** Noise never falls as light grows, except where the detector saturates. */
  private static List<Level> belowSaturation(List<Level> levels) {
    if (levels.isEmpty()) {
      return levels;
    }
    Level top = levels.get(levels.size() - 1);
    double peak = 0;
    for (Level level : levels) {
      if (level.roughness < 1.3 * Math.max(1, Math.min(top.roughness, 10))) {
        peak = Math.max(peak, level.variance * (1 - 3 * level.error));
      }
    }
    if (top.variance * (1 + 3 * top.error) > 0.5 * peak) {
      return levels;
    }
    double limit = top.mean - 2 * Math.sqrt(peak);
    List<Level> kept = levels.stream().filter(l -> l.mean < limit).collect(Collectors.toList());
    return kept.isEmpty() ? levels : kept;
  }
}
