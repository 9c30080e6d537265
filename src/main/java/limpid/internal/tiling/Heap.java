package limpid.internal.tiling;

import java.util.Locale;

/** How much memory a run may plan with. */
public final class Heap {
  /** What is in use counts in whole parts of the heap, so that equal runs get equal tiles. */
  private static final int PARTS = 8;

  /** The rest is room for the garbage collector. */
  private static final double USABLE_SHARE = 0.85;

  private static final long MEGABYTE = 1 << 20;

  /** G1 aims at so many regions, of 1 to 32 MB. */
  private static final int REGIONS = 2048;

  /** A collector needs a few regions of its own, however small the heap. */
  private static final long RESERVE = 3 * MEGABYTE;

  private Heap() {}

  /** Returns the bytes that are free, after collecting garbage if fewer than those wanted are. */
  public static long available(long wanted) {
    if (free() < wanted) {
      System.gc();
    }
    return free();
  }

  /** Returns the bytes that would be free in an empty heap. */
  static long most() {
    return (long) (USABLE_SHARE * Runtime.getRuntime().maxMemory()) - RESERVE;
  }

  /** Returns the heap that one array may take: G1 gives a large one whole regions of its own. */
  public static long footprint(long arrayBytes) {
    long share = Runtime.getRuntime().maxMemory() / REGIONS;
    long region = Math.max(MEGABYTE, Math.min(32 * MEGABYTE, Long.highestOneBit(2 * share - 1)));
    return 2 * arrayBytes < region ? arrayBytes : (arrayBytes / region + 1) * region;
  }

  /** Returns the message for work that needs more bytes than are available. */
  static String shortage(String work, long needed, long available) {
    long heap = Runtime.getRuntime().maxMemory();
    double others = Math.max(0, heap - heap / PARTS - (available + RESERVE) / USABLE_SHARE);
    // Some collectors keep a part of -Xmx to themselves.
    double advised = 1.1 * ((needed + RESERVE) / USABLE_SHARE + others) * PARTS / (PARTS - 1);
    return String.format(
        Locale.ROOT,
        "%s needs %d MB of memory, and %d MB are free. Give Java at least %d MB (-Xmx%4$dm;"
            + " in Fiji, Edit > Options > Memory & Threads).",
        work,
        needed / MEGABYTE + 1,
        Math.max(0, available) / MEGABYTE,
        (long) advised / MEGABYTE + 1);
  }

  private static long free() {
    Runtime runtime = Runtime.getRuntime();
    long part = runtime.maxMemory() / PARTS;
    long usedParts = (runtime.totalMemory() - runtime.freeMemory()) / part + 1;
    return (long) (USABLE_SHARE * part * Math.max(0, PARTS - usedParts)) - RESERVE;
  }
}
