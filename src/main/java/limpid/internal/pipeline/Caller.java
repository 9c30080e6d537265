package limpid.internal.pipeline;

import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import limpid.Iteration;
import limpid.Progress;
import limpid.internal.noise.NoiseEstimate;
import limpid.internal.solver.Staged;

/**
 * What a command tells an op, and learns from it, beyond the public {@link Progress}. Channels and
 * frames count from 1.
 */
public interface Caller extends Progress {
  /** The status while PSFs are tested. */
  String TESTING = "Testing the PSF";

  /** The status while parameters are chosen for several volumes. */
  String CHOOSING = "Choosing parameters";

  /** How far a restoration goes. Short of the end, its result has no image. */
  enum Goal {
    /** Refuse the options that no image could take. */
    CHECK,
    /** Fix all that would be estimated. */
    CHOOSE,
    RESTORE
  }

  /** Returns a progress as a caller. A plain one sees the iterations of all volumes as one run. */
  static Caller of(Progress progress) {
    Objects.requireNonNull(progress, "progress: use Progress.NONE");
    if (progress instanceof Caller) {
      return (Caller) progress;
    }
    return new Caller() {
      @Override
      public void iterated(Iteration iteration) {
        progress.iterated(iteration);
      }

      @Override
      public boolean isCancelled() {
        return progress.isCancelled();
      }
    };
  }

  /** Returns what the model calls the stage of an iteration; empty for the solve itself. */
  static String stageOf(Iteration iteration) {
    return Staged.stageOf(iteration);
  }

  /** Returns how far to go. */
  default Goal goal() {
    return Goal.RESTORE;
  }

  /** Returns the file that the result will be written to, or null. */
  default Path destination() {
    return null;
  }

  /** Returns this process's part in a result that goes straight into OME-Zarr, or null. */
  default TileShare share() {
    return null;
  }

  /** Tells what is being done, and the share of the whole that is finished. */
  default void status(String status, double fraction) {}

  /** Reports an iteration, as it counts within one volume. */
  default void iteratedOn(int channel, int frame, Iteration iteration) {}

  /** Hands over a channel's noise estimate, for its plot. */
  default void estimated(NoiseEstimate noise) {}

  /** Throws {@link CancellationException} if the user has asked to stop. */
  default void checkCancelled() {
    if (isCancelled()) {
      throw new CancellationException();
    }
  }
}
