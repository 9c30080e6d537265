package limpid.internal.command;

import java.nio.file.Path;
import limpid.Iteration;
import limpid.internal.pipeline.Caller;
import limpid.internal.pipeline.TileShare;

/** A command's host, as an op sees it. */
public class HostCaller implements Caller {
  private final Host host;
  private final Goal goal;
  private final Pace pace;
  private TileShare share;
  private String stage = "";

  /** Lets the op run to its end. */
  public HostCaller(Host host) {
    this(host, Goal.RESTORE, null);
  }

  /** Lets the op go that far. The forecast is null for an op of one stage. */
  public HostCaller(Host host, Goal goal, Forecast forecast) {
    pace = new Pace(forecast == null ? Forecast.ONE_STAGE : forecast, System::nanoTime);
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

  /** Gives the op a part in a result in OME-Zarr, or null, and returns this. */
  public HostCaller sharing(TileShare part) {
    share = part;
    return this;
  }

  @Override
  public TileShare share() {
    return share;
  }

  @Override
  public void status(String status, double fraction) {
    double done = pace.advance(status, fraction);
    String named = stage.isEmpty() ? status : status + ": " + stage;
    host.progress(named + pace.timeLeft(), done);
  }

  /** A host follows each volume on its own. */
  @Override
  public void iterated(Iteration iteration) {}

  @Override
  public void iteratedOn(int channel, int frame, Iteration iteration) {
    stage = Caller.stageOf(iteration);
    host.iterated(channel, frame, iteration);
  }

  @Override
  public boolean isCancelled() {
    return host.isCancelled();
  }
}
