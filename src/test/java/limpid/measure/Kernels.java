package limpid.measure;

import java.util.Random;
import java.util.concurrent.TimeUnit;
import limpid.Boundary;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.operator.Blur;
import limpid.internal.operator.Derivatives;
import limpid.internal.operator.Domain;
import limpid.internal.solver.Discrepancy;
import limpid.internal.solver.Method;
import limpid.internal.solver.PrimalDual;
import limpid.internal.solver.Problem;
import limpid.internal.solver.RichardsonLucy;
import limpid.internal.solver.Status;
import limpid.internal.solver.StepSizes;
import limpid.internal.term.Divergence;
import limpid.internal.term.ExpectedDivergence;
import limpid.internal.term.Fidelity;
import limpid.internal.term.Observation;
import limpid.internal.term.Penalty;
import org.jtransforms.fft.FloatFFT_3D;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import pl.edu.icm.jlargearrays.ConcurrencyUtils;

/** JMH benchmarks of single iterations, and of the yardstick J. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 8, time = 500, timeUnit = TimeUnit.MILLISECONDS)
public class Kernels {
  /** JTransforms' real 3D FFT on one thread. */
  @State(Scope.Benchmark)
  public static class Yardstick {
    private final float[] data = new float[(int) Workload.STACK.voxels()];
    private FloatFFT_3D fft;

    @Setup
    public void setUp() {
      ConcurrencyUtils.setNumberOfThreads(1);
      fft = new FloatFFT_3D(Workload.STACK.nz, Workload.STACK.ny, Workload.STACK.nx);
      Random random = new Random(1);
      for (int i = 0; i < data.length; i++) {
        data[i] = random.nextFloat();
      }
    }
  }

  /** A method in mid-run, named by its kind, boundary, size and threads. */
  @State(Scope.Benchmark)
  public static class Running {
    @Param({"admm PERIODIC 256 256 64 1", "lucy PERIODIC 256 256 64 1", "lucy OPEN 256 256 64 1"})
    public String setting;

    private Method method;

    static Running of(String setting) {
      Running running = new Running();
      running.setting = setting;
      running.setUp();
      return running;
    }

    @Setup
    public void setUp() {
      String[] words = setting.split(" ");
      Shape shape = Shape.of(axis -> Integer.parseInt(words[2 + axis]));
      Workers workers = new Workers(Integer.parseInt(words[5]));
      Workload workload = new Workload(Workload.STACK);
      Shape tile = Workload.STACK;
      Volume counts =
          Volume.of(shape, (x, y, z) -> workload.counts.get(x % tile.nx, y % tile.ny, z % tile.nz));
      Domain domain = new Domain(shape, workload.psf, Boundary.valueOf(words[1]), Workload.VOXEL);
      Blur blur = Blur.of(domain, workload.psf, workers);
      Fidelity fidelity =
          new Fidelity(
              new Divergence(), new Observation(domain, counts, count -> count), 0, workers);
      if (words[0].equals("lucy")) {
        method = new RichardsonLucy(blur, fidelity, true, workers);
        return;
      }
      Penalty tv =
          new Penalty(Derivatives.gradient(domain, workers), true, 0, domain.grid, workers);
      Discrepancy bound = new Discrepancy(fidelity, 0.5 * shape.voxels(), 20, workers);
      bound.follow(ExpectedDivergence::at);
      method =
          PrimalDual.admm(
              new Problem(blur, fidelity, tv, bound, true, workers), StepSizes.AUTOMATIC);
      // The first iterations take several Newton steps each; the hundreds after them take one.
      for (int k = 0; k < 16; k++) {
        method.iterate();
      }
    }
  }

  /** Limpid's own FFT, with a multiplication between the two directions. */
  @State(Scope.Benchmark)
  public static class Convolution {
    private Blur blur;
    private Volume volume;

    @Setup
    public void setUp() {
      Workload workload = new Workload(Workload.STACK);
      volume = workload.counts;
      Domain domain = new Domain(volume.shape, workload.psf, Boundary.PERIODIC, null);
      blur = Blur.of(domain, workload.psf, new Workers(1));
    }
  }

  @Benchmark
  public void yardstick(Yardstick state) {
    state.fft.realForward(state.data);
    state.fft.realInverse(state.data, true);
  }

  @Benchmark
  public void convolution(Convolution state) {
    state.blur.apply(state.volume);
  }

  @Benchmark
  public Status iteration(Running state) {
    return state.method.iterate();
  }
}
