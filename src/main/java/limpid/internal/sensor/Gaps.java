package limpid.internal.sensor;

import java.util.Arrays;
import java.util.stream.IntStream;
import limpid.internal.grid.Volume;

/**
 * The voxels that were never recorded. Darkness fades in, with stray photons at its fringe;
 * padding, dead lines and blank planes end abruptly, in pixels that all have light.
 */
final class Gaps {
  private static final byte DARK = 1;
  private static final byte ZERO_GAP = 2;
  private static final byte DEAD = 3;
  private static final byte PADDING = 4;

  /** A gap with data this near on both sides is filled in. */
  private static final int WIDEST_LINE = 3;

  /** So many pixels with light, beside a line that has none, are not chance. */
  private static final int LEAST_LIT = 24;

  private static final int[][] STEPS = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}, {1, 1}, {1, -1}};

  /** The voxels that stay zero, and those that are filled in. */
  long padding;

  long dead;

  private final Volume image;
  private final int nx;
  private final int ny;

  /** For each plane, what each pixel is; null while it is all data. */
  private final byte[][] kinds;

  Gaps(Volume image) {
    this.image = image;
    nx = image.shape.nx;
    ny = image.shape.ny;
    kinds = new byte[image.shape.nz][];
    if (Math.min(nx, ny) < 4 * WIDEST_LINE) {
      return;
    }
    for (int z = 0; z < kinds.length; z++) {
      markLines(z, 0);
      markLines(z, 1);
      markAreas(z);
      classify(z);
    }
    new BlankPlanes(image)
        .forEach((z, isInside) -> Arrays.fill(plane(z), isInside ? DEAD : PADDING));
    for (byte[] plane : kinds) {
      for (int i = 0; plane != null && i < plane.length; i++) {
        dead += plane[i] == DEAD ? 1 : 0;
        padding += plane[i] == PADDING ? 1 : 0;
      }
    }
  }

  /** Returns the image with NaN in the gaps; itself if there are none. */
  Volume masked() {
    Volume masked = dead + padding == 0 ? image : image.copy();
    fill(masked, DEAD, Float.NaN);
    fill(masked, PADDING, Float.NaN);
    return masked;
  }

  void clearPadding(Volume result) {
    fill(result, PADDING, 0);
  }

  private void fill(Volume volume, byte kind, float value) {
    for (int z = 0; z < kinds.length; z++) {
      for (int i = 0; kinds[z] != null && i < nx * ny; i++) {
        if (kinds[z][i] == kind) {
          volume.set(i % nx, i / nx, z, value);
        }
      }
    }
  }

  private byte[] plane(int z) {
    kinds[z] = kinds[z] == null ? new byte[nx * ny] : kinds[z];
    return kinds[z];
  }

  private float at(int x, int y, int z) {
    return x < 0 || y < 0 || x >= nx || y >= ny ? Float.NaN : image.get(x, y, z);
  }

  /** Marks the rows (axis 0) or columns that have one value, where the lines beside them vary. */
  private void markLines(int z, int axis) {
    int lines = axis == 0 ? ny : nx;
    for (int first = 0; first < lines; first++) {
      int end = first;
      while (end < lines && changes(z, axis, end, 1) == 0) {
        end++;
      }
      boolean isGap =
          end > first
              && end - first < lines
              && endsAbruptly(z, axis, first - 1, -1)
              && endsAbruptly(z, axis, end, 1);
      if (isGap) {
        markBand(z, axis, first, end);
      }
      first = end;
    }
  }

  private void markBand(int z, int axis, int first, int end) {
    for (int i = 0; i < (end - first) * (axis == 0 ? nx : ny); i++) {
      int x = axis == 0 ? i % nx : first + i / ny;
      int y = axis == 0 ? first + i / nx : i % ny;
      // A wide band of another value is saturation, or a drawing.
      if (at(x, y, z) == 0 || (end - first <= WIDEST_LINE && !Float.isNaN(at(x, y, z)))) {
        plane(z)[y * nx + x] = at(x, y, z) == 0 ? ZERO_GAP : DEAD;
      }
    }
  }

  private boolean endsAbruptly(int z, int axis, int line, int outwards) {
    if (line < 0 || line >= (axis == 0 ? ny : nx)) {
      return true;
    }
    int beside = changes(z, axis, line, Integer.MAX_VALUE);
    return beside >= LEAST_LIT
        && 3 * beside >= 2 * changes(z, axis, line + 4 * outwards, Integer.MAX_VALUE);
  }

  /** Counts how often the value changes along a line, up to a limit. */
  private int changes(int z, int axis, int line, int most) {
    int count = 0;
    for (int i = 1; i < (axis == 0 ? nx : ny) && count < most; i++) {
      float step =
          axis == 0 ? at(i, line, z) - at(i - 1, line, z) : at(line, i, z) - at(line, i - 1, z);
      count += Math.abs(step) > 0 ? 1 : 0;
    }
    return count;
  }

  /** Marks each connected area of zeros by what lies around it. */
  private void markAreas(int z) {
    Boolean isZeroApart = null;
    for (int y = 0; y < ny; y++) {
      float[] row = image.row(y, z);
      for (int x = 0; x < nx; x++) {
        if (row[x] == 0 && plane(z)[y * nx + x] == 0) {
          isZeroApart = isZeroApart == null ? isZeroApart(z) : isZeroApart;
          markArea(x, y, z, isZeroApart);
        }
      }
    }
  }

  /** In counts, zero is one step from the next value. Under a camera's offset it is many. */
  private boolean isZeroApart(int z) {
    float least = Float.POSITIVE_INFINITY;
    float step = Float.POSITIVE_INFINITY;
    for (int y = 0; y < ny; y++) {
      float[] row = image.row(y, z);
      for (int x = 1; x < nx; x++) {
        float size = Math.abs(row[x]);
        float difference = Math.abs(row[x] - row[x - 1]);
        least = size > 0 && size < least ? size : least;
        step = difference > 0 && difference < step ? difference : step;
      }
    }
    return least > 8 * step;
  }

  private void markArea(int x0, int y0, int z, boolean isZeroApart) {
    byte[] kind = plane(z);
    int[] area = {y0 * nx + x0};
    int size = 1;
    kind[area[0]] = DARK;
    Fringe fringe = new Fringe();
    IntStream.Builder rim = IntStream.builder();
    for (int next = 0; next < size; next++) {
      int x = area[next] % nx;
      int y = area[next] / nx;
      for (int side = 0; side < 4; side++) {
        int dx = STEPS[side][0];
        int dy = STEPS[side][1];
        float beside = at(x + dx, y + dy, z);
        int index = area[next] + dy * nx + dx;
        if (beside == 0 && kind[index] == 0) {
          area = size < area.length ? area : Arrays.copyOf(area, 2 * size);
          area[size++] = index;
          kind[index] = DARK;
        } else if (Math.abs(beside) > 0) {
          fringe.add(
              beside,
              at(x + 2 * dx, y + 2 * dy, z),
              at(x + 3 * dx, y + 3 * dy, z),
              at(x + 6 * dx, y + 6 * dy, z));
          rim.add(index);
        }
      }
    }
    if ((size >= LEAST_LIT || isZeroApart) && fringe.isAbrupt(size)) {
      Arrays.stream(area, 0, size).forEach(index -> kind[index] = ZERO_GAP);
      if (fringe.isInterpolated()) {
        rim.build().forEach(index -> kind[index] = DEAD);
      }
    }
  }

  private void classify(int z) {
    byte[] kind = kinds[z];
    boolean hasGaps = false;
    for (int i = 0; kind != null && i < kind.length; i++) {
      if (kind[i] == ZERO_GAP) {
        boolean isThin = false;
        for (int[] step : STEPS) {
          isThin |=
              hasDataTowards(i, step, 1, z)
                  && hasDataTowards(i, step, -1, z)
                  && (step[0] * step[1] == 0 || isCrossing(i, z));
        }
        kind[i] = isThin ? DEAD : PADDING;
      }
      hasGaps |= kind[i] > DARK;
    }
    kinds[z] = hasGaps ? kind : null;
  }

  /** Where two dead lines cross, only the diagonals reach data, and all four do. */
  private boolean isCrossing(int index, int z) {
    return IntStream.range(0, 4)
        .allMatch(i -> hasDataTowards(index, STEPS[4 + i / 2], 1 - 2 * (i % 2), z));
  }

  private boolean hasDataTowards(int index, int[] step, int sign, int z) {
    for (int k = sign; Math.abs(k) <= WIDEST_LINE; k += sign) {
      if (Math.abs(at(index % nx + k * step[0], index / nx + k * step[1], z)) > 0) {
        return true;
      }
    }
    return false;
  }

  /** The pixels one, two, three and six steps out of an area of zeros. */
  private static final class Fringe {
    private final double[] sums = new double[4];
    private final int[] counts = new int[4];
    private final int[] zeros = new int[4];
    private double squares;

    void add(float... outwards) {
      for (int k = 0; k < outwards.length; k++) {
        if (Float.isFinite(outwards[k])) {
          sums[k] += Math.abs(outwards[k]);
          counts[k]++;
          zeros[k] += outwards[k] == 0 ? 1 : 0;
          squares += k < 3 ? (double) outwards[k] * outwards[k] : 0;
        }
      }
    }

    private double mean(int k) {
      return sums[k] / counts[k];
    }

    boolean isAbrupt(int size) {
      if (size >= LEAST_LIT) {
        return 10 * (zeros[1] + zeros[2]) < counts[1] + counts[2]
            && 4 * zeros[3] <= counts[3]
            && !(mean(1) < 0.6 * mean(3));
      }
      // A few zeros are dead only where they lie far outside the noise.
      int count = counts[0] + counts[1] + counts[2];
      double mean = (sums[0] + sums[1] + sums[2]) / count;
      return count >= 9 && mean * mean > 64 * (squares / count - mean * mean) && sums[3] > 0;
    }

    /** Resampling mixes the padding into the first pixel. */
    boolean isInterpolated() {
      return counts[0] >= LEAST_LIT && mean(0) < 0.88 * mean(1);
    }
  }
}
