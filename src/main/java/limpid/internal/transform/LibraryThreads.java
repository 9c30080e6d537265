package limpid.internal.transform;

import java.util.concurrent.Executors;
import pl.edu.icm.jlargearrays.ConcurrencyUtils;

/** JTransforms splits long transforms over a pool of its own, which would delay the JVM's exit. */
final class LibraryThreads {
  private static boolean daemons;

  private LibraryThreads() {}

  static synchronized void makeDaemons() {
    if (!daemons) {
      ConcurrencyUtils.setThreadPool(
          Executors.newCachedThreadPool(
              task -> {
                Thread thread = new Thread(task, "limpid-jtransforms");
                thread.setDaemon(true);
                return thread;
              }));
      daemons = true;
    }
  }
}
