package limpid.internal.time;

import limpid.internal.grid.Volume;

/** Cubic convolution (Keys 1981), which hardly blurs. Beyond the volume it gives NaN. */
final class Cubic {
  private Cubic() {}

  /** out[x] = image(x + dx[x], y + dy[x], z). */
  static void inPlane(float[] out, Volume image, int y, int z, float[] dx, float[] dy) {
    int nx = image.shape.nx;
    int ny = image.shape.ny;
    for (int x = 0; x < nx; ) {
      if (!isInside(x + dx[x], nx) || !isInside(y + dy[x], ny)) {
        out[x++] = Float.NaN;
        continue;
      }
      int stepX = (int) Math.floor(dx[x]);
      int stepY = (int) Math.floor(dy[x]);
      float[] a = image.row(clamp(y + stepY - 1, ny), z);
      float[] b = image.row(clamp(y + stepY, ny), z);
      float[] c = image.row(clamp(y + stepY + 1, ny), z);
      float[] d = image.row(clamp(y + stepY + 2, ny), z);
      // Motion is smooth, so long runs of pixels have the same whole step.
      boolean interior = x + stepX >= 1 && y + stepY >= 0 && y + stepY < ny - 1;
      int end = interior ? Math.min(nx, nx - 2 - stepX) : 0;
      do {
        float fx = dx[x] - stepX;
        float fy = dy[x] - stepY;
        int i = clamp(x + stepX - 1, nx);
        int j = clamp(x + stepX, nx);
        int k = clamp(x + stepX + 1, nx);
        int l = clamp(x + stepX + 2, nx);
        float w0 = outer(1 - fy);
        float w1 = inner(fy);
        float w2 = inner(1 - fy);
        float w3 = outer(fy);
        out[x++] =
            at(
                fx,
                w0 * a[i] + w1 * b[i] + w2 * c[i] + w3 * d[i],
                w0 * a[j] + w1 * b[j] + w2 * c[j] + w3 * d[j],
                w0 * a[k] + w1 * b[k] + w2 * c[k] + w3 * d[k],
                w0 * a[l] + w1 * b[l] + w2 * c[l] + w3 * d[l]);
      } while (x < end && isFraction(dx[x] - stepX) && isFraction(dy[x] - stepY));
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
    return outer(1 - f) * a + inner(f) * b + inner(1 - f) * c + outer(f) * d;
  }

  private static float inner(float distance) {
    return 1 + distance * distance * (1.5f * distance - 2.5f);
  }

  private static float outer(float f) {
    return 0.5f * f * f * (f - 1);
  }

  private static boolean isFraction(float f) {
    return f >= 0 && f < 1;
  }

  private static boolean isInside(float position, int size) {
    return position >= -0.5f && position <= size - 0.5f;
  }

  private static int clamp(int index, int size) {
    return Math.max(0, Math.min(size - 1, index));
  }
}
