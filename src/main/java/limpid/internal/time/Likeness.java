package limpid.internal.time;

import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;

/** How two images correlate, over the voxels that both have. */
final class Likeness {
  private double count;
  private double sumA;
  private double sumB;
  private double sumAa;
  private double sumAb;
  private double sumBb;

  /** Compares a, in every so many rows, with b at an offset. Only b may hold NaN. */
  Likeness(Volume a, Volume b, int[] offset, int rowStep) {
    Shape shape = a.shape;
    for (int r = 0; r < a.rows.length; r += rowStep) {
      int y = r % shape.ny + offset[1];
      int z = r / shape.ny + offset[2];
      if (y >= 0 && y < shape.ny && z >= 0 && z < shape.nz) {
        add(a.rows[r], b.row(y, z), offset[0]);
      }
    }
  }

  private void add(float[] rowA, float[] rowB, int offset) {
    for (int x = Math.max(0, -offset); x < rowA.length - Math.max(0, offset); x++) {
      double a = rowA[x];
      double b = rowB[x + offset];
      if (!Double.isNaN(b)) {
        count++;
        sumA += a;
        sumB += b;
        sumAa += a * a;
        sumAb += a * b;
        sumBb += b * b;
      }
    }
  }

  /** Returns the number of voxels that were compared. */
  double count() {
    return count;
  }

  /** Returns 1 minus the correlation coefficient; 1 where an image is flat. */
  double mismatch() {
    double product = scatterA() * scatterB();
    return product > 0 ? 1 - (sumAb - sumA * sumB / count) / Math.sqrt(product) : 1;
  }

  /** Returns the factor that gives b the contrast of a. */
  float slope() {
    return scatterA() > 0 && scatterB() > 0 ? (float) Math.sqrt(scatterA() / scatterB()) : 1;
  }

  /** Returns what must then be added to give b the mean of a. */
  float intercept() {
    return count > 0 ? (float) ((sumA - slope() * sumB) / count) : 0;
  }

  private double scatterA() {
    return sumAa - sumA * sumA / count;
  }

  private double scatterB() {
    return sumBb - sumB * sumB / count;
  }
}
