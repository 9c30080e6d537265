package limpid.internal.operator;

import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import limpid.Boundary;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;

/**
 * A PSF as a small core on the image's grid, plus its haze on a grid that is coarser in x and y.
 * Light from far out of focus has no fine detail, so a whole cone then costs little more than its
 * core.
 */
public final class SplitPsf {
  /**
   * The share of the PSF's energy that may be lost along each axis: fine detail outside the core.
   */
  private static final double LOST_ENERGY = 2e-4;

  /** A coarse grid's step, in widths of the PSF. More loses the rings that tell depth. */
  static final double STEP_IN_WIDTHS = 1.6;

  /**
   * An aberrated PSF has fine rings far from its focus. Where the core would be more than this many
   * widths across, the step is halved, and then more of those rings is given up.
   */
  private static final double WIDEST_CORE = 10;

  /** More would show in the result. */
  private static final double MOST_LOST_ENERGY = 16 * LOST_ENERGY;

  private static final int LEAST_PLANES = 3;

  /** A split must leave the core at most this share of the PSF's box. */
  private static final double WORTH_IT = 0.25;

  private static final Map<Volume, SplitPsf> KNOWN =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** The weights of the core; the whole PSF where there is no haze. */
  public final Volume core;

  /** The light that each coarse node passes to each other, or null. */
  final Volume haze;

  final int factor;

  private SplitPsf(Volume core, Volume haze, int factor) {
    this.core = core;
    this.haze = haze;
    this.factor = factor;
  }

  /** Splits a PSF, if that pays under that boundary. A null PSF has a null core. */
  public static SplitPsf of(Volume psf, Boundary boundary) {
    if (!canSplit(psf, boundary)) {
      return new SplitPsf(psf, null, 1);
    }
    // A value that held the PSF itself would keep its own key alive.
    SplitPsf split = KNOWN.computeIfAbsent(psf, SplitPsf::bestSplit);
    return split.haze == null ? new SplitPsf(psf, null, 1) : split;
  }

  private static boolean canSplit(Volume psf, Boundary boundary) {
    return psf != null && psf.shape.nz > 1 && boundary == Boundary.OPEN;
  }

  /** Lays out Restore's grid for a frame. */
  public Domain domain(Shape frame, Boundary boundary, double[] voxelSize) {
    double stray = frame.nz > 1 ? Margins.STRAY_IN_DEPTH : Margins.STRAY;
    return new Domain(frame, core, boundary, voxelSize, stray);
  }

  /** Splits a similar PSF in the same way, so that both fit one grid. */
  public SplitPsf alike(Volume other) {
    return haze == null ? new SplitPsf(other, null, 1) : split(other, core.shape, factor);
  }

  private static SplitPsf bestSplit(Volume psf) {
    int factor = factorFor(psf);
    Shape core = coreFor(psf, factor, LOST_ENERGY);
    double widest = WIDEST_CORE * Math.max(2, Haze.width(psf));
    for (double loss = LOST_ENERGY; core.nx > widest && loss <= MOST_LOST_ENERGY; loss *= 4) {
      factor = Math.max(2, (factorFor(psf) + 1) / 2);
      core = coreFor(psf, factor, loss);
    }
    return core.voxels() > WORTH_IT * psf.shape.voxels()
        ? new SplitPsf(null, null, 1)
        : split(psf, core, factor);
  }

  private static int factorFor(Volume psf) {
    long step = Math.round(STEP_IN_WIDTHS * Haze.width(psf));
    return (int) Math.max(2, Math.min(psf.shape.nx / 4, step));
  }

  private static Shape coreFor(Volume psf, int factor, double loss) {
    Shape size = psf.shape;
    Binning binning = centred(size, factor);
    Volume detail = psf.copy();
    subtractResponse(detail, binned(psf, binning), binning, factor);
    double[][] lost = {
      new double[size.nx / 2 + 1], new double[size.ny / 2 + 1], new double[size.nz / 2 + 1]
    };
    double energy = 0;
    float[] squares = new float[size.nx];
    float[] alongX = new float[size.nx];
    for (int r = 0; r < psf.rows.length; r++) {
      energy += Rows.dot(psf.rows[r], psf.rows[r], squares);
      double inRow = Rows.dot(detail.rows[r], detail.rows[r], squares);
      Rows.add(alongX, alongX, squares);
      lost[1][Math.abs(r % size.ny - size.ny / 2)] += inRow;
      lost[2][Math.abs(r / size.ny - size.nz / 2)] += inRow;
    }
    for (int x = 0; x < size.nx; x++) {
      lost[0][Math.abs(x - size.nx / 2)] += alongX[x];
    }
    double spare = loss * energy;
    return Shape.of(
        axis -> {
          int radius = lost[axis].length - 1;
          int least = axis < 2 ? 2 * factor : LEAST_PLANES;
          for (double sum = lost[axis][radius];
              radius > least && sum <= spare;
              sum += lost[axis][radius]) {
            radius--;
          }
          return 2 * Math.min(radius, (size.size(axis) - 1) / 2) + 1;
        });
  }

