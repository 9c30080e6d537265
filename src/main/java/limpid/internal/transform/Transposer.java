package limpid.internal.transform;

/** Swaps rows and lanes. Eight rows at a time, so that each write fills half a cache line. */
final class Transposer {
  private static final int BATCH = 8;

  private Transposer() {}

  /** to[lane][row] = from[row][lane], for the first {@code rows} and {@code lanes}. */
  static void transpose(float[][] from, float[][] to, int rows, int lanes) {
    int row = 0;
    for (; row + BATCH <= rows; row += BATCH) {
      batch(from, row, to, lanes);
    }
    for (; row < rows; row++) {
      float[] source = from[row];
      for (int lane = 0; lane < lanes; lane++) {
        to[lane][row] = source[lane];
      }
    }
  }

  private static void batch(float[][] from, int row, float[][] to, int lanes) {
    float[] r0 = from[row];
    float[] r1 = from[row + 1];
    float[] r2 = from[row + 2];
    float[] r3 = from[row + 3];
    float[] r4 = from[row + 4];
    float[] r5 = from[row + 5];
    float[] r6 = from[row + 6];
    float[] r7 = from[row + 7];
    for (int lane = 0; lane < lanes; lane++) {
      float[] target = to[lane];
      // The last index first: that one range check then covers the others.
      target[row + 7] = r7[lane];
      target[row] = r0[lane];
      target[row + 1] = r1[lane];
      target[row + 2] = r2[lane];
      target[row + 3] = r3[lane];
      target[row + 4] = r4[lane];
      target[row + 5] = r5[lane];
      target[row + 6] = r6[lane];
    }
  }
}
