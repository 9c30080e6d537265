package limpid.measure;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import limpid.internal.grid.Volume;

/** Measures the heap that a run keeps alive, by collecting again and again. */
final class LiveHeap {
  private LiveHeap() {}

  /** Returns the most bytes during a run under a PSF. */
  static double peak(Volume psf, Consumer<Volume> work) {
    // A PSF of its own, so that the run pays for its transfer function.
    Volume fresh = psf.copy();
    fresh.set(0, 0, 0, fresh.get(0, 0, 0) + 1e-12f * (1 + System.nanoTime() % 1000));
    fresh.set(psf.shape.nx - 1, psf.shape.ny - 1, psf.shape.nz - 1, fresh.get(0, 0, 0));
    long before = now();
    CompletableFuture<Void> run = CompletableFuture.runAsync(() -> work.accept(fresh));
    long peak = 0;
    while (!run.isDone()) {
      peak = Math.max(peak, now());
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(60));
    }
    run.join();
    return (double) (peak - before);
  }

  private static long now() {
    System.gc();
    long bytes = 0;
    for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
      if (pool.getType() == MemoryType.HEAP) {
        bytes += pool.getCollectionUsage().getUsed();
      }
    }
    return bytes;
  }
}
