package limpid.internal.term;

/**
 * The mean of {@code B log(B / t) - B + t} for a Poisson count B of mean t. It is 1/2 for bright
 * pixels, peaks at 0.58 near one photon, and falls to 0 in the dark.
 */
public final class ExpectedDivergence {
  /** From here on, the asymptotic series is exact to five digits. */
  private static final int BRIGHT = 32;

  private static final int STEPS = 2048;

  /** Tabulated against sqrt(t), in which it is smooth at 0. */
  private static final double[] TABLE = new double[STEPS + 2];

  private static final double STEPS_PER_ROOT = STEPS / Math.sqrt(BRIGHT);

  static {
    for (int i = 1; i < TABLE.length; i++) {
      double root = i / STEPS_PER_ROOT;
      TABLE[i] = sum(root * root);
    }
  }

  private ExpectedDivergence() {}

  /** Returns the expected divergence at a mean count of 0 or more. */
  public static double at(double mean) {
    if (mean >= BRIGHT) {
      return 0.5 + (1 + 1 / mean) / (12 * mean);
    }
    double position = Math.sqrt(mean) * STEPS_PER_ROOT;
    int below = (int) position;
    return TABLE[below] + (position - below) * (TABLE[below + 1] - TABLE[below]);
  }

  private static double sum(double mean) {
    double probability = StrictMath.exp(-mean);
    double sum = 0;
    for (int count = 1; count < 3 * mean + 20; count++) {
      probability *= mean / count;
      sum += probability * count * StrictMath.log(count / mean);
    }
    return sum;
  }
}
