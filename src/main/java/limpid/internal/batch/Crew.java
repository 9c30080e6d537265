package limpid.internal.batch;

import java.util.function.IntSupplier;

/** Other processes that restore the tiles of one image, such as Spark's executors. */
public abstract class Crew {
  /** The crew reaches the command this way, as the command line between them knows of none. */
  private static final ThreadLocal<Crew> CURRENT = new ThreadLocal<>();

  /** Has the task planned once, and then all its tiles restored. */
  protected abstract void restore(VolumeTask task);

  /** Runs a program whose results in OME-Zarr, on this thread, are this crew's work. */
  public final int during(IntSupplier program) {
    CURRENT.set(this);
    try {
      return program.getAsInt();
    } finally {
      CURRENT.remove();
    }
  }

  /** Returns this thread's crew, or null. */
  static Crew current() {
    return CURRENT.get();
  }
}
