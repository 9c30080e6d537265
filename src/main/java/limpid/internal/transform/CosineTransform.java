package limpid.internal.transform;

import java.util.Arrays;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Scratch;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import org.jtransforms.dct.FloatDCT_1D;

/**
 * The orthonormal DCT-II, by JTransforms: the basis for mirrored boundaries. Its spectrum is laid
 * out like the volume, and its imaginary rows are zeros.
 */
public final class CosineTransform implements Transform {
  private final Shape shape;
  private final Workers workers;
  private final FloatDCT_1D[] plans = new FloatDCT_1D[3];
  private final Scratch[] lines = new Scratch[3];
  private final float[][] eigenvalues = new float[3][];
  private final Scratch zeros;
  private final float[][][] real;

  /**
   * Plans the transform.
   *
   * @param axisWeights what differences along x, y and z are multiplied by
   */
  public CosineTransform(Shape shape, double[] axisWeights, Workers workers) {
    LibraryThreads.makeDaemons();
    this.shape = shape;
    this.workers = workers;
    for (int axis = 0; axis < 3; axis++) {
      int n = shape.size(axis);
      plans[axis] = new FloatDCT_1D(n);
      lines[axis] = new Scratch(workers, axis == 0 ? 0 : shape.nx, n);
      eigenvalues[axis] = new float[n];
      for (int k = 0; k < n; k++) {
        double root = 2 * axisWeights[axis] * StrictMath.sin(0.5 * Math.PI * k / n);
        eigenvalues[axis][k] = (float) (root * root);
      }
    }
    zeros = new Scratch(workers, 2, shape.nx);
    real = new float[workers.threads()][2][];
  }

  @Override
  public int rows() {
    return shape.rows();
  }

  @Override
  public int rowLength() {
    return shape.nx;
  }

  @Override
  public double roundTripGain() {
    return 1;
  }

  @Override
  public double energyGain() {
    return 1;
  }

  @Override
  public void laplacian(int row, float[] out) {
    Rows.shift(
        out, eigenvalues[0], eigenvalues[1][row % shape.ny] + eigenvalues[2][row / shape.ny]);
  }

  @Override
  public double filter(int inputs, int outputs, RowTask task, Volume... volumes) {
    for (int c = 0; c < inputs; c++) {
      transform(volumes[c], true);
    }
    double sum =
        workers.sum(
            rows(),
            (row, worker) -> {
              for (int c = 0; c < volumes.length; c++) {
                real[worker][c] = volumes[c].rows[row];
                Arrays.fill(zeros.of(worker)[c], 0);
              }
              return task.run(row, real[worker], zeros.of(worker), worker);
            });
    for (int c = 0; c < outputs; c++) {
      transform(volumes[c], false);
    }
    return sum;
  }

  private void transform(Volume volume, boolean forward) {
    workers.forEach(rows(), (row, worker) -> transform(0, volume.rows[row], forward));
    for (int axis = 1; axis < 3; axis++) {
      if (shape.size(axis) > 1) {
        transformAcrossRows(volume, axis, forward);
      }
    }
  }

  private void transformAcrossRows(Volume volume, int axis, boolean forward) {
    int n = shape.size(axis);
    workers.forEach(
        rows() / n,
        (sheet, worker) -> {
          float[][] rows = new float[n][];
          Arrays.setAll(rows, k -> axis == 1 ? volume.row(k, sheet) : volume.row(sheet, k));
          float[][] columns = lines[axis].of(worker);
          Transposer.transpose(rows, columns, n, shape.nx);
          for (float[] column : columns) {
            transform(axis, column, forward);
          }
          Transposer.transpose(columns, rows, shape.nx, n);
        });
  }

  private void transform(int axis, float[] line, boolean forward) {
    if (forward) {
      plans[axis].forward(line, true);
    } else {
      plans[axis].inverse(line, true);
    }
  }
}
