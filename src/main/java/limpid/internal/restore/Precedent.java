package limpid.internal.restore;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import limpid.internal.model.Model;
import limpid.internal.option.Numbers;
import limpid.internal.option.Settings;
import limpid.internal.solver.Loop;
import limpid.internal.solver.Stopping;

/**
 * How a sample of a hazy stack was solved, for all its tiles to follow. The data say little about
 * the stack's total light, which therefore depends on the glow and on the number of iterations:
 * tiles that found their own would differ by several percent.
 */
final class Precedent {
  /** A tile whose residual ends this many times over the tolerance goes on by itself. */
  private static final double FAR_BEHIND = 4;

  /** The glow and the lengths of the two stages; null for none. */
  private final double[] values;

  Precedent(Settings settings) {
    String text = settings.text(Model.PRECEDENT);
    values =
        text == null
            ? null
            : Arrays.stream(text.split(" ", -1))
                .mapToDouble(word -> Numbers.parse(Model.PRECEDENT, word))
                .toArray();
  }

  /** Returns the option's value for a finished solve. */
  static String of(double glow, SteeredSolver solver) {
    return Numbers.exact(glow) + " " + solver.lengths()[0] + " " + solver.lengths()[1];
  }

  double glow(DoubleSupplier own) {
    return values == null ? own.getAsDouble() : values[0];
  }

  /** Solves as the sample was solved, or else by the rule; tells whether it converged. */
  boolean solve(SteeredSolver solver, Loop loop, double lambda, Stopping stopping) {
    if (values != null && stopping.tolerance > 0 && values[1] + values[2] < stopping.iterations) {
      solver.repeat(loop, lambda, new int[] {(int) values[1], (int) values[2]}, 1);
      double residual = loop.history().get(loop.history().size() - 1).residual();
      if (residual <= FAR_BEHIND * stopping.tolerance) {
        return true;
      }
    }
    return solver.solve(loop, lambda, stopping, 1);
  }
}
