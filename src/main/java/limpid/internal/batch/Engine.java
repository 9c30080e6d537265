package limpid.internal.batch;

import java.util.List;
import java.util.function.Consumer;
import limpid.internal.command.Host;

/** Runs a task on each file of a batch, here or on a cluster. */
@FunctionalInterface
public interface Engine {
  /** Runs every file, and passes each outcome to {@code ended} on the calling thread. */
  void run(FileTask task, List<String> files, Host host, Consumer<Outcome> ended);
}
