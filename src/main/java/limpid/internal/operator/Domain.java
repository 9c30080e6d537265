package limpid.internal.operator;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntUnaryOperator;
import limpid.Boundary;
import limpid.internal.grid.Region;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.transform.FastSize;

/**
 * Where the unknown image lives. The frame is what the camera saw. The grid holds the frame and any
 * margin, and has a fast FFT size where the boundary allows. The extent is the part of the grid,
 * from its origin, that the regulariser covers.
 */
public final class Domain {
  /** A tile's margin is at most this much wider than it must be, to match that of the whole. */
  private static final int MOST_SLACK = 12;

  public final Shape frame;
  public final Shape grid;
  public final Shape extent;
  public final Boundary boundary;
  private final int[] origin = new int[3];
  private final double[] axisWeights;

  /** For each axis, the least total of its two margins. */
  private final int[] leastMargins;

  private final Region frameInWhole;
  private final Shape whole;

  /** Whether the specimen ends where the grid does at a cut, and does not go on as it is there. */
  final boolean endsAtCuts;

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
    frameInWhole = new Region(0, 0, 0, frame);
    whole = frame;
    endsAtCuts = false;
    axisWeights = new double[3];
    boolean margins = psf != null && boundary == Boundary.OPEN;
    leastMargins = new int[3];
    Arrays.setAll(leastMargins, axis -> margins ? Margins.along(psf, axis, stray) : 0);
    grid = grid(frame, psf == null ? null : axis -> leastMargins[axis], boundary);
    extent = margins ? grid : frame;
    for (int axis = 0; axis < 3; axis++) {
      origin[axis] = margins ? (grid.size(axis) - frame.size(axis)) / 2 : 0;
      axisWeights[axis] = voxelSize == null ? 1 : voxelSize[0] / voxelSize[axis];
    }
  }

  private Domain(Domain all, Region tile, boolean endsAtCuts) {
    this.endsAtCuts = endsAtCuts;
    frameInWhole = tile;
    whole = all.frame;
    frame = tile.size;
    boundary = all.boundary;
    axisWeights = all.axisWeights;
    leastMargins = all.leastMargins;
    int[] size = new int[3];
    for (int axis = 0; axis < 3; axis++) {
      int least = (leastMargins[axis] + 1) / 2;
      int afterWhole = all.grid.size(axis) - whole.size(axis) - all.origin[axis];
      int before = isCutBefore(axis) ? least : Math.min(all.origin[axis], least + MOST_SLACK);
      int after = isCutAfter(axis) ? least : Math.min(afterWhole, least + MOST_SLACK);
      size[axis] = FastSize.atLeast(before + frame.size(axis) + after);
      int slack = size[axis] - before - frame.size(axis) - after;
      origin[axis] = before + (!isCutBefore(axis) ? 0 : isCutAfter(axis) ? slack / 2 : slack);
    }
    grid = Shape.of(axis -> size[axis]);
    extent = grid;
  }

  /**
   * Lays out a tile of this frame, which has an open boundary. At the frame's own faces the tile
   * keeps these margins, since their width changes an object that such a face cuts.
   *
   * @param knowsOutside whether the light from beyond the cuts is known, and not the blur's to give
   */
  public Domain ofTile(Region tile, boolean knowsOutside) {
    return new Domain(this, tile, knowsOutside);
  }

  /** Returns a frame whose own grid is no smaller than that of a tile. */
  public static Shape widestTile(Shape tile, Shape whole) {
    return Shape.of(axis -> Math.min(whole.size(axis), tile.size(axis) + MOST_SLACK + 1));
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

  public Region frameInWhole() {
    return frameInWhole;
  }

  public Region gridInWhole() {
    return new Region(
        frameInWhole.from(0) - origin[0],
        frameInWhole.from(1) - origin[1],
        frameInWhole.from(2) - origin[2],
        grid);
  }

  /** Tells whether the whole goes on before the frame. */
  public boolean isCutBefore(int axis) {
    return frameInWhole.from(axis) > 0;
  }

  /** Tells whether the whole goes on after the frame. */
  public boolean isCutAfter(int axis) {
    return frameInWhole.to(axis) < whole.size(axis);
  }

  /** Returns how far the grid starts after a node of a lattice that all tiles share. */
  public int phase(int axis, int step) {
    return Math.floorMod(gridInWhole().from(axis), step);
  }

  /** Returns what differences along x, y and z are multiplied by: x's voxel size over theirs. */
  public double[] axisWeights() {
    return axisWeights.clone();
  }

  /** Returns a copy of the frame's part of a volume on the grid. */
  public Volume crop(Volume onGrid) {
    return onGrid.crop(origin[0], origin[1], origin[2], frame);
  }

  /** Returns a function of that part. */
  public Volume crop(Volume onGrid, DoubleUnaryOperator function) {
    Volume part = crop(onGrid);
    for (float[] row : part.rows) {
      Rows.map(row, row, function);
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
