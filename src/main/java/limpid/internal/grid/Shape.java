package limpid.internal.grid;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** The size of a volume. Axes 0, 1 and 2 are x, y and z; a plane has {@code nz == 1}. */
public final class Shape {
  public final int nx;
  public final int ny;
  public final int nz;

  /** Creates a shape of at least one voxel. */
  public Shape(int nx, int ny, int nz) {
    if (nx < 1 || ny < 1 || nz < 1) {
      throw new IllegalArgumentException("Empty shape: " + nx + "x" + ny + "x" + nz);
    }
    this.nx = nx;
    this.ny = ny;
    this.nz = nz;
  }

  /** Creates a shape from its size along each axis. */
  public static Shape of(IntUnaryOperator size) {
    return new Shape(size.applyAsInt(0), size.applyAsInt(1), size.applyAsInt(2));
  }

  /** Returns the size along an axis. */
  public int size(int axis) {
    return axis == 0 ? nx : axis == 1 ? ny : nz;
  }

  /** Returns the number of rows, {@code ny * nz}. */
  public int rows() {
    return Math.multiplyExact(ny, nz);
  }

  /** Returns the number of voxels. */
  public long voxels() {
    return (long) nx * ny * nz;
  }

  @Override
  public boolean equals(Object other) {
    if (!(other instanceof Shape)) {
      return false;
    }
    Shape that = (Shape) other;
    return nx == that.nx && ny == that.ny && nz == that.nz;
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(new int[] {nx, ny, nz});
  }

  @Override
  public String toString() {
    return nx + "x" + ny + (nz > 1 ? "x" + nz : "");
  }
}
