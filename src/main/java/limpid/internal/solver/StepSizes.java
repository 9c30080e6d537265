package limpid.internal.solver;

/** Step sizes that the user set, in the papers' terms. NaN means automatic. */
public final class StepSizes {
  public static final StepSizes AUTOMATIC = new StepSizes(Double.NaN, Double.NaN);

  final double primal;
  final double dual;

  /**
   * Fixes either or both.
   *
   * @param primal s, the step of the image
   * @param dual t, the step of the dual variables; ADMM's gamma
   */
  public StepSizes(double primal, double dual) {
    this.primal = primal;
    this.dual = dual;
  }

  /** Returns t: as given, or else what s allows where {@code s t = product}, or else a default. */
  double dual(double product, double automatic) {
    if (!Double.isNaN(dual)) {
      return dual;
    }
    return Double.isNaN(primal) ? automatic : product / primal;
  }

  /** Returns s: as given, or else a default. */
  double primal(double automatic) {
    return Double.isNaN(primal) ? automatic : primal;
  }

  boolean isAutomatic() {
    return Double.isNaN(primal) && Double.isNaN(dual);
  }
}
