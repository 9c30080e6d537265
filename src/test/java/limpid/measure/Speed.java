package limpid.measure;

import java.util.HashMap;
import java.util.Map;
import limpid.Boundary;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.model.Model;
import limpid.internal.model.Models;
import limpid.internal.operator.Domain;
import limpid.internal.simulation.Noise;
import limpid.internal.simulation.Phantom;
import limpid.testing.Runs;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Prints the speed and memory of the papers' models, with times in units of J from the same run.
 */
public final class Speed {
  private static final String ADMM = "admm PERIODIC 256 256 64 1";
  private static final String OPEN = "lucy OPEN 256 256 64 1";

  /** A shared host's speed drifts, so the settings take turns, and each counts with its median. */
  private static final int ROUNDS = 3;

  private static final int TURNS = 16;
  private static final int REFERENCE_ITERATIONS = 8;

  private final Map<String, DescriptiveStatistics> rounds = new HashMap<>();
  private Table table;

  private Speed() {}

  /** Takes no arguments. Run it on an idle machine. */
  public static void main(String[] arguments) throws RunnerException {
    Speed speed = new Speed();
    OptionsBuilder options = new OptionsBuilder();
    options.include(Kernels.class.getName()).verbosity(VerboseMode.SILENT).shouldFailOnError(true);
    for (int round = 0; round < ROUNDS; round++) {
      for (RunResult result : new Runner(options.build()).run()) {
        String setting = result.getParams().getParam("setting");
        speed.note(
            setting == null ? result.getPrimaryResult().getLabel() : setting,
            result.getPrimaryResult().getStatistics().getPercentile(50));
      }
    }
    System.out.printf(
        "Java %s, J = %.1f ms%n%n",
        System.getProperty("java.version"), speed.milliseconds("yardstick"));
    speed.table = new Table("what | at most | measured");
    speed.kernels();
    speed.wholeRuns(new Workload(Workload.STACK));
    speed.table.exit();
  }

  private void note(String setting, double time) {
    rounds.computeIfAbsent(setting, key -> new DescriptiveStatistics()).addValue(time);
  }

  private double milliseconds(String setting) {
    return rounds.get(setting).getPercentile(50);
  }

  private void row(String what, double most, double measured, String unit) {
    table.row(measured <= most, "%s | %.3g %s | %.3g %s", what, most, unit, measured, unit);
  }

  private void inJ(String what, double most, double time) {
    row(what, most, time / milliseconds("yardstick"), "J");
  }

  private void kernels() {
    inJ("Limpid's FFT, forward and inverse", 0.5, milliseconds("convolution"));
    inJ("Constrained TV ADMM iteration, periodic", 2, milliseconds(ADMM));
    inJ("Richardson-Lucy iteration, periodic", 1.1, milliseconds("lucy PERIODIC 256 256 64 1"));
    inJ("Richardson-Lucy iteration, open", 3.5, milliseconds(OPEN));
    row("The same at 250x250x61", 1.1, inTurns("lucy OPEN 250 250 61 1", 8, OPEN), "times");
    row("ADMM on two threads", 0.6, inTurns("admm PERIODIC 256 256 64 2", 8, ADMM), "times");
    row(
        "ADMM a voxel at 512x512x160",
        1.4,
        inTurns("admm PERIODIC 512 512 160 1", 2, ADMM) / 10,
        "times");
  }

  /**
   * Returns one setting's time for an iteration over another's. They take short turns in one
   * process, since the host's speed drifts by more between two JMH forks than the targets allow.
   */
  private static double inTurns(String setting, int iterationsEach, String reference) {
    Kernels.Running[] both = {Kernels.Running.of(setting), Kernels.Running.of(reference)};
    Kernels kernels = new Kernels();
    double[] nanos = new double[2];
    for (int turn = -1; turn < TURNS; turn++) {
      for (int side = 0; side < 2; side++) {
        int iterations = side == 0 ? iterationsEach : REFERENCE_ITERATIONS;
        long start = System.nanoTime();
        for (int k = 0; k < iterations; k++) {
          kernels.iteration(both[side]);
        }
        // The first turn only warms up.
        nanos[side] += turn < 0 ? 0 : (double) (System.nanoTime() - start) / iterations;
      }
    }
    return nanos[0] / nanos[1];
  }

  private void wholeRuns(Workload stack) {
    double voxels =
        (double) new Domain(Workload.STACK, stack.psf, Boundary.OPEN, null).grid.voxels();
    Volume counts = stack.counts;
    Volume psf = stack.psf;
    Volume speckled =
        Noise.gamma(Phantom.TEXTURE.draw(new Shape(512, 512, 1), 1).map(v -> v + 0.1), 4, 1);
    String weights =
        "threads=1 regularizer=nonlocal patch=9 window=13 patch_distance=ratio looks=4 iterations=1";
    inJ("Nonlocal weights at 512x512", 30, time(Models.SPECKLE, speckled, null, weights));
    double periodic = peakBytes(counts, psf, "boundary=periodic iterations=20");
    row("Heap a voxel, TV ADMM, periodic", 56, periodic / Workload.STACK.voxels(), "bytes");
    row(
        "Heap a voxel, TV ADMM, open",
        56,
        peakBytes(counts, psf, "iterations=5") / voxels,
        "bytes");
  }

  private static double time(Model.Reader model, Volume image, Volume psf, String options) {
    long start = System.nanoTime();
    Runs.run(model, image, psf, Workload.options(options));
    return (System.nanoTime() - start) * 1e-6;
  }

  private static double peakBytes(Volume image, Volume psf, String options) {
    return LiveHeap.peak(
        psf, own -> time(Models.POISSON, image.copy(), own, "threads=1 " + options));
  }
}
