package limpid.internal.grid;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.zip.CRC32;

/**
 * A float image stored as rows along x. Each row is its own array, so that kernels use one index
 * for all their arrays, which is what HotSpot vectorises. In measured data, NaN marks a voxel that
 * was not observed.
 */
public final class Volume {
  /** A value for each position. */
  @FunctionalInterface
  public interface Formula {
    /** Returns the value of one voxel. */
    double at(int x, int y, int z);
  }

  public final Shape shape;

  /** Row {@code z * ny + y} holds the voxels of that y and z. */
  public final float[][] rows;

  /** Creates a volume of zeros. */
  public Volume(Shape shape) {
    this.shape = shape;
    rows = new float[shape.rows()][shape.nx];
  }

  /** Creates a volume of zeros on several threads: first touching new memory is slow. */
  public Volume(Shape shape, Workers workers) {
    this.shape = shape;
    float[][] made = new float[shape.rows()][];
    workers.forEach(made.length, (r, worker) -> made[r] = new float[shape.nx]);
    rows = made;
  }

  /** Creates a volume from a formula, which is called in x, y, z order on this thread. */
  public static Volume of(Shape shape, Formula formula) {
    Volume volume = new Volume(shape);
    for (int r = 0; r < volume.rows.length; r++) {
      float[] row = volume.rows[r];
      int y = r % shape.ny;
      int z = r / shape.ny;
      for (int x = 0; x < row.length; x++) {
        row[x] = (float) formula.at(x, y, z);
      }
    }
    return volume;
  }

  /** Creates several volumes of zeros, such as the components of a gradient. */
  public static Volume[] several(int count, Shape shape, Workers workers) {
    Volume[] volumes = new Volume[count];
    Arrays.setAll(volumes, i -> new Volume(shape, workers));
    return volumes;
  }

  /** Returns the row at y and z. */
  public float[] row(int y, int z) {
    return rows[z * shape.ny + y];
  }

  /** Returns one voxel. */
  public float get(int x, int y, int z) {
    return row(y, z)[x];
  }

  /** Sets one voxel. */
  public void set(int x, int y, int z, float value) {
    row(y, z)[x] = value;
  }

  /** Sets every voxel, and returns this volume. */
  public Volume fill(float value) {
    for (float[] row : rows) {
      Arrays.fill(row, value);
    }
    return this;
  }

  /** Returns a copy. */
  public Volume copy() {
    return crop(0, 0, 0, shape);
  }

  /** Returns a copy of the box of that size whose first voxel is at x0, y0, z0. */
  public Volume crop(int x0, int y0, int z0, Shape size) {
    Volume part = new Volume(size);
    for (int z = 0; z < size.nz; z++) {
      for (int y = 0; y < size.ny; y++) {
        System.arraycopy(row(y0 + y, z0 + z), x0, part.row(y, z), 0, size.nx);
      }
    }
    return part;
  }

  /** Returns the rows of one plane, which are not copied. */
  public float[][] rowsOf(int z) {
    return Arrays.copyOfRange(rows, z * shape.ny, (z + 1) * shape.ny);
  }

  /** Gives each row's big-endian bytes to a checksum, in an array that is used again. */
  public void feed(Consumer<byte[]> sum) {
    ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * shape.nx);
    for (float[] row : rows) {
      bytes.asFloatBuffer().put(row);
      sum.accept(bytes.array());
    }
  }

  /** Returns a copy of one plane. */
  public Volume plane(int z) {
    return crop(0, 0, z, new Shape(shape.nx, shape.ny, 1));
  }

  /** Copies a volume into this one, with its first voxel at x0, y0, z0. */
  public void paste(Volume part, int x0, int y0, int z0) {
    for (int z = 0; z < part.shape.nz; z++) {
      for (int y = 0; y < part.shape.ny; y++) {
        System.arraycopy(part.row(y, z), 0, row(y0 + y, z0 + z), x0, part.shape.nx);
      }
    }
  }

  /** Adds a volume to this one, with its first voxel at x0, y0, z0. */
  public void add(Volume part, int x0, int y0, int z0) {
    for (int z = 0; z < part.shape.nz; z++) {
      for (int y = 0; y < part.shape.ny; y++) {
        float[] from = part.row(y, z);
        float[] to = row(y0 + y, z0 + z);
        for (int x = 0; x < from.length; x++) {
          to[x0 + x] += from[x];
        }
      }
    }
  }

  /** Returns a new volume with a function applied to each voxel. Too slow for solvers' loops. */
  public Volume map(DoubleUnaryOperator function) {
    return map(function, new Workers(1));
  }

  /** The same on several threads. */
  public Volume map(DoubleUnaryOperator function, Workers workers) {
    Volume mapped = new Volume(shape, workers);
    workers.forEach(rows.length, (r, worker) -> Rows.map(mapped.rows[r], rows[r], function));
    return mapped;
  }

  /** Returns the count, sum, mean, minimum and maximum of the finite voxels. */
  public Statistics statistics() {
    Statistics statistics = new Statistics();
    for (float[] row : rows) {
      statistics.add(row, 0, row.length);
    }
    return statistics;
  }

  /** Returns the CRC-32 of the values. */
  public long checksum() {
    CRC32 sum = new CRC32();
    feed(sum::update);
    return sum.getValue();
  }
}
