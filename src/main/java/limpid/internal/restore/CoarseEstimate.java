package limpid.internal.restore;

import java.util.Arrays;
import limpid.Boundary;
import limpid.internal.estimator.Imaging;
import limpid.internal.estimator.RootObjective;
import limpid.internal.estimator.RootSolver;
import limpid.internal.estimator.Strength;
import limpid.internal.grid.Region;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.model.Job;
import limpid.internal.operator.BinnedPsf;
import limpid.internal.operator.Domain;
import limpid.internal.operator.Haze;
import limpid.internal.operator.SplitPsf;
import limpid.internal.prior.SteeredPenalty;
import limpid.internal.sample.Surroundings;
import limpid.internal.solver.Loop;
import limpid.internal.solver.Stopping;

/**
 * A widefield stack restored from its {@link BinnedCounts}. The data say little about the depth of
 * broad light, so a solver needs hundreds of steps to place it, and only here are those cheap. A
 * whole stack and its tiles all start from this estimate, and so end alike. It also tells a tile
 * what haze comes from outside.
 */
final class CoarseEstimate {
  /**
   * Lambda over the automatic one. This places broad light about where the later stages would, so
   * it hardly moves in them. With half or twice as much, their number of steps changes the result.
   */
  private static final double LAMBDA = 11;

  /**
   * The steps over the root of the planes that the PSF lights. Fewer leave a dense specimen's light
   * misplaced. Broad light moves in fits and starts, so a tolerance would end tiles at different
   * stages.
   */
  private static final double STEPS = 22;

  private static final int MOST_STEPS = 150;

  private final BinnedPsf binned;
  private final Imaging imaging;

  /** Photons for each pixel, on the coarse grid. */
  private final Volume image;

  /** Takes the photons in each pixel that are not the specimen's. */
  CoarseEstimate(Job job, Photons photons, double background) {
    binned = BinnedPsf.of(job.psf);
    BinnedCounts bins = new BinnedCounts(job, photons);
    Volume counts = bins.counts();
    double[] voxel = new double[3];
    Arrays.setAll(
        voxel, axis -> binned.side(axis) * (job.voxelSize == null ? 1 : job.voxelSize[axis]));
    Surroundings around = job.input.surroundings;
    Shape all = around == null ? counts.shape : binned.bins(around.whole);
    Domain whole = SplitPsf.of(binned.psf, Boundary.OPEN).domain(all, Boundary.OPEN, voxel);
    Domain domain = all.equals(counts.shape) ? whole : whole.ofTile(bins.place(), false);
    imaging = new Imaging(domain, binned.psf, null, job.workers.threads());
    double pixels = binned.side * binned.side;
    RootSolver solver =
        new RootSolver(new RootObjective(imaging, imaging.fidelity(counts, pixels * background)));
    solver.restart(
        LAMBDA * Strength.automatic(counts.shape, binned.psf, photons.camera.noise()),
        SteeredPenalty.FAINTEST);
    int steps = (int) Math.min(MOST_STEPS, STEPS * Math.sqrt(Haze.planes(job.psf)));
    new Loop(job.run.silent()).run(solver, new Stopping(steps, 0));
    image = solver.image().map(light -> light / pixels);
  }

  /** Tells whether Restore makes this estimate under a PSF, which may be null. */
  static boolean suits(Volume psf, Boundary boundary) {
    return boundary == Boundary.OPEN && Imaging.isHazy(psf);
  }

  /** Returns the estimate on the grid of a tile, or of the whole. */
  Volume on(Domain fine) {
    return interpolated(image, fine.gridInWhole());
  }

  /** Returns the photons that a tile's frame gets from beyond the cuts of its grid. */
  Volume hazeIn(Domain fine) {
    double[][] inside = new double[3][];
    Arrays.setAll(inside, axis -> sharesInside(fine, axis));
    Volume outside =
        Volume.of(
            image.shape,
            (x, y, z) -> image.get(x, y, z) * (1 - inside[0][x] * inside[1][y] * inside[2][z]));
    imaging.blur.apply(outside);
    Arrays.stream(outside.rows).forEach(row -> Rows.positivePart(row, row));
    return interpolated(outside, fine.frameInWhole());
  }

  private double[] sharesInside(Domain fine, int axis) {
    Region grid = fine.gridInWhole();
    double from = fine.isCutBefore(axis) ? place(grid.from(axis), axis) : Double.NEGATIVE_INFINITY;
    double to = fine.isCutAfter(axis) ? place(grid.to(axis), axis) : Double.POSITIVE_INFINITY;
    double[] shares = new double[image.shape.size(axis)];
    Arrays.setAll(shares, bin -> Math.max(0, Math.min(bin + 1, to) - Math.max(bin, from)));
    return shares;
  }

  /** Returns where a place in the whole is on the coarse grid. Voxel i spans i to i + 1 in both. */
  private double place(double inWhole, int axis) {
    return inWhole / binned.side(axis) - imaging.domain.gridInWhole().from(axis);
  }

  /** Returns a part of the whole from the coarse grid, which goes on as it is at its faces. */
  private Volume interpolated(Volume coarse, Region part) {
    Shape size = part.size;
    double[][] places = new double[3][];
    for (int axis = 0; axis < 3; axis++) {
      places[axis] = new double[size.size(axis)];
      for (int i = 0; i < places[axis].length; i++) {
        double bin = place(part.from(axis) + i + 0.5, axis) - 0.5;
        places[axis][i] = Math.max(0, Math.min(coarse.shape.size(axis) - 1, bin));
      }
    }
    Volume fine = new Volume(size);
    float[] bins = new float[coarse.shape.nx];
    for (int r = 0; r < fine.rows.length; r++) {
      double y = places[1][r % size.ny];
      int z = (int) places[2][r / size.ny];
      Rows.scale(bins, (float) (1 - y % 1), coarse.row((int) y, z));
      Rows.addScaled(bins, bins, (float) (y % 1), coarse.row((int) Math.ceil(y), z));
      for (int x = 0; x < size.nx; x++) {
        int bin = (int) places[0][x];
        float next = bins[Math.min(bin + 1, bins.length - 1)];
        fine.rows[r][x] = bins[bin] + (float) (places[0][x] - bin) * (next - bins[bin]);
      }
    }
    return fine;
  }
}
