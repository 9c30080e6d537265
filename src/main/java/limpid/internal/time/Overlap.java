package limpid.internal.time;

import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;

/** Two images' photons, binned in their planes, over the voxels that both have. */
final class Overlap {
  final Volume own;
  final Volume other;
  final Volume voxels;

  Overlap(Volume ownPhotons, Volume otherPhotons, Workers workers) {
    Shape fine = ownPhotons.shape;
    Shape shape = new Shape((fine.nx + 1) / 2, (fine.ny + 1) / 2, fine.nz);
    own = new Volume(shape);
    other = new Volume(shape);
    voxels = new Volume(shape);
    workers.forEach(
        shape.rows(),
        (r, worker) -> {
          int first = 2 * (r % shape.ny);
          for (int y = first; y < Math.min(fine.ny, first + 2); y++) {
            add(r, ownPhotons.row(y, r / shape.ny), otherPhotons.row(y, r / shape.ny));
          }
        });
  }

  private void add(int r, float[] a, float[] b) {
    float[] sumA = own.rows[r];
    float[] sumB = other.rows[r];
    float[] count = voxels.rows[r];
    for (int x = 0; x < a.length; x++) {
      if (!Float.isNaN(a[x] + b[x])) {
        sumA[x >> 1] += a[x];
        sumB[x >> 1] += b[x];
        count[x >> 1]++;
      }
    }
  }

  /** Returns sums over the cells of a {@link Flow}. */
  static Volume inCells(Volume binned) {
    return Coarse.bin(Coarse.bin(binned));
  }
}
