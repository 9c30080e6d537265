package limpid.internal.solver;

import limpid.Iteration;

/** An iteration that knows what it is for. */
public interface Staged extends Iteration {
  /** Returns the stage's name for people; empty for the solve itself. */
  String stage();

  /** Returns the stage of any iteration. */
  static String stageOf(Iteration iteration) {
    return iteration instanceof Staged ? ((Staged) iteration).stage() : "";
  }
}
