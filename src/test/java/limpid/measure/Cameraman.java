package limpid.measure;

import java.nio.file.Path;
import limpid.internal.grid.Volume;
import limpid.internal.simulation.Noise;
import limpid.testing.TestData;
import limpid.testing.Volumes;

/** The papers' test problems, made from the 256 x 256 cameraman with seeded noise. */
final class Cameraman {
  static final Volume BLUR = Volumes.gaussian(11, 1.3);
  static final Volume WIDE_BLUR = Volumes.gaussian(7, 5);
  private static final long SEED = 1;

  private final Volume grey;

  Cameraman(Path file) {
    grey = TestData.read(file);
  }

  Volume withPeak(double peak) {
    double max = grey.statistics().getMax();
    return grey.map(value -> value * peak / max);
  }

  Volume unit() {
    return grey.map(value -> value / 255);
  }

  Volume counts(double peak, boolean periodic) {
    return Noise.poisson(Volumes.convolve(withPeak(peak), BLUR, periodic), SEED);
  }

  Volume saltAndPepper(double density) {
    return Noise.saltAndPepper(Volumes.convolve(unit(), WIDE_BLUR, true), density, 0, 1, SEED);
  }

  Volume speckled(double looks) {
    return Noise.gamma(grey, looks, SEED);
  }
}
