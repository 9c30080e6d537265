package limpid.internal.solver;

import limpid.internal.grid.Rows;
import limpid.internal.grid.Volume;
import limpid.internal.operator.DiagonalBlur;
import limpid.internal.operator.Transfer;
import limpid.internal.transform.Transform;

/**
 * ADMM's linear solve for a diagonal blur. It keeps x as a spectrum, which saves two transforms.
 */
final class SpectralStep implements ImageStep {
  private final Transform transform;
  private final Transfer transfer;
  private final NormalOperator normal;
  private final float scale;
  private final float[][] imageRe;
  private final float[][] imageIm;

  /** Overwrites {@code start}. */
  SpectralStep(Problem problem, DiagonalBlur blur, Volume start) {
    transform = blur.transform();
    transfer = blur.transfer();
    normal = new NormalOperator(problem);
    scale = (float) (1 / transform.roundTripGain());
    imageRe = new float[transform.rows()][transform.rowLength()];
    imageIm = new float[transform.rows()][transform.rowLength()];
    transform.filter(
        1,
        0,
        (row, re, im, worker) -> {
          Rows.scale(imageRe[row], scale, re[0]);
          Rows.scale(imageIm[row], scale, im[0]);
          return 0;
        },
        start);
  }

  @Override
  public double move(Volume rest, Volume blurred, Gammas gammas, float relaxation) {
    Transform.RowTask task =
        (row, re, im, worker) -> {
          if (transfer != null) {
            transfer.multiplyConjugate(row, re[1], im[1], 1);
            Rows.add(re[0], re[0], re[1]);
            Rows.add(im[0], im[0], im[1]);
          }
          double energy = normal.solve(re[0], im[0], gammas, row, worker);
          extrapolate(re[0], imageRe[row], scale, relaxation);
          extrapolate(im[0], imageIm[row], scale, relaxation);
          if (transfer != null) {
            Rows.copy(re[1], re[0]);
            Rows.copy(im[1], im[0]);
            transfer.multiply(row, re[1], im[1], 1);
          }
          return energy;
        };
    double energy =
        transfer == null
            ? transform.filter(1, 1, task, rest)
            : transform.filter(2, 2, task, rest, blurred);
    return energy / transform.energyGain();
  }

  /** Moves x by {@code -relaxation scale move}, and leaves {@code x - 2 scale move} in the move. */
  static void extrapolate(float[] move, float[] x, float scale, float relaxation) {
    float far = 2 * scale;
    float near = relaxation * scale;
    for (int i = 0; i < move.length; i++) {
      float from = x[i];
      float change = move[i];
      move[i] = from - far * change;
      x[i] = from - near * change;
    }
  }

  @Override
  public void read(Volume out) {
    transform.filter(
        0,
        1,
        (row, re, im, worker) -> {
          Rows.copy(re[0], imageRe[row]);
          Rows.copy(im[0], imageIm[row]);
          return 0;
        },
        out);
  }
}