  private static SplitPsf split(Volume psf, Shape size, int factor) {
    int[] first = new int[3];
    Arrays.setAll(first, axis -> psf.shape.size(axis) / 2 - size.size(axis) / 2);
    Volume near = psf.crop(first[0], first[1], first[2], size);
    Volume outside = psf.copy();
    float[][] windows = {window(size.nx), window(size.ny), window(size.nz)};
    outside.paste(
        Volume.of(
            size,
            (x, y, z) -> near.get(x, y, z) * (1 - windows[0][x] * windows[1][y] * windows[2][z])),
        first[0],
        first[1],
        first[2]);
    Binning binning = centred(psf.shape, factor);
    Volume haze = binned(outside, binning);
    // The core makes up for whatever the coarse grid gets wrong within its box.
    outside.paste(near, first[0], first[1], first[2]);
    subtractResponse(outside, haze, binning, factor);
    Volume core = outside.crop(first[0], first[1], first[2], size);
    float scale = (float) ((sum(psf) - sum(core)) / Math.max(sum(haze), Rows.TINY));
    for (float[] row : haze.rows) {
      Rows.scale(row, scale, row);
    }
    return new SplitPsf(core, originInTheMiddle(haze, psf.shape, factor), factor);
  }

  private static float[] window(int size) {
    float[] window = new float[size];
    for (int i = 0; i < size; i++) {
      double outwards = 2.0 * Math.abs(i - size / 2) / (size / 2 + 1) - 1;
      window[i] = (float) Math.pow(Math.cos(Math.PI / 2 * Math.max(0, outwards)), 2);
    }
    return window;
  }

  /** Puts a node on the PSF's origin. */
  private static Binning centred(Shape size, int factor) {
    return new Binning(
        size, factor, Math.floorMod(-(size.nx / 2), factor), Math.floorMod(-(size.ny / 2), factor));
  }

  private static Volume originInTheMiddle(Volume haze, Shape size, int factor) {
    int[] origin = {(size.nx / 2 + factor - 1) / factor, (size.ny / 2 + factor - 1) / factor};
    Volume padded = new Volume(new Shape(2 * origin[0] + 3, 2 * origin[1] + 3, size.nz));
    padded.paste(haze, 1, 1, 0);
    return padded;
  }

  /** Binning the PSF, binning the image and interpolating each add a variance of 1/6 of a step. */
  private static Volume binned(Volume psf, Binning binning) {
    Volume coarse = new Volume(binning.coarse);
    float[] work = new float[psf.shape.nx];
    for (int z = 0; z < psf.shape.nz; z++) {
      binning.gather(psf, coarse, z, work);
    }
    filter(coarse, -0.25f);
    for (float[] row : coarse.rows) {
      Rows.positivePart(row, row);
    }
    return coarse;
  }

  /** Takes from a PSF the blur that a coarse kernel causes, on average over a point's places. */
  private static void subtractResponse(Volume psf, Volume kernel, Binning binning, int factor) {
    Volume smooth = kernel.copy();
    filter(smooth, 1 / 12f);
    float[] work = new float[psf.shape.nx];
    for (float[] row : smooth.rows) {
      Rows.scale(row, -1f / (factor * factor), row);
    }
    for (int z = 0; z < psf.shape.nz; z++) {
      binning.spread(smooth, psf, z, work);
    }
  }

  private static void filter(Volume volume, float side) {
    float[] taps = {side, 1 - 2 * side, side};
    new Smoothing(new float[][] {taps, taps, {1}}, new Workers(1))
        .apply(volume, new Volume(volume.shape));
  }

  private static double sum(Volume volume) {
    return Arrays.stream(volume.rows).mapToDouble(Rows::sum).sum();
  }
}
