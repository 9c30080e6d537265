package limpid.internal.pipeline;

import java.util.concurrent.CancellationException;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import limpid.Options;
import limpid.internal.psf.Psf;
import limpid.internal.tiling.Heap;

/** A run's part of the threads and the heap, while other files of its batch run beside it. */
public final class Lane {
  /** The pipeline reaches it this way, as the commands and ops between them know of none. */
  private static final ThreadLocal<Lane> CURRENT = new ThreadLocal<>();

  private final int threads;
  private final long bytes;
  private final SharedPsfs psfs;

  /** Gives a run so many threads, and so many bytes at most. */
  public Lane(int threads, long bytes, SharedPsfs psfs) {
    this.threads = threads;
    this.bytes = bytes;
    this.psfs = psfs;
  }

  /** Does some work, whose restorations on this thread keep to this lane. */
  public <T> T during(Supplier<T> work) {
    CURRENT.set(this);
    try {
      return work.get();
    } finally {
      CURRENT.remove();
    }
  }

  /** Returns the options with the threads of this thread's lane, if it has one. */
  static Options withThreads(Options options) {
    Lane lane = CURRENT.get();
    return lane == null ? options : options.threads(lane.threads);
  }

  /** Throws {@link TooNarrow} if this thread has a lane, and that has fewer bytes. */
  static void require(LongSupplier bytes) {
    Lane lane = CURRENT.get();
    long needed = lane == null ? 0 : bytes.getAsLong();
    if (lane != null && needed > lane.bytes) {
      throw new TooNarrow(needed);
    }
  }

  /** Returns the bytes to plan with. In a lane they do not depend on what the others hold. */
  public static long available(long wanted) {
    Lane lane = CURRENT.get();
    return lane == null ? Heap.available(wanted) : lane.bytes;
  }

  /** Makes a PSF, or in a lane takes it from {@link SharedPsfs#get}. */
  static Psf psf(Supplier<Psf> making, Object... inputs) {
    Lane lane = CURRENT.get();
    return lane == null ? making.get() : lane.psfs.get(making, inputs);
  }

  /** Ends a run before its work begins. Tiling it to fit would make its pixels depend on others. */
  public static final class TooNarrow extends CancellationException {
    private static final long serialVersionUID = 1L;

    /** The bytes that the run needs. */
    public final long bytes;

    private TooNarrow(long bytes) {
      this.bytes = bytes;
    }
  }
}
