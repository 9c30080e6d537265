package limpid.internal.kernel;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/**
 * Chooses between the plain and the vector kernels. Vector code is a hundred times slower until
 * HotSpot has compiled it, and stays so where that fails. So it is warmed up beside the work, and
 * takes over only once it is the faster. Both give the same numbers, so it does not matter when.
 */
public final class FastestKernels {
  /** The warm-up takes a second of processor time, which less work does not repay. */
  private static final long LEAST_VOXELS = 200_000_000;

  private static final long LONGEST_WARM_UP_NANOS = 20_000_000_000L;
  private static final long PAUSE_NANOS = 20_000_000;

  /** Rows as long as those of the FFT, with an end that fills no vector. */
  private static final int LANES = 130;

  private static final int CALLS = 50;

  private static final AtomicLong VOXELS = new AtomicLong();
  private static volatile Kernels fastest = new Kernels();

  private FastestKernels() {}

  /** Returns the kernels to use now. */
  public static Kernels get() {
    return fastest;
  }

  /** Starts the warm-up at once, if FFTs of so many voxels in all would repay it. */
  public static void expect(long voxels) {
    count(voxels < LEAST_VOXELS ? 0 : LEAST_VOXELS);
  }

  /** Counts an FFT's voxels. Once there have been enough, the warm-up starts. */
  public static void count(long voxels) {
    long before = VOXELS.getAndAdd(voxels);
    if (before < LEAST_VOXELS && before + voxels >= LEAST_VOXELS) {
      Thread thread =
          new Thread(() -> vector().ifPresent(FastestKernels::warmUp), "limpid-warm-up");
      thread.setDaemon(true);
      thread.start();
    }
  }

  /** Returns the vector kernels, if this Java has their module and lets it be loaded. */
  static Optional<Kernels> vector() {
    try {
      // Limpid's launcher exports this package.
      Method load =
          Class.forName("jdk.internal.module.Modules").getMethod("loadModule", String.class);
      load.invoke(null, "jdk.incubator.vector");
      return Optional.of(
          Class.forName(Kernels.class.getPackage().getName() + ".VectorKernels")
              .asSubclass(Kernels.class)
              .getDeclaredConstructor()
              .newInstance());
    } catch (ReflectiveOperationException | LinkageError | SecurityException e) {
      return Optional.empty();
    }
  }

  private static void warmUp(Kernels vector) {
    long started = System.nanoTime();
    float[][] re = new float[5][LANES];
    float[][] im = new float[5][LANES];
    for (int radix = 1; radix <= re.length; radix++) {
      long plain = Long.MAX_VALUE;
      long own = Long.MAX_VALUE;
      for (int round = 0; round < CALLS || own > plain; round++) {
        if (System.nanoTime() - started > LONGEST_WARM_UP_NANOS) {
          return;
        }
        // The compiler needs the processor more than further calls do.
        LockSupport.parkNanos(round < CALLS ? 0 : PAUSE_NANOS);
        plain = Math.min(plain, nanos(fastest, radix, re, im));
        own = Math.min(own, nanos(vector, radix, re, im));
      }
    }
    fastest = vector;
  }

  /** Times butterflies of one radix, or for 1 the unmixing. */
  private static long nanos(Kernels kernels, int radix, float[][] re, float[][] im) {
    float[] factors = new float[2 * (radix - 1)];
    Arrays.fill(factors, 1);
    long started = System.nanoTime();
    for (int call = 0; call < CALLS; call++) {
      if (radix == 1) {
        kernels.unmix(re, im, 0, 1, 1, 1);
      } else {
        kernels.butterfly(re, im, 0, 1, factors, LANES);
      }
    }
    return System.nanoTime() - started;
  }
}
