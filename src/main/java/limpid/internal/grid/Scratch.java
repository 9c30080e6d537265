package limpid.internal.grid;

/** Work rows for each thread, made once so that loops allocate nothing. */
public final class Scratch {
  private static final int SPACER = 64;

  private final float[][][] rows;

  /** Makes {@code count} rows of that length for each of the workers' threads. */
  public Scratch(Workers workers, int count, int length) {
    // Spacers keep each thread's rows off the cache lines that other threads read.
    rows = new float[2 * workers.threads() + 1][][];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = i % 2 == 0 ? new float[1][SPACER] : new float[count][length];
    }
  }

  /** Returns one thread's rows. */
  public float[][] of(int worker) {
    return rows[2 * worker + 1];
  }
}
