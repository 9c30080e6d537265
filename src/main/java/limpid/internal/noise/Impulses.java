package limpid.internal.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Measures the share of pixels that are impulses. Single photons on a dark background look like
 * impulses too, but merge into ordinary noise where the image is bright, so it looks only there.
 */
final class Impulses {
  private static final int MOST_BLOCKS = 1200;

  private final double median;
  private final double deviation;
  private final double[] residuals;

  /** Holds how far each pixel lies beyond all but one of its neighbours, which no line does. */
  private Impulses(Block block, BlockBasis basis) {
    residuals = new double[(basis.width - 2) * (basis.height - 2)];
    double[] window = new double[9];
    double[] sizes = new double[residuals.length];
    for (int i = 0; i < residuals.length; i++) {
      int corner = i / (basis.width - 2) * basis.width + i % (basis.width - 2);
      for (int j = 0; j < window.length; j++) {
        window[j] = block.pixels[corner + j / 3 * basis.width + j % 3];
      }
      double value = window[4];
      sizes[i] = Math.abs(value - Order.quantile(window, 0.5));
      residuals[i] = Math.max(0, value - window[6]) + Math.min(0, value - window[2]);
    }
    deviation = Order.quantile(sizes, 0.5);
    median = median(block);
  }

  /** Returns the share of pixels that are plainly impulses; of dense ones, many are not. */
  static double share(BlockSample sample) {
    if (!sample.basis.isFull() || sample.blocks.size() < 30) {
      return 0;
    }
    List<Block> blocks = new ArrayList<>();
    for (int i = 0; i < sample.blocks.size(); i += 1 + sample.blocks.size() / MOST_BLOCKS) {
      blocks.add(sample.blocks.get(i));
    }
    return Math.max(saltAndPepper(blocks, sample), outliers(blocks, sample));
  }

  /** Both extreme values lie side by side all over the image, among other values. */
  private static double saltAndPepper(List<Block> blocks, BlockSample sample) {
    double mixed = 0;
    double extremes = 0;
    for (Block block : blocks) {
      int count = block.count(sample.min) + block.count(sample.max);
      boolean both = block.min == sample.min && block.max == sample.max;
      mixed += both && count < block.pixels.length ? 1 : 0;
      extremes += count;
    }
    return mixed > 0.7 * blocks.size() ? extremes / blocks.size() / sample.basis.size : 0;
  }

  private static double outliers(List<Block> blocks, BlockSample sample) {
    List<Impulses> all = new ArrayList<>();
    blocks.forEach(block -> all.add(new Impulses(block, sample.basis)));
    all.sort(Comparator.comparingDouble(block -> block.median));
    List<Impulses> bright = all.subList(all.size() * 3 / 4, all.size());
    double contrast = bright.get(bright.size() / 2).median - all.get(all.size() / 20).median;
    // Coarsely rounded pixels mostly equal their median; one step is then their deviation.
    double step = sample.smallestStep();
    double least = 0.15 * ((double) sample.max - sample.min);
    double above = 0;
    double below = 0;
    double deviations = 0;
    for (Impulses block : bright) {
      double deviation = Math.max(block.deviation, step);
      double limit = Math.max(least, Thresholds.IMPULSE_DEVIATIONS * deviation);
      for (double residual : block.residuals) {
        above += residual > limit ? 1 : 0;
        below += residual < -limit ? 1 : 0;
      }
      deviations += deviation / bright.size();
    }
    boolean couldBePhotons = contrast < 5 * deviations && below < 0.1 * above;
    return couldBePhotons ? 0 : (above + below) / bright.size() / all.get(0).residuals.length;
  }

  private static double median(Block block) {
    float[] sorted = block.pixels.clone();
    Arrays.sort(sorted);
    return sorted[sorted.length / 2];
  }
}
