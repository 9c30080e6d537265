package limpid.internal.noise;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;

/** The measurements that every noise estimator starts from. */
final class NoiseAnalysis {
  final BlockSample sample;
  NoiseSpectrum spectrum;

  /** Every level, also those that the line leaves out. */
  List<Level> levels;

  /** Null where the image shows no noise. */
  NoiseLine line;

  NoiseAnalysis(Volume image, Workers workers) {
    sample = BlockSample.of(image, workers);
    spectrum = NoiseSpectrum.white(sample.basis);
    fit(mean -> 1);
    if (line != null) {
      spectrum = Correlations.measure(sample, line);
      fit(line.curve::at);
    }
    if (line != null && showsOnlyEdges()) {
      line = null;
    }
  }

  private void fit(DoubleUnaryOperator trend) {
    levels = Levels.of(sample, spectrum, trend);
    line = levels.isEmpty() ? null : new NoiseLine(levels, sample);
    if (line != null && restsOnSpots()) {
      line =
          new NoiseLine(
              levels.stream()
                  .filter(level -> level.variance <= 3 * levels.get(0).variance)
                  .collect(Collectors.toList()),
              sample);
    }
  }

  /**
   * Spots under two pixels wide have power at all frequencies, and pass for the noise of a huge
   * gain. That would leave even the brightest level a fraction of a photon. Single photons would
   * too, but they are not rough.
   */
  private boolean restsOnSpots() {
    double photons = (levels.get(levels.size() - 1).mean - line.curve.zero) / line.curve.factor;
    long above =
        levels.stream().filter(level -> level.variance > 3 * levels.get(0).variance).count();
    long rough =
        levels.stream()
            .filter(level -> level.variance > 3 * levels.get(0).variance && isRough(level))
            .count();
    return !line.counting && photons < Thresholds.LEAST_BRIGHTEST && 2 * rough > above;
  }

  private boolean isRough(Level level) {
    return level.roughness > Thresholds.ROUGH;
  }

  /** Tells whether rounding to grey levels makes up much of the noise, and ripples the plot. */
  boolean isCoarselyRounded() {
    double step = sample.smallestStep();
    double least = levels.get(0).variance;
    return least < 0.3 * step * step && line.curve.factor < 0.5 * step;
  }

  /** A drawing has constant areas of several values, and nothing like noise between them. */
  private boolean showsOnlyEdges() {
    double noise = Math.sqrt(line.meanVariance());
    long inner = sample.constants.stream().filter(v -> v > sample.min && v < sample.max).count();
    boolean drawn = 2 * inner > sample.blocks.size();
    boolean edges =
        3 * sample.constants.size() > sample.blocks.size()
            && levels.stream().noneMatch(Level::isSmooth);
    double span = levels.get(levels.size() - 1).mean - levels.get(0).mean;
    return (drawn && !line.counting) || edges || noise < 1e-5 * span;
  }
}
