package limpid.internal.time;

import java.util.Arrays;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;

/** Coarse grids, on which motion and agreement are found at a fraction of the cost. */
final class Coarse {
  private Coarse() {}

  /** Returns the sums over 2 x 2 pixels of each slice, since slices are thicker than pixels. */
  static Volume binPlanes(Volume fine) {
    return bin(fine, 1);
  }

  /** Returns the sums over 2 x 2 x 2 voxels. */
  static Volume bin(Volume fine) {
    return bin(fine, 2);
  }

  private static Volume bin(Volume fine, int slices) {
    Shape shape = fine.shape;
    Volume sums =
        new Volume(
            new Shape((shape.nx + 1) / 2, (shape.ny + 1) / 2, (shape.nz + slices - 1) / slices));
    for (int r = 0; r < fine.rows.length; r++) {
      float[] from = fine.rows[r];
      float[] to = sums.row(r % shape.ny / 2, r / shape.ny / slices);
      for (int x = 0; x < shape.nx / 2; x++) {
        to[x] += from[2 * x] + from[2 * x + 1];
      }
      if (shape.nx % 2 == 1) {
        to[to.length - 1] += from[shape.nx - 1];
      }
    }
    return sums;
  }

  /** Returns the volume filtered with (side, 1, side) along each axis, with zeros outside. */
  static Volume spread(Volume volume, float side) {
    return filter(
        volume,
        0,
        (out, centre, before, after) -> {
          Rows.add(out, before, after);
          Rows.addScaled(out, centre, side, out);
        });
  }

  /** Returns the least value within one voxel. */
  static Volume erode(Volume volume) {
    return filter(
        volume,
        Float.MAX_VALUE,
        (out, centre, before, after) -> {
          for (int x = 0; x < out.length; x++) {
            out[x] = Math.min(centre[x], Math.min(before[x], after[x]));
          }
        });
  }

  private interface Kernel {
    void apply(float[] out, float[] centre, float[] before, float[] after);
  }

  private static Volume filter(Volume volume, float outside, Kernel kernel) {
    Shape shape = volume.shape;
    float[] beyond = new float[shape.nx];
    Arrays.fill(beyond, outside);
    float[] before = beyond.clone();
    float[] after = beyond.clone();
    Volume out = new Volume(shape);
    for (int r = 0; r < out.rows.length; r++) {
      System.arraycopy(volume.rows[r], 0, before, 1, shape.nx - 1);
      System.arraycopy(volume.rows[r], 1, after, 0, shape.nx - 1);
      kernel.apply(out.rows[r], volume.rows[r], before, after);
    }
    for (int axis = 1; axis < (shape.nz > 1 ? 3 : 2); axis++) {
      float[][] in = out.rows;
      out = new Volume(shape);
      int stride = axis == 1 ? 1 : shape.ny;
      for (int r = 0; r < in.length; r++) {
        int at = r / stride % shape.size(axis);
        kernel.apply(
            out.rows[r],
            in[r],
            at > 0 ? in[r - stride] : beyond,
            at < shape.size(axis) - 1 ? in[r + stride] : beyond);
      }
    }
    return out;
  }

  /** Returns a volume interpolated onto the finer grid that it was binned from. */
  static Volume expand(Volume coarse, int pixels, int slices, Shape fine) {
    Volume out = new Volume(fine);
    for (int r = 0; r < out.rows.length; r++) {
      expandRow(out.rows[r], coarse, pixels, slices, r % fine.ny, r / fine.ny);
    }
    return out;
  }

  /** Interpolates one row of a grid that is an even number of pixels, and of slices, finer. */
  static void expandRow(float[] out, Volume coarse, int pixels, int slices, int y, int z) {
    Shape shape = coarse.shape;
    float atY = Math.max(0, Math.min(shape.ny - 1, (y + 0.5f) / pixels - 0.5f));
    float atZ = Math.max(0, Math.min(shape.nz - 1, (z + 0.5f) / slices - 0.5f));
    int y0 = (int) atY;
    int y1 = Math.min(y0 + 1, shape.ny - 1);
    int z0 = (int) atZ;
    float fy = atY - y0;
    float fz = atZ - z0;
    float[] nodes = new float[shape.nx];
    Rows.combine(nodes, (1 - fy) * (1 - fz), coarse.row(y0, z0), fy * (1 - fz), coarse.row(y1, z0));
    if (fz > 0) {
      Rows.accumulate(
          nodes, (1 - fy) * fz, coarse.row(y0, z0 + 1), fy * fz, coarse.row(y1, z0 + 1));
    }
    int half = pixels / 2;
    Arrays.fill(out, 0, Math.min(half, out.length), nodes[0]);
    int whole = Math.max(0, Math.min(nodes.length - 1, (out.length - half) / pixels));
    for (int phase = 0; phase < pixels; phase++) {
      float fx = (phase + 0.5f) / pixels;
      int first = half + phase;
      for (int i = 0; i < whole; i++) {
        out[first + i * pixels] = nodes[i] + fx * (nodes[i + 1] - nodes[i]);
      }
      if (first + whole * pixels < out.length) {
        float next = nodes[Math.min(whole + 1, nodes.length - 1)];
        out[first + whole * pixels] = nodes[whole] + fx * (next - nodes[whole]);
      }
    }
  }
}
