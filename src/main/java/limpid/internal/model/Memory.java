package limpid.internal.model;

import limpid.Boundary;
import limpid.Solver;
import limpid.internal.grid.Shape;
import limpid.internal.operator.Domain;
import limpid.internal.option.Settings;

/** An upper estimate of a model's heap, counted in volumes of its grid. */
public final class Memory {
  /** An array's header and the reference to it, in floats. */
  private static final int ROW_OVERHEAD = 6;

  /** Beside the solver's own: the data, the transfer function, and a copy to measure. */
  private static final int SHARED = 3;

  private Memory() {}

  static long bytes(Models model, Shape image, Shape psf, Settings settings) {
    Shape grid = Domain.largestGrid(image, psf, settings.choice("boundary", Boundary.OPEN));
    return (long) (onGrid(solverVolumes(model, grid, settings), grid, settings) + 2 * bytes(image));
  }

  /** Returns the bytes on a grid, for a solver that holds that many volumes of its own. */
  public static double onGrid(double solverVolumes, Shape grid, Settings settings) {
    Boundary boundary = settings.choice("boundary", Boundary.OPEN);
    double volumes = SHARED + solverVolumes;
    if (boundary != Boundary.OPEN) {
      // Cosine spectra, an asymmetric PSF's second grid, or the spare rows of odd sizes.
      volumes += 3;
    }
    int threads = settings.count("threads", Runtime.getRuntime().availableProcessors());
    // Each thread's transposed blocks hold four planes; so do the transform's spare rows.
    double blocks = grid.nz > 1 ? Math.min(2 + 4.0 / grid.nz, 4.0 * (threads + 1) / grid.nz) : 2;
    return (volumes + blocks) * bytes(grid);
  }

  private static double solverVolumes(Models model, Shape grid, Settings settings) {
    if (model == Models.RICHARDSON_LUCY) {
      return 4;
    }

    double dual = RegularizerChoice.volumes(settings, grid.nz > 1 ? 3 : 2);
    Solver solver = settings.choice("solver", Solver.AUTO);
    return solver == Solver.AUTO || solver == Solver.ADMM ? 5 + dual : 7 + 2 * dual;
  }

  /** Returns the bytes of one volume. */
  public static double bytes(Shape shape) {
    return 4.0 * (shape.nx + ROW_OVERHEAD) * shape.ny * shape.nz;
  }
}
