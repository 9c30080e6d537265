package limpid.internal.model;

import limpid.Boundary;
import limpid.Solver;
import limpid.internal.grid.Shape;
import limpid.internal.operator.Domain;
import limpid.internal.option.Settings;
import limpid.internal.tuning.Crops;

/** An upper estimate of a model's heap, counted in volumes of its grid. */
final class Memory {
  /** An array's header and the reference to it, in floats. */
  private static final int ROW_OVERHEAD = 6;

  /** Beside the solver's own: the data, the transfer function, and a copy to measure. */
  private static final int SHARED = 3;

  private Memory() {}

  static long bytes(Models model, Shape image, Shape psf, Settings settings) {
    Boundary boundary = settings.choice("boundary", Boundary.OPEN);
    Shape grid = Domain.largestGrid(image, psf, boundary);
    double volumes = SHARED + solverVolumes(model, grid, settings);
    if (boundary != Boundary.OPEN) {
      // Cosine spectra, an asymmetric PSF's second grid, or the spare rows of odd sizes.
      volumes += 3;
    }
    int threads = settings.count("threads", Runtime.getRuntime().availableProcessors());
    // Each thread's transposed blocks hold four planes; so do the transform's spare rows.
    double blocks = grid.nz > 1 ? Math.min(2 + 4.0 / grid.nz, 4.0 * (threads + 1) / grid.nz) : 2;
    double bytes = (volumes + blocks) * bytes(grid);
    if (model == Models.RESTORE && !settings.has("lambda")) {
      // The search runs two solvers on its sample.
      bytes *= Math.max(1, 2.0 * new Crops(image, grid).gridVoxels() / grid.voxels());
    }
    return (long) (bytes + 2 * bytes(image));
  }

  private static double solverVolumes(Models model, Shape grid, Settings settings) {
    if (model == Models.RICHARDSON_LUCY) {
      return 4;
    }
    if (model == Models.RESTORE) {
      // Eight for L-BFGS, the steering matrices, and the masked image.
      return grid.nz > 1 ? 15 : 12;
    }
    double dual = RegularizerChoice.volumes(settings, grid.nz > 1 ? 3 : 2);
    Solver solver = settings.choice("solver", Solver.AUTO);
    return solver == Solver.AUTO || solver == Solver.ADMM ? 5 + dual : 7 + 2 * dual;
  }

  private static double bytes(Shape shape) {
    return 4.0 * (shape.nx + ROW_OVERHEAD) * shape.ny * shape.nz;
  }
}
