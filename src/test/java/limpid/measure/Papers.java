package limpid.measure;

import java.nio.file.Path;
import java.nio.file.Paths;
import limpid.internal.grid.Volume;
import limpid.internal.model.Models;
import limpid.internal.model.Restoration;
import limpid.internal.simulation.Metrics;
import limpid.testing.Runs;
import limpid.testing.Volumes;

/** Reproduces the papers' published figures. */
public final class Papers {
  private static final double PSNR_SLACK = 0.15;
  private static final String MIRROR = "gain=1 boundary=mirror";

  private final Cameraman cameraman;
  private final Table table =
      new Table("paper | set-up | solver | published | measured | iterations | seconds");

  private Papers(Path file) {
    cameraman = new Cameraman(file);
  }

  /** Takes the cameraman's file. */
  public static void main(String[] arguments) {
    if (arguments.length != 1) {
      System.err.println("Give the 256 x 256 cameraman, as an 8-bit TIFF file.");
      System.exit(2);
    }
    reproduce(Paths.get(arguments[0])).exit();
  }

  static Table reproduce(Path file) {
    Papers papers = new Papers(file);
    papers.harizanov(600, 25.59, 25.58, 8.94e5);
    papers.harizanov(1200, 26.08, 26.08, 1.920e6);
    papers.harizanov(3000, 26.64, 26.64, 5.167e6);
    papers.teuber();
    for (String solver : new String[] {"admm", "dual"}) {
      papers.clason(solver, 0.3, 0.046, 27.08);
      papers.clason(solver, 0.6, 0.139, 23.86);
    }
    papers.bonettini("admm");
    papers.bonettini("aem");
    return papers.table;
  }

  private void row(
      boolean met,
      String label,
      String format,
      double published,
      double measured,
      Restoration run) {
    table.row(
        met,
        "%s | " + format + " | " + format + " | %d | %.1f",
        label,
        published,
        measured,
        run.history().size(),
        run.figures().get("seconds"));
  }

  private void psnr(String label, double published, double measured, Restoration run) {
    row(measured >= published - PSNR_SLACK, label, "%.2f dB", published, measured, run);
  }

  private void within(
      double share, String label, double published, double measured, Restoration run) {
    row(Math.abs(measured / published - 1) <= share, label, "%.4g", published, measured, run);
  }

  private void harizanov(int peak, double divergence, double anscombe, double tv) {
    Volume counts = cameraman.counts(peak, false);
    Volume truth = cameraman.withPeak(peak);
    String label = "Harizanov, Table 2 | peak " + peak;
    Restoration run = Runs.run(Models.POISSON, counts, Cameraman.BLUR, MIRROR);
    psnr(label + ", I-divergence | admm", divergence, Metrics.psnr(run.image(), truth), run);
    within(0.02, label + ", its TV | admm", tv, run.figures().get("seminorm"), run);
    run = Runs.run(Models.ANSCOMBE, counts, Cameraman.BLUR, MIRROR + " solver=pdhg");
    psnr(label + ", Anscombe | pdhg", anscombe, Metrics.psnr(run.image(), truth), run);
  }

  private void teuber() {
    Volume counts = cameraman.counts(3000, false);
    String exactly = MIRROR + " tolerance=0 iterations=";
    Volume limit = Runs.run(Models.POISSON, counts, Cameraman.BLUR, exactly + 1500).image();
    Restoration run;
    int iterations = 0;
    do {
      iterations += 20;
      run = Runs.run(Models.POISSON, counts, Cameraman.BLUR, exactly + iterations);
    } while (Volumes.largestDifference(run.image(), limit) > 30 && iterations <= 400);
    String label = "Teuber, section 6.1 | peak 3000, iterations to 1% | admm";
    row(iterations <= 400, label, "%.0f", 816, iterations, run);
  }

  private void clason(String solver, double density, double alpha, double decibels) {
    Volume data = cameraman.saltAndPepper(density);
    Restoration run =
        Runs.run(Models.IMPULSE, data, Cameraman.WIDE_BLUR, "boundary=periodic solver=" + solver);
    String label = "Clason, Table 2a | density " + density;
    within(0.1, label + ", alpha | " + solver, alpha, run.figures().get("alpha"), run);
    psnr(label + " | " + solver, decibels, Metrics.psnr(run.image(), cameraman.unit(), 1), run);
  }

  private void bonettini(String solver) {
    String options = "gain=1 boundary=periodic lambda=" + 1 / 0.0045 + " solver=" + solver;
    Restoration run =
        Runs.run(Models.POISSON, cameraman.counts(1000, true), Cameraman.BLUR, options);
    double error = Metrics.relativeError(run.image(), cameraman.withPeak(1000));
    within(0.02, "Bonettini, Table 2 | peak 1000, relative error | " + solver, 0.0872, error, run);
  }
}
