package limpid.internal.time;

import java.util.Arrays;
import limpid.internal.grid.Volume;

/** Cubic convolution (Keys 1981), which hardly blurs. Beyond the volume it gives NaN. */
final class Cubic {
  private Cubic() {}

  /**
   * out[x] = image(x + dx[x], y + dy[x], z). Columns are resampled first, each with the dy of the
   * pixel that lands on it, which is much faster than taking 16 pixels for each.
   *
   * @param by dx and dy, and two more rows that are overwritten
   */
  static void inPlane(float[] out, Volume image, int y, int z, float[][] by) {
    float[] dx = by[0];
    float[] dy = by[1];
    float[] ofColumn = by[2];
    float[] columns = by[3];
    int nx = out.length;
    int column = 0;
    for (int x = 0; x < nx; x++) {
      for (float reached = x + dx[x] + 0.5f; column < nx && column <= reached; column++) {
        ofColumn[column] = dy[x];
      }
    }
    Arrays.fill(ofColumn, column, nx, dy[nx - 1]);
    downColumns(columns, image, y, z, ofColumn);
    for (int x = 0; x < nx; x++) {
      float position = x + dx[x];
      int i = (int) position;
      if (i >= 1 && i < nx - 2) {
        out[x] = at(position - i, columns[i - 1], columns[i], columns[i + 1], columns[i + 2]);
      } else {
        out[x] = nearEnd(columns, position);
      }
    }
  }

  private static float nearEnd(float[] row, float position) {
    int n = row.length;
    int i = (int) Math.floor(position);
    return isInside(position, n)
        ? at(
            position - i,
            row[clamp(i - 1, n)],
            row[clamp(i, n)],
            row[clamp(i + 1, n)],
            row[clamp(i + 2, n)])
        : Float.NaN;
  }

  /** Motion is smooth, so long runs of pixels draw on the same four rows. */
  private static void downColumns(float[] out, Volume image, int y, int z, float[] dy) {
    int ny = image.shape.ny;
    for (int from = 0; from < out.length; ) {
      float step = (float) Math.floor(dy[from]);
      int to = from + 1;
      while (to < out.length && dy[to] >= step && dy[to] < step + 1) {
        to++;
      }
      int j = y + (int) step;
      float[] a = image.row(clamp(j - 1, ny), z);
      float[] b = image.row(clamp(j, ny), z);
      float[] c = image.row(clamp(j + 1, ny), z);
      float[] d = image.row(clamp(j + 2, ny), z);
      for (int x = from; x < to; x++) {
        out[x] = at(dy[x] - step, a[x], b[x], c[x], d[x]);
      }
      for (int x = from; (j < 0 || j >= ny - 1) && x < to; x++) {
        out[x] = isInside(y + dy[x], ny) ? out[x] : Float.NaN;
      }
      from = to;
    }
  }

  /** out[x] = image(x, y, z + dz[x]). */
  static void acrossSlices(float[] out, Volume image, int y, int z, float[] dz) {
    int nz = image.shape.nz;
    for (int x = 0; x < out.length; x++) {
      int k = z + (int) Math.floor(dz[x]);
      out[x] =
          isInside(z + dz[x], nz)
              ? at(
                  z + dz[x] - k,
                  image.get(x, y, clamp(k - 1, nz)),
                  image.get(x, y, clamp(k, nz)),
                  image.get(x, y, clamp(k + 1, nz)),
                  image.get(x, y, clamp(k + 2, nz)))
              : Float.NaN;
    }
  }

  /** Returns the value a fraction of the way from b to c. */
  private static float at(float f, float a, float b, float c, float d) {
    return b + 0.5f * f * (c - a + f * (2 * a - 5 * b + 4 * c - d + f * (3 * (b - c) + d - a)));
  }

  private static boolean isInside(float position, int size) {
    return position >= -0.5f && position <= size - 0.5f;
  }

  private static int clamp(int index, int size) {
    return Math.max(0, Math.min(size - 1, index));
  }
}
