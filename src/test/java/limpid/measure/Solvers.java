package limpid.measure;

import java.nio.file.Paths;
import java.util.function.Function;
import limpid.internal.grid.Volume;
import limpid.internal.model.Models;
import limpid.internal.model.Restoration;
import limpid.internal.simulation.Metrics;
import limpid.testing.Runs;

/** Measures what each solver needs to come within 0.1% of the range, as RMS, of the limit. */
public final class Solvers {
  private static final double DECIBELS = 60;
  private static final int MOST_ITERATIONS = 1500;

  private final Table table = new Table("problem | solver | iterations | seconds");

  private Solvers() {}

  /** Takes the cameraman's file. */
  public static void main(String[] arguments) {
    Cameraman cameraman = new Cameraman(Paths.get(arguments[0]));
    Volume counts = cameraman.counts(1000, true);
    Volume speckled = cameraman.speckled(4);
    Volume impulses = cameraman.saltAndPepper(0.3);
    String blurred = "gain=1 boundary=periodic ";
    String denoisers = "admm pdhg predictor-corrector nested";
    Function<String, Restoration> poisson =
        o -> Runs.run(Models.POISSON, counts, Cameraman.BLUR, blurred + o);
    Function<String, Restoration> speckle = o -> Runs.run(Models.SPECKLE, speckled, null, o);
    Solvers solvers = new Solvers();
    solvers.race("poisson, blur, constrained", "admm pdhg", poisson);
    solvers.race(
        "poisson, blur, lambda 222", "admm pdhg aem", o -> poisson.apply("lambda=222 " + o));
    solvers.race(
        "the same, hypersurface",
        "admm pdhg aem sgp",
        o -> poisson.apply("lambda=222 regularizer=hypersurface " + o));
    solvers.race(
        "anscombe, blur",
        "admm pdhg",
        o -> Runs.run(Models.ANSCOMBE, counts, Cameraman.BLUR, blurred + o));
    solvers.race("speckle, constrained", denoisers, o -> speckle.apply("looks=4 " + o));
    solvers.race(
        "speckle, lambda 1.5",
        denoisers + " aem semi-implicit",
        o -> speckle.apply("lambda=1.5 " + o));
    solvers.race(
        "speckle, nonlocal", denoisers, o -> speckle.apply("looks=4 regularizer=nonlocal " + o));
    solvers.race(
        "impulse, blur, lambda 21",
        "admm pdhg dual",
        o ->
            Runs.run(
                Models.IMPULSE, impulses, Cameraman.WIDE_BLUR, "boundary=periodic lambda=21 " + o));
  }

  private void race(String problem, String names, Function<String, Restoration> solve) {
    Volume limit = solve.apply("tolerance=0 iterations=1500 solver=admm").image();
    for (String solver : names.split(" ")) {
      Restoration run;
      boolean close;
      int iterations = 8;
      do {
        iterations += iterations / 3;
        run = solve.apply("threads=1 tolerance=0 solver=" + solver + " iterations=" + iterations);
        close = Metrics.psnr(run.image(), limit) >= DECIBELS;
      } while (!close && iterations < MOST_ITERATIONS);
      String over = close ? "" : "over ";
      table.row(
          true,
          "%s | %s | %s%d | %s%.2f",
          problem,
          solver,
          over,
          iterations,
          over,
          run.figures().get("seconds"));
    }
  }
}
