package limpid.internal.restore;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Volume;

/**
 * The even light under a widefield specimen: stray light, the medium, or a camera's offset that the
 * noise did not show. Taken for specimen, it can be put in any plane, and a slightly wrong cone
 * digs a moat in it. As a known background, it is the floor that the result cannot fall below.
 */
final class Glow {
  private static final int BLOCK = 8;

  private Glow() {}

  /**
   * Returns its photons, or 0 unless much of the stack lies on one level, far below the specimen.
   */
  static double of(Volume counts) {
    DoubleStream.Builder means = DoubleStream.builder();
    for (int z = 0; z < counts.shape.nz; z++) {
      for (int top = 0; top + BLOCK <= counts.shape.ny; top += BLOCK) {
        float[] columns = new float[counts.shape.nx];
        for (int y = top; y < top + BLOCK; y++) {
          Rows.add(columns, columns, counts.row(y, z));
        }
        for (int x = 0; x + BLOCK <= columns.length; x += BLOCK) {
          means.add(Rows.sum(Arrays.copyOfRange(columns, x, x + BLOCK)) / (BLOCK * BLOCK));
        }
      }
    }
    double[] sorted = means.build().filter(Double::isFinite).sorted().toArray();
    if (sorted.length == 0) {
      return 0;
    }
    double floor = sorted[sorted.length / 200];
    boolean isLevel = sorted[sorted.length / 10] < Tuning.GLOW_EVENNESS * floor;
    return isLevel && sorted[sorted.length - 1] > Tuning.GLOW_CONTRAST * floor
        ? Tuning.GLOW_SHARE * floor
        : 0;
  }
}
