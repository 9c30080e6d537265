package limpid.internal.sensor;

import java.util.Arrays;
import java.util.stream.IntStream;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.transform.FastSize;
import limpid.internal.transform.PowerSpectrum;

/** Finds single frequencies that stand far out of a plane's spectrum. */
final class SpectralPeaks {
  private static final int MOST_SIDE = 256;

  /** A peak's least power over that around it. Noise reaches 15, once in a million frequencies. */
  private static final double LEAST_RATIO = 40;

  /** Slower waves, in cycles over the side, cannot be told from the specimen. */
  private static final int LEAST_CYCLES = 6;

  private final int side;
  private final float[][] power;

  private SpectralPeaks(Volume plane) {
    Shape size = Shape.of(axis -> Math.min(MOST_SIDE, plane.shape.size(axis)));
    side = FastSize.atLeast(Math.max(size.nx, size.ny));
    Volume part =
        plane.crop((plane.shape.nx - size.nx) / 2, (plane.shape.ny - size.ny) / 2, 0, size);
    double mean = part.statistics().getAverage();
    Volume windowed = new Volume(new Shape(side, side, 1));
    double[][] windows = new double[2][];
    Arrays.setAll(
        windows,
        axis ->
            IntStream.range(0, size.size(axis))
                .mapToDouble(i -> Math.sin(Math.PI * (i + 0.5) / size.size(axis)))
                .toArray());
    windowed.paste(
        Volume.of(
            size,
            (x, y, z) ->
                Float.isFinite(part.get(x, y, 0))
                    ? (part.get(x, y, 0) - mean) * windows[0][x] * windows[1][y]
                    : 0),
        0,
        0,
        0);
    power = PowerSpectrum.of(windowed);
  }

  /**
   * Returns the strongest peak's frequencies along x and y, in radians a pixel; null if there is
   * none.
   */
  static double[] strongest(Volume plane) {
    return new SpectralPeaks(plane).search();
  }

  private double[] search() {
    double[] best = null;
    float most = 0;
    for (int v = -side / 2; v < side / 2; v++) {
      for (int u = v > 0 ? 0 : 1; u <= side / 2; u++) {
        float peak = at(u, v);
        boolean mayStandOut =
            peak > most && peak > 0.25 * LEAST_RATIO * Math.min(at(u + 3, v + 3), at(u - 3, v - 3));
        if (mayStandOut
            && Math.hypot(u, v) >= LEAST_CYCLES
            && isTop(u, v)
            && peak > LEAST_RATIO * around(u, v)) {
          most = peak;
          best =
              new double[] {
                vertex(u, at(u - 1, v), peak, at(u + 1, v)),
                vertex(v, at(u, v - 1), peak, at(u, v + 1))
              };
        }
      }
    }
    return best;
  }

  private float at(int u, int v) {
    return power[Math.floorMod(v, side)][Math.floorMod(u, side)];
  }

  private boolean isTop(int u, int v) {
    return at(u, v)
        > Math.max(Math.max(at(u - 1, v), at(u + 1, v)), Math.max(at(u, v - 1), at(u, v + 1)));
  }

  /**
   * Returns the mean power along x or along y, whichever is more: offsets of lines fill a whole
   * axis.
   */
  private double around(int u, int v) {
    double alongX = 0;
    double alongY = 0;
    for (int k = 3; k <= 8; k++) {
      alongX += at(u - k, v) + at(u + k, v);
      alongY += at(u, v - k) + at(u, v + k);
    }
    return Math.max(alongX, alongY) / 12 + Float.MIN_NORMAL;
  }

  /** Under a sine window, the amplitudes beside a peak give its place between the frequencies. */
  private double vertex(int index, double before, double peak, double after) {
    double ratio = Math.sqrt(Math.max(before, after) / peak);
    double offset = Math.max(0, (3 * ratio - 1) / (2 * (ratio + 1)));
    return 2 * Math.PI * (index + (after > before ? offset : -offset)) / side;
  }
}
