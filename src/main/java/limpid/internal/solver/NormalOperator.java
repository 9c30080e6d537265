package limpid.internal.solver;

import limpid.internal.grid.Rows;
import limpid.internal.grid.Scratch;
import limpid.internal.operator.Blur;
import limpid.internal.operator.Differences;

/**
 * ADMM's matrix {@code gamma_1 H^T H + gamma_2 L^T L + gamma_3 I} in the blur's basis. A part that
 * is not diagonal there (masks, the edge of the frame, a nonlocal L, an asymmetric PSF with
 * mirrored boundaries) is replaced by a diagonal upper bound, which keeps the limit the same.
 */
final class NormalOperator {
  private final Blur blur;
  private final Differences differences;
  private final Scratch scratch;

  NormalOperator(Problem problem) {
    blur = problem.blur;
    differences = problem.penalty.differences;
    scratch = new Scratch(problem.workers, 2, blur.transform().rowLength());
  }

  /** Divides a row of a spectrum by the matrix, and returns the sum of old times new values. */
  double solve(float[] re, float[] im, Gammas gammas, int row, int worker) {
    float[] diagonal = scratch.of(worker)[0];
    float[] laplacian = scratch.of(worker)[1];
    blur.power(row, diagonal);
    float constant = gammas.positivity;
    if (differences.order() == 0) {
      constant += gammas.penalty * (float) differences.normSquared();
      Rows.scale(diagonal, gammas.data, diagonal);
    } else {
      blur.transform().laplacian(row, laplacian);
      if (differences.order() == 2) {
        Rows.multiply(laplacian, laplacian, laplacian);
      }
      Rows.combine(diagonal, gammas.data, diagonal, gammas.penalty, laplacian);
    }
    divide(re, im, diagonal, constant);
    return Rows.sum(diagonal);
  }

  private static void divide(float[] re, float[] im, float[] diagonal, float constant) {
    for (int i = 0; i < re.length; i++) {
      float inverse = 1 / (diagonal[i] + constant);
      float x = re[i];
      float y = im[i];
      re[i] = x * inverse;
      im[i] = y * inverse;
      diagonal[i] = (x * x + y * y) * inverse;
    }
  }
}
