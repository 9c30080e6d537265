package limpid.internal.grid;

/** Work rows for each thread, made once so that loops allocate nothing. */
public final class Scratch {
  private final float[][][] rows;

  /** Makes {@code count} rows of that length for each of the workers' threads. */
  public Scratch(Workers workers, int count, int length) {
    rows = new float[workers.threads()][count][length];
  }

  /** Returns one thread's rows. */
  public float[][] of(int worker) {
    return rows[worker];
  }
}
