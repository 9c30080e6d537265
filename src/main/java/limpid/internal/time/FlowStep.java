package limpid.internal.time;

import java.util.Arrays;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;

/**
 * One Gauss-Newton step on {@code sum (g . change - difference)^2 + stiffness |grad flow|^2}, with
 * the image's gradient g. The sum is robust, and is gathered cell by cell.
 */
final class FlowStep {
  /** Keeps the equations regular where the image is flat. */
  private static final float DAMPING = 0.01f;

  private static final float OVER_RELAXATION = 1.5f;

  /** A cell's terms: the products xx, xy, yy, xz, yz, zz of g, and then g times the difference. */
  private static final int TERMS = 9;

  private static final int FORCE = 6;

  private final Flow flow;
  private final int level;
  private final Shape cells;
  private final float[][] terms;

  /** Takes one level of the frame's guide, and that of the other frame with the flow undone. */
  FlowStep(Flow flow, int level, Volume own, Volume other, Workers workers) {
    this.flow = flow;
    this.level = level;
    cells = flow.along[0].shape;
    terms = new float[cells.rows()][TERMS * cells.nx];
    Likeness likeness = new Likeness(own, other, new int[3], own.shape.rows() / 64 | 1);
    int side = 1 << (Flow.LEVEL - level);
    Shape shape = own.shape;
    workers.forEach(
        cells.rows(),
        (r, worker) -> {
          int y0 = r % cells.ny * side;
          int z0 = r / cells.ny * side;
          for (int z = z0; z < Math.min(shape.nz, z0 + side); z++) {
            for (int y = y0; y < Math.min(shape.ny, y0 + side); y++) {
              gather(terms[r], own, other.row(y, z), y, z, likeness);
            }
          }
        });
    shareWithNeighbours();
  }

  /**
   * A vector also moves the near parts of the cells around it, which must have a say in it. Without
   * this, bright and faint cells throw each other off.
   */
  private void shareWithNeighbours() {
    for (int axis = 0; axis < flow.along.length; axis++) {
      float[][] before = Arrays.stream(terms).map(float[]::clone).toArray(float[][]::new);
      int stride = axis == 2 ? cells.ny : 1;
      for (int r = 0; r < terms.length; r++) {
        int at = r / stride % cells.size(axis);
        float[] one = before[axis > 0 && at > 0 ? r - stride : r];
        float[] two = before[axis > 0 && at < cells.size(axis) - 1 ? r + stride : r];
        if (axis == 0) {
          one = before[r].clone();
          two = before[r].clone();
          System.arraycopy(before[r], 0, one, TERMS, one.length - TERMS);
          System.arraycopy(before[r], TERMS, two, 0, two.length - TERMS);
        }
        Rows.scale(terms[r], 1 - 2 * TimeTuning.SHARED, before[r]);
        Rows.accumulate(terms[r], TimeTuning.SHARED, one, TimeTuning.SHARED, two);
      }
    }
  }

  private void gather(float[] sums, Volume own, float[] other, int y, int z, Likeness likeness) {
    Shape shape = own.shape;
    float[] row = own.row(y, z);
    float[] above = own.row(Math.max(0, y - 1), z);
    float[] below = own.row(Math.min(shape.ny - 1, y + 1), z);
    float[] front = own.row(y, Math.max(0, z - 1));
    float[] back = own.row(y, Math.min(shape.nz - 1, z + 1));
    float slope = likeness.slope();
    float intercept = likeness.intercept();
    float perPixel = 0.5f / Guide.bin(level, 0);
    float perSlice = 0.5f / Guide.bin(level, 2);
    int pixels = Guide.bin(level, 0) * Guide.bin(level, 0);
    int voxels = pixels * (flow.along.length > 2 ? Guide.bin(level, 2) : 1);
    for (int x = 0; x < row.length; x++) {
      float difference = row[x] - slope * other[x] - intercept;
      if (Float.isNaN(difference)) {
        continue;
      }
      float gx = perPixel * (row[Math.min(row.length - 1, x + 1)] - row[Math.max(0, x - 1)]);
      float gy = perPixel * (below[x] - above[x]);
      float gz = perSlice * (back[x] - front[x]);
      float usual = TimeTuning.OUTLIER * TimeTuning.OUTLIER + pixels * (gx * gx + gy * gy);
      float weight = voxels * usual / (usual + difference * difference);
      int at = TERMS * (x >> (Flow.LEVEL - level));
      sums[at] += weight * gx * gx;
      sums[at + 1] += weight * gx * gy;
      sums[at + 2] += weight * gy * gy;
      sums[at + 3] += weight * gx * gz;
      sums[at + 4] += weight * gy * gz;
      sums[at + 5] += weight * gz * gz;
      sums[at + FORCE] += weight * gx * difference;
      sums[at + FORCE + 1] += weight * gy * difference;
      sums[at + FORCE + 2] += weight * gz * difference;
    }
  }

