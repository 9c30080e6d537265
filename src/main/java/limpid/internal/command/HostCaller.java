package limpid.internal.command;

import java.nio.file.Path;
import limpid.Iteration;
import limpid.internal.pipeline.Caller;

/** A command's host, as an op sees it. */
public class HostCaller implements Caller {
  private final Host host;
  private final Goal goal;

  /** Lets the op run to its end. */
  public HostCaller(Host host) {
    this(host, Goal.RESTORE);
  }

  /** Lets the op go that far. */
  public HostCaller(Host host, Goal goal) {
    this.host = host;
    this.goal = goal;
  }

  @Override
  public Goal goal() {
    return goal;
  }

  @Override
  public Path destination() {
    return host.destination();
  }

  @Override
  public void status(String status, double fraction) {
    host.progress(status, fraction);
  }

  /** A host follows each volume on its own. */
  @Override
  public void iterated(Iteration iteration) {}

  @Override
  public void iteratedOn(int channel, int frame, Iteration iteration) {
    host.iterated(channel, frame, iteration);
  }

  @Override
  public boolean isCancelled() {
    return host.isCancelled();
  }
}
