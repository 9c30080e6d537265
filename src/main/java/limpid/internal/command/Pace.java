package limpid.internal.command;

import java.util.Arrays;
import java.util.function.LongSupplier;
import limpid.internal.pipeline.Caller;

/** Joins the stages of a run into one bar that never goes back, and tells the time left. */
public final class Pace {
  private static final double NANOS = 1e9;
  private static final double SECONDS_BEFORE_GUESSING = 2;
  private static final double LEAST_SHARE_TO_GUESS = 0.01;

  /** The guess of the end follows the bar with this share of the time so far as its lag. */
  private static final double LAG = 0.1;

  private final double[] weights;
  private final LongSupplier clock;
  private final long started;
  private int stage = -1;
  private double stageStart;
  private double done;
  private double elapsed;
  private double total = Double.NaN;

  /** Takes a clock in nanoseconds. */
  Pace(Forecast forecast, LongSupplier clock) {
    weights = new double[] {forecast.testing, forecast.choosing, forecast.restoring};
    this.clock = clock;
    started = clock.getAsLong();
  }

  /** Takes an op's status and the share of that stage, and returns the share of the whole. */
  double advance(String status, double fraction) {
    int now = status.startsWith(Caller.TESTING) ? 0 : status.startsWith(Caller.CHOOSING) ? 1 : 2;
    if (now != stage) {
      stage = now;
      stageStart = done;
    }
    double rest = Arrays.stream(weights, stage, weights.length).sum();
    double share = rest > 0 ? weights[stage] / rest : 0;
    done = Math.max(done, stageStart + (1 - stageStart) * share * fraction);
    double before = elapsed;
    elapsed = (clock.getAsLong() - started) / NANOS;
    if (elapsed >= SECONDS_BEFORE_GUESSING && done >= LEAST_SHARE_TO_GUESS) {
      double weight = Math.min(1, (elapsed - before) / (LAG * elapsed));
      total = Double.isNaN(total) ? elapsed / done : total + weight * (elapsed / done - total);
    }
    return done;
  }

  /** Returns what a status ends with, which is empty while it is too early to say. */
  String timeLeft() {
    return Double.isNaN(total) ? "" : ", about " + duration(total - elapsed) + " left";
  }

  /** Returns a time in words, no more exact than a guess is. */
  public static String duration(double seconds) {
    if (seconds < 100) {
      return (seconds < 15 ? Math.max(1, Math.round(seconds)) : 5 * Math.round(seconds / 5)) + " s";
    }
    long minutes = Math.round(seconds / 60);
    return minutes < 100 ? minutes + " min" : minutes / 60 + " h " + minutes % 60 + " min";
  }
}