  /** Moves the flow: first as a whole, which sweeps would do slowly, and then cell by cell. */
  void take(float stiffness) {
    float[] whole = new float[TERMS];
    for (float[] row : terms) {
      for (int i = 0; i < row.length; i += TERMS) {
        for (int term = 0; term < TERMS; term++) {
          whole[term] += row[i + term];
        }
      }
    }
    float[] change = Arrays.copyOfRange(whole, FORCE, TERMS);
    solve(whole, 0, DAMPING, change);
    for (int r = 0; r < terms.length; r++) {
      for (int x = 0; x < cells.nx; x++) {
        move(r, x, change, 1);
      }
    }

    for (int sweep = 0; sweep < TimeTuning.SWEEPS; sweep++) {
      for (int r = 0; r < terms.length; r++) {
        relax(r, stiffness, change);
      }
    }
  }

  /** Beyond the grid a cell is its own neighbour, and so feels no pull. */
  private void relax(int r, float stiffness, float[] change) {
    int y = r % cells.ny;
    int z = r / cells.ny;
    int above = y > 0 ? r - 1 : r;
    int below = y < cells.ny - 1 ? r + 1 : r;
    int front = z > 0 ? r - cells.ny : r;
    int back = z < cells.nz - 1 ? r + cells.ny : r;
    // Alternate cells do not wait for each other's results, which lets the processor overlap them.
    for (int i = 0; i < cells.nx; i++) {
      int x = 2 * i < cells.nx ? 2 * i : 2 * (i - (cells.nx + 1) / 2) + 1;
      change[2] = 0;
      for (int axis = 0; axis < flow.along.length; axis++) {
        float[][] d = flow.along[axis].rows;
        float around = d[r][Math.max(0, x - 1)] + d[r][Math.min(cells.nx - 1, x + 1)];
        around += d[above][x] + d[below][x] + d[front][x] + d[back][x];
        change[axis] = terms[r][TERMS * x + FORCE + axis] + stiffness * (around - 6 * d[r][x]);
      }
      solve(terms[r], TERMS * x, DAMPING + 2 * flow.along.length * stiffness, change);
      move(r, x, change, OVER_RELAXATION);
    }
  }

  /** Moves one cell, and takes what that explains out of its differences. */
  private void move(int r, int x, float[] change, float factor) {
    for (int axis = 0; axis < flow.along.length; axis++) {
      flow.along[axis].rows[r][x] += factor * change[axis];
    }
    float[] t = terms[r];
    int at = TERMS * x;
    t[at + FORCE] -= factor * (t[at] * change[0] + t[at + 1] * change[1] + t[at + 3] * change[2]);
    t[at + FORCE + 1] -=
        factor * (t[at + 1] * change[0] + t[at + 2] * change[1] + t[at + 4] * change[2]);
    t[at + FORCE + 2] -=
        factor * (t[at + 3] * change[0] + t[at + 4] * change[1] + t[at + 5] * change[2]);
  }

  /** v = (products + diagonal)^-1 v, by cofactors; 0 if rounding made the matrix singular. */
  private static void solve(float[] t, int at, float diagonal, float[] v) {
    double xx = (double) t[at] + diagonal;
    double xy = t[at + 1];
    double yy = (double) t[at + 2] + diagonal;
    double xz = t[at + 3];
    double yz = t[at + 4];
    double zz = (double) t[at + 5] + diagonal;
    double a = yy * zz - yz * yz;
    double b = xz * yz - xy * zz;
    double c = xy * yz - xz * yy;
    double e = xy * xz - xx * yz;
    double determinant = xx * a + xy * b + xz * c;
    double scale = determinant > 0 ? 1 / determinant : 0;
    double alongX = a * v[0] + b * v[1] + c * v[2];
    double alongY = b * v[0] + (xx * zz - xz * xz) * v[1] + e * v[2];
    double alongZ = c * v[0] + e * v[1] + (xx * yy - xy * xy) * v[2];
    v[0] = (float) (scale * alongX);
    v[1] = (float) (scale * alongY);
    v[2] = (float) (scale * alongZ);
  }
}
