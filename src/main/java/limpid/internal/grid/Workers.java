package limpid.internal.grid;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicReference;

/**
 * Spreads numbered items, usually rows, over threads. Sums are taken in the items' order, so no
 * result depends on the number of threads. One instance serves one run, on one calling thread.
 */
public final class Workers {
  /** Work on one item. */
  @FunctionalInterface
  public interface Task {
    /** Does one item; {@code worker}, below {@link #threads()}, picks that thread's scratch. */
    void run(int item, int worker);
  }

  /** One item's share of a sum. */
  @FunctionalInterface
  public interface Summand {
    /** Does one item, as {@link Task#run} does, and returns its share. */
    double run(int item, int worker);
  }

  /** Below this many voxels, waking a thread costs more than it saves. */
  private static final long LEAST_PARALLEL_VOXELS = 1 << 15;

  private static final int CHUNKS_PER_THREAD = 32;

  /** Threads stay awake this long between jobs: waking one costs up to a millisecond. */
  private static final long LINGER_NANOS = 2_000_000;

  private static final ExecutorService POOL =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "limpid-worker");
            thread.setDaemon(true);
            return thread;
          });

  private final int threads;
  private final AtomicIntegerArray serving;
  private volatile Job current;
  private double[] shares = new double[0];

  /** Uses that many threads, the caller's included. */
  public Workers(int threads) {
    this.threads = threads;
    serving = new AtomicIntegerArray(threads);
  }

  /** Uses up to that many threads: fewer where the volume is too small to gain from them. */
  public static Workers forShape(Shape shape, int threads) {
    return new Workers(
        (int) Math.max(1, Math.min(threads, shape.voxels() / LEAST_PARALLEL_VOXELS)));
  }

  /** Returns the number of threads. */
  public int threads() {
    return threads;
  }

  /** Runs the task for items 0 to count - 1, and waits for them all. */
  public void forEach(int count, Task task) {
    if (threads == 1 || count <= 1) {
      for (int item = 0; item < count; item++) {
        task.run(item, 0);
      }
      return;
    }
    Job job = new Job(count, Math.min(count, threads * CHUNKS_PER_THREAD), task);
    current = job;
    for (int worker = 1; worker < Math.min(threads, count); worker++) {
      int helper = worker;
      if (serving.compareAndSet(helper, 0, 1)) {
        POOL.execute(() -> serve(helper));
      }
    }
    job.work(0);
    current = null;
    job.await();
  }

  /** Helps with jobs until none has come for a while. If it just misses one, the caller copes. */
  private void serve(int worker) {
    long idleSince = System.nanoTime();
    while (System.nanoTime() - idleSince < LINGER_NANOS) {
      Job job = current;
      if (job != null && job.work(worker)) {
        idleSince = System.nanoTime();
      } else {
        giveWay();
      }
    }
    serving.set(worker, 0);
  }

  // Java 8 has no other way to wait without sleeping that lets a busy machine's threads run.
  @SuppressWarnings("ThreadPriorityCheck")
  private static void giveWay() {
    Thread.yield();
  }

  /** Runs the summand for items 0 to count - 1, and adds the shares in that order. */
  public double sum(int count, Summand summand) {
    if (shares.length < count) {
      shares = new double[count];
    }
    double[] parts = shares;
    forEach(count, (item, worker) -> parts[item] = summand.run(item, worker));
    double sum = 0;
    for (int item = 0; item < count; item++) {
      sum += parts[item];
    }
    return sum;
  }

  private final class Job {
    private final int count;
    private final int chunks;
    private final Task task;
    private final AtomicIntegerArray taken;
    private final AtomicInteger untaken;
    private final Semaphore done = new Semaphore(0);
    private final AtomicReference<Throwable> failure = new AtomicReference<>();

    Job(int count, int chunks, Task task) {
      this.count = count;
      this.chunks = chunks;
      this.task = task;
      taken = new AtomicIntegerArray(chunks);
      untaken = new AtomicInteger(chunks);
    }

    /**
     * Takes chunks while there are any, and tells whether there were. Each thread starts in a part
     * of its own, so that the neighbours of its rows are in its cache.
     */
    boolean work(int worker) {
      boolean worked = false;
      for (int k = 0; k < chunks && untaken.get() > 0; k++) {
        int chunk = (int) (((long) chunks * worker / threads + k) % chunks);
        if (taken.get(chunk) != 0 || !taken.compareAndSet(chunk, 0, 1)) {
          continue;
        }
        untaken.decrementAndGet();
        worked = true;
        try {
          int end = (int) ((chunk + 1L) * count / chunks);
          for (int item = (int) ((long) chunk * count / chunks); item < end; item++) {
            task.run(item, worker);
          }
        } catch (RuntimeException | Error e) {
          failure.compareAndSet(null, e);
        } finally {
          done.release();
        }
      }
      return worked;
    }

    void await() {
      long since = System.nanoTime();
      while (done.availablePermits() < chunks && System.nanoTime() - since < LINGER_NANOS) {
        giveWay();
      }
      done.acquireUninterruptibly(chunks);
      Throwable thrown = failure.get();
      if (thrown instanceof Error) {
        throw (Error) thrown;
      }
      if (thrown != null) {
        throw (RuntimeException) thrown;
      }
    }
  }
}
