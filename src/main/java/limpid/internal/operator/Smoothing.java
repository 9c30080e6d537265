package limpid.internal.operator;

import limpid.Boundary;
import limpid.internal.grid.Mirror;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Scratch;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;

/** A separable, symmetric filter with mirrored edges, in place. */
public final class Smoothing {
  private static final double REACH = 2.5;

  private final float[][] taps;
  private final Workers workers;

  /** Takes an odd number of taps for each axis. */
  public Smoothing(float[][] taps, Workers workers) {
    this.taps = taps;
    this.workers = workers;
  }

  /** Returns a Gaussian that keeps the sum, round in space, with a sigma in pixels along x. */
  public static Smoothing gaussian(Domain domain, double sigma, Workers workers) {
    double[] sigmas = domain.axisWeights();
    for (int axis = 0; axis < 3; axis++) {
      sigmas[axis] = domain.grid.size(axis) == 1 ? 0 : sigma * Math.min(sigmas[axis], 4);
    }
    return gaussian(sigmas, workers);
  }

  /** Returns a Gaussian with a sigma in voxels for each axis, which may be 0. */
  public static Smoothing gaussian(double[] sigmas, Workers workers) {
    float[][] taps = new float[3][];
    for (int axis = 0; axis < 3; axis++) {
      double width = Math.max(sigmas[axis], Rows.TINY);
      int radius = (int) Math.round(REACH * width);
      taps[axis] = new float[2 * radius + 1];
      for (int i = -radius; i <= radius; i++) {
        taps[axis][i + radius] = (float) StrictMath.exp(-0.5 * i * i / (width * width));
      }
      Rows.scale(taps[axis], (float) (1 / Rows.sum(taps[axis])), taps[axis]);
    }
    return new Smoothing(taps, workers);
  }

  /** Returns a Gaussian along x and y only. */
  public static Smoothing inPlanes(Shape shape, double sigma, Workers workers) {
    return gaussian(
        new Domain(new Shape(shape.nx, shape.ny, 1), null, Boundary.PERIODIC, null),
        sigma,
        workers);
  }

  /** Filters a volume; {@code work} has its shape, and is overwritten. */
  public void apply(Volume volume, Volume work) {
    Shape shape = volume.shape;
    Scratch padded = new Scratch(workers, 3, shape.nx + taps[0].length - 1);
    workers.forEach(shape.rows(), (r, worker) -> acrossRows(work.rows[r], volume, r, 1));
    workers.forEach(
        shape.rows(),
        (r, worker) -> {
          acrossRows(volume.rows[r], work, r, 2);
          alongRow(volume.rows[r], padded.of(worker));
        });
  }

  private void acrossRows(float[] out, Volume from, int row, int axis) {
    int y = row % from.shape.ny;
    int z = row / from.shape.ny;
    int radius = taps[axis].length / 2;
    Rows.scale(out, taps[axis][radius], from.rows[row]);
    for (int k = 1; k <= radius; k++) {
      float tap = taps[axis][radius + k];
      Rows.accumulate(
          out, tap, neighbour(from, y, z, axis, -k), tap, neighbour(from, y, z, axis, k));
    }
  }

  private static float[] neighbour(Volume volume, int y, int z, int axis, int step) {
    return axis == 1
        ? volume.row(Mirror.index(y + step, volume.shape.ny), z)
        : volume.row(y, Mirror.index(z + step, volume.shape.nz));
  }

  private void alongRow(float[] row, float[][] work) {
    float[] padded = work[2];
    int radius = taps[0].length / 2;
    System.arraycopy(row, 0, padded, radius, row.length);
    for (int k = 1; k <= radius; k++) {
      padded[radius - k] = row[Mirror.index(-k, row.length)];
      padded[radius + row.length - 1 + k] = row[Mirror.index(row.length - 1 + k, row.length)];
    }
    Rows.scale(row, taps[0][radius], row);
    for (int k = 1; k <= radius; k++) {
      // HotSpot vectorises no loop with an offset, so the row is shifted by copying.
      System.arraycopy(padded, radius - k, work[0], 0, row.length);
      System.arraycopy(padded, radius + k, work[1], 0, row.length);
      Rows.accumulate(row, taps[0][radius + k], work[0], taps[0][radius + k], work[1]);
    }
  }
}
