package limpid.internal.operator;

import java.util.function.DoubleUnaryOperator;
import java.util.function.IntUnaryOperator;
import limpid.Boundary;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.transform.FastSize;

/**
 * Where the unknown image lives. The frame is what the camera saw. The grid holds the frame and any
 * margin, and has a fast FFT size where the boundary allows. The extent is the part of the grid,
 * from its origin, that the regulariser covers.
 */
public final class Domain {
  public final Shape frame;
  public final Shape grid;
  public final Shape extent;
  public final Boundary boundary;
  private final int[] origin = new int[3];
  private final double[] axisWeights = new double[3];

  /**
   * Lays out the grid.
   *
   * @param psf the PSF, or null
   * @param voxelSize the voxel's size along x, y and z, or null for a cube
   */
  public Domain(Shape frame, Volume psf, Boundary boundary, double[] voxelSize) {
    this(frame, psf, boundary, voxelSize, Margins.STRAY);
  }

  Domain(Shape frame, Volume psf, Boundary boundary, double[] voxelSize, double stray) {
    this.frame = frame;
    this.boundary = boundary;
    boolean margins = psf != null && boundary == Boundary.OPEN;
    grid = grid(frame, psf == null ? null : axis -> Margins.along(psf, axis, stray), boundary);
    extent = margins ? grid : frame;
    for (int axis = 0; axis < 3; axis++) {
      origin[axis] = margins ? (grid.size(axis) - frame.size(axis)) / 2 : 0;
      axisWeights[axis] = voxelSize == null ? 1 : voxelSize[0] / voxelSize[axis];
    }
  }

  /** Returns a grid that holds that of any PSF of this size, which may be null. */
  public static Shape largestGrid(Shape frame, Shape psf, Boundary boundary) {
    Boundary padded = boundary == Boundary.MIRROR ? Boundary.OPEN : boundary;
    return grid(frame, psf == null ? null : axis -> psf.size(axis) / 2 * 2, padded);
  }

  private static Shape grid(Shape frame, IntUnaryOperator margins, Boundary boundary) {
    if (boundary == Boundary.PERIODIC || (margins != null && boundary == Boundary.MIRROR)) {
      return frame;
    }
    return Shape.of(
        axis ->
            FastSize.atLeast(frame.size(axis) + (margins == null ? 0 : margins.applyAsInt(axis))));
  }

  /** Returns where the frame starts on the grid. */
  public int origin(int axis) {
    return origin[axis];
  }

  /** Returns what differences along x, y and z are multiplied by: x's voxel size over theirs. */
  public double[] axisWeights() {
    return axisWeights.clone();
  }

  /** Returns a function of the frame's part of a volume on the grid. */
  public Volume crop(Volume onGrid, DoubleUnaryOperator function) {
    Volume part = new Volume(frame);
    for (int r = 0; r < frame.rows(); r++) {
      float[] from = onGrid.rows[gridRow(r)];
      float[] to = part.rows[r];
      for (int x = 0; x < to.length; x++) {
        to[x] = (float) function.applyAsDouble(from[origin[0] + x]);
      }
    }
    return part;
  }

  /** Returns how many planes above or below the frame a row of the grid lies; 0 within them. */
  public int planesOutside(int gridRow) {
    int z = gridRow / grid.ny - origin[2];
    return Math.max(0, Math.max(-z, z - frame.nz + 1));
  }

  /** Returns the frame's row that is nearest to a row of the grid. */
  public int nearestFrameRow(int gridRow) {
    return nearest(gridRow / grid.ny, 2) * frame.ny + nearest(gridRow % grid.ny, 1);
  }

  /** Returns the grid's row that runs through a row of the frame. */
  public int gridRow(int frameRow) {
    return (frameRow / frame.ny + origin[2]) * grid.ny + frameRow % frame.ny + origin[1];
  }

  private int nearest(int onGrid, int axis) {
    return Math.max(0, Math.min(frame.size(axis) - 1, onGrid - origin[axis]));
  }
}
