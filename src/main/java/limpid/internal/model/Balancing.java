package limpid.internal.model;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Volume;
import limpid.internal.solver.Loop;
import limpid.internal.solver.Method;
import limpid.internal.solver.Problem;
import limpid.internal.solver.Stopping;
import limpid.internal.solver.Weighting;
import limpid.internal.term.Observation;

/**
 * The balancing principle of Clason, Jin and Kunisch (2009): the fixed point of {@code alpha =
 * (sigma - 1) data_term / seminorm} (their equation 4.2), where alpha is 1 / lambda.
 *
 * <p>Without blur, the data themselves are the minimiser for every small alpha, and the sequence
 * falls to 0. There alpha is kept large enough to remove the clusters that impulses form.
 */
final class Balancing {
  private static final double SETTLED = 0.01;
  private static final int MOST_ROUNDS = 30;

  /** The rounds only need the two terms to a percent. */
  private static final double ROUND_TOLERANCE = 5e-3;

  /** Beyond the paper's start, alpha would grow until the image is flat. */
  private static final double MOST = 1;

  /** The least alpha that the paper tries. */
  private static final double LEAST_WITH_BLUR = 0.01;

  /** A lone voxel goes when alpha times its seminorm exceeds 1; clusters need more. */
  private static final double LONE = 1.5;

  private static final double PER_DENSITY = 4;

  /** A residual beyond this share of the range counts as an impulse. */
  private static final double IMPULSE = 0.15;

  private static final String NO_IMPULSES =
      "The balancing principle found too few impulses to set lambda by, and other noise may have"
          + " been amplified. Give 'lambda', or use Restore, which leaves out hot pixels.";

  private final Problem problem;
  private final Method method;
  private final Loop loop;

  /** Works on a method that solves the problem, with data in [0, 1]. */
  Balancing(Problem problem, Method method, Loop loop) {
    this.problem = problem;
    this.method = method;
    this.loop = loop;
  }

  /** Leaves the balancing lambda in the problem's weighting, and returns any warnings. */
  List<String> settle(Weighting.Fixed lambda, double sigma, Stopping stopping) {
    Stopping round =
        new Stopping(stopping.iterations, Math.max(stopping.tolerance, ROUND_TOLERANCE));
    double alpha = MOST;
    double least = LEAST_WITH_BLUR;
    for (int k = 0; k < MOST_ROUNDS; k++) {
      lambda.set(1 / alpha);
      loop.stageUntil(0.8 * (1 - Math.pow(0.7, k + 1)));
      loop.run(method, round);
      Volume image = method.image();
      if (k == 0 && problem.blur.isIdentity()) {
        least = (LONE + PER_DENSITY * density(image)) / loneSeminorm();
      }
      Problem.Measures measures = problem.measure(image);
      double next = (sigma - 1) * measures.dataTerm / Math.max(measures.seminorm, Rows.TINY);
      next = Math.max(least, Math.min(MOST, next));
      if (Math.abs(next - alpha) <= SETTLED * alpha) {
        lambda.set(1 / next);
        loop.stageUntil(1);
        return next == LEAST_WITH_BLUR
            ? Collections.singletonList(NO_IMPULSES)
            : Collections.emptyList();
      }
      alpha = next;
    }
    loop.stageUntil(1);
    return Collections.singletonList(
        String.format(
            Locale.ROOT,
            "The balancing principle had not settled after %d rounds. Check the result, or give"
                + " 'lambda'.",
            MOST_ROUNDS));
  }

  private double density(Volume smooth) {
    Observation data = problem.fidelity.data;
    long impulses = 0;
    for (int r = 0; r < smooth.rows.length; r++) {
      for (int x = 0; data.has(r) && x < smooth.shape.nx; x++) {
        float residual = data.mask(r)[x] * Math.abs(data.values(r)[x] - smooth.rows[r][x]);
        impulses += residual > IMPULSE ? 1 : 0;
      }
    }
    return (double) impulses / data.statistics().getCount();
  }

  /** Returns the mean seminorm that a voxel of height 1 adds, from a lattice of them. */
  private double loneSeminorm() {
    Observation data = problem.fidelity.data;
    Volume lattice = new Volume(data.domain.grid);
    double empty = problem.penalty.value(lattice);
    int[] first = new int[3];
    Arrays.setAll(first, axis -> Math.min(2, data.domain.frame.size(axis) / 2));
    int count = 0;
    for (int z = first[2]; z < data.domain.frame.nz; z += 5) {
      for (int y = first[1]; y < data.domain.frame.ny; y += 5) {
        for (int x = first[0]; x < data.domain.frame.nx; x += 5) {
          lattice.set(x, y, z, 1);
          count++;
        }
      }
    }
    return Math.max(1, (problem.penalty.value(lattice) - empty) / count);
  }
}
