package limpid.internal.noise;

import java.util.List;
import java.util.stream.Collectors;

/** Chooses the line {@code variance = gain * (mean - zero)} that a set of levels supports. */
final class NoiseLine {

  /** A line fits whose loss for each level is under this: about twice what chance gives. */
  private static final double GOOD_LOSS = 1;

  private static final double RISE = 2;

  /** The levels that the line was fitted to. */
  final List<Level> levels;

  final VarianceCurve curve;

  /** The darkest levels were cut off at the lowest value, and left out. */
  final boolean clipped;

  /** The variance does not measurably grow with the mean. */
  final boolean flat;

  /** Nor does the skew show a gain, so the line is nearly level. */
  final boolean constant;

  /** The lowest value is what a pixel without a photon has. */
  final boolean counting;

  /** Takes at least one level. */
  NoiseLine(List<Level> all, BlockSample sample) {
    double floor = sample.min;
    VarianceCurve free = VarianceCurve.fit(all, 1);
    List<Level> clear =
        all.stream()
            .filter(l -> l.floorShare < Thresholds.CLIPPED_SHARE)
            .collect(Collectors.toList());
    int atFloor = all.size() - clear.size();
    VarianceCurve upper = atFloor > 0 && clear.size() >= 3 ? VarianceCurve.fit(clear, 1) : free;
    // Clipping takes variance away; the edges of padding add it, but are not smooth.
    boolean plausible = upper.zero < floor || !all.get(0).isSmooth();
    double explained = Math.max(1.5 * upper.loss + atFloor, GOOD_LOSS * all.size());
    clipped = plausible && free.loss > explained + Thresholds.SIGNIFICANT;
    levels = clipped ? clear : all;
    VarianceCurve best = clipped ? upper : free;

    boolean touchesFloor = !clipped && touchesFloor(levels.get(0), sample);
    VarianceCurve counts = touchesFloor ? new VarianceCurve(levels, 1, floor) : null;
    VarianceCurve level = VarianceCurve.flat(levels);
    counting = counts != null && counts.loss < 1.25 * best.loss + Thresholds.SIGNIFICANT;
    flat = !counting && level.loss <= best.loss + evidenceForSlope(level);
    curve = counting ? counts : flat ? skewedOr(level, sample) : best;
    constant = flat && curve.zero == level.zero;
  }

  /** Any image has a lowest value; in counts, many pixels share it. */
  private static boolean touchesFloor(Level darkest, BlockSample sample) {
    double pixels = darkest.blocks.size() * sample.independence / 2 * sample.basis.size;
    return darkest.mean > sample.min && darkest.floorShare > Math.max(0.005, 8 / pixels);
  }

  /** A lone spot is too rough to prove a slope, but photon noise is the likelier reason for it. */
  private double evidenceForSlope(VarianceCurve level) {
    Level brightest = levels.get(levels.size() - 1);
    return brightest.variance > RISE * level.at(brightest.mean) ? 0 : Thresholds.SIGNIFICANT / 1.5;
  }

  /** Where the levels show no slope, the skew of photon noise still may. */
  private VarianceCurve skewedOr(VarianceCurve level, BlockSample sample) {
    double zero = new Skew(levels, level, sample).zeroOfCounts(level);
    if (!(zero > level.zero && zero < sample.min)) {
      return level;
    }
    VarianceCurve skewed = new VarianceCurve(levels, 1, zero);
    return skewed.loss < level.loss + Thresholds.SIGNIFICANT ? skewed : level;
  }

  /** Tells whether the standard deviation, not the variance, grows in step with the mean. */
  boolean isMultiplicative() {
    return levels.stream().filter(Level::isSmooth).count() >= 5
        && curve.loss > 1.25 * VarianceCurve.fit(levels, 2).loss + 2 * Thresholds.SIGNIFICANT;
  }

  /** Returns the share of blocks whose variance is off the line by more than a third. */
  double shareOffLine() {
    double off = 0;
    double total = 0;
    for (Level level : levels) {
      double miss = Math.log(level.variance / curve.at(level.mean));
      boolean counts = miss < 0 || level.isSmooth();
      off += counts && Math.abs(miss) > 0.3 + 3 * level.error ? level.blocks.size() : 0;
      total += level.blocks.size();
    }
    return off / total;
  }

  /** Returns the line's mean variance over the blocks. */
  double meanVariance() {
    double sum = levels.stream().mapToDouble(l -> l.blocks.size() * curve.at(l.mean)).sum();
    return sum / levels.stream().mapToInt(l -> l.blocks.size()).sum();
  }

  /** Returns the span of the levels' means, in standard deviations of the noise. */
  double contrast() {
    return (levels.get(levels.size() - 1).mean - levels.get(0).mean) / Math.sqrt(meanVariance());
  }
}
