package limpid.internal.solver;

import java.util.Arrays;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Scratch;
import limpid.internal.grid.Volume;
import limpid.internal.operator.DiagonalBlur;

/**
 * Algorithms I (ADMM) and II (PDHGMp) of Teuber, Steidl and Chan (2013), with the splits {@code A x
 * = (H x, L x, x)}. With y eliminated and {@code p = gamma q}, both read
 *
 * <pre>
 * move = M^-1 A^T p
 * p    = prox of the conjugate terms at p + gamma A (x - 2 move)
 * x    = x - move
 * </pre>
 *
 * <p>where M is {@code gamma A^T A} for ADMM and {@code I / s} for PDHG. This form stores half as
 * much as the paper's, and its gammas can change between iterations. With automatic steps, each
 * split has its own gamma and all moves are over-relaxed.
 */
public final class PrimalDual implements Method {
  // The automatic steps were fitted on sparse and dense, dim and bright images, in 2D and 3D.
  private static final float RELAXATION = 1.7f;

  /** The data's gamma over its stiffness. */
  private static final double DATA = 2.5;

  private static final double DATA_WITHOUT_BLUR = 1;

  /** The penalty's gamma times the roughness. */
  private static final double PENALTY = 0.6;

  private static final double NONLOCAL_PENALTY = 0.25;

  /** The constraint's gamma over the data's, and what is added if it holds every voxel at 0. */
  private static final double POSITIVITY = 0.002;

  private static final double ACTIVE_POSITIVITY = 0.01;

  /** PDHG pays for large gammas with a short primal step, so it takes this share of them. */
  private static final double PDHG = 0.3;

  /** But under blur, lambda_k settles only with a large gamma for the data. */
  private static final double PDHG_BLURRED_DATA = 1.5;

  /** Zeta's weight in the epigraph's metric, over the mean count. */
  private static final double ZETA_WEIGHT = 0.1;

  private final Problem problem;
  private final boolean solves;
  private final StepSizes given;
  private final float relaxation;
  private final DataSplit dataSplit;
  private final ImageStep imageStep;
  private final Scales scales;
  private final Stride stride;
  private final Scratch scratch;
  private final Volume extrapolated;
  private final Volume blurred;
  private final Volume dataDual;
  private final Volume[] penaltyDual;
  private final Volume positivityDual;
  private Gammas gammas;

  private PrimalDual(Problem problem, boolean solves, StepSizes given, DataSplit dataSplit) {
    this.problem = problem;
    this.solves = solves;
    this.given = given;
    this.dataSplit = dataSplit;
    relaxation = given.isAutomatic() ? RELAXATION : 1;
    extrapolated = problem.start();
    scales = new Scales(problem, extrapolated);
    stride = new Stride(problem, scales, given);
    imageStep =
        solves && problem.blur instanceof DiagonalBlur
            ? new SpectralStep(problem, (DiagonalBlur) problem.blur, extrapolated)
            : new SpatialStep(
                problem, extrapolated, solves ? new NormalOperator(problem) : null, given);
    scratch = new Scratch(problem.workers, 1, problem.grid.nx);
    blurred = problem.blur.isIdentity() ? extrapolated : new Volume(problem.grid);
    dataDual = new Volume(problem.grid);
    penaltyDual = problem.penalty.newDual();
    positivityDual = problem.needsConstraint() ? new Volume(problem.grid) : null;
    gammas = chooseGammas();
  }

  /** Returns Algorithm I. */
  public static PrimalDual admm(Problem problem, StepSizes given) {
    return new PrimalDual(problem, true, given, new ProxSplit(problem));
  }

  /** Returns Algorithm II, which is also Algorithm 2 of Harizanov, Pesquet and Steidl (2013). */
  public static PrimalDual pdhg(Problem problem, StepSizes given) {
    return new PrimalDual(problem, false, given, new ProxSplit(problem));
  }

  /**
   * Returns Algorithm 1 of Harizanov, Pesquet and Steidl (2013), for the Anscombe term.
   *
   * @param lambda the problem's weighting; it receives the equivalent lambda unless tau is NaN
   */
  public static PrimalDual epigraphical(
      Problem problem, StepSizes given, Weighting.Fixed lambda, double tau) {
    // Counts vary by their root while zeta varies by 1; the paper's steps weight them alike.
    double mean = problem.fidelity.data.statistics().getAverage();
    double weight = given.isAutomatic() ? ZETA_WEIGHT * (mean + 1) : 1;
    return new PrimalDual(problem, false, given, new EpigraphSplit(problem, lambda, tau, weight));
  }

  @Override
  public Status iterate() {
    problem.workers.forEach(problem.grid.rows(), this::gatherDuals);
    double imageMove = imageStep.move(extrapolated, blurred, gammas, relaxation);
    double dualMove = problem.workers.sum(problem.grid.rows(), this::ascend);
    boolean rescaled = scales.follow(extrapolated);
    if (stride.shrink()) {
      scales.renew(extrapolated);
      rescaled = true;
    }
    dualMove += dataSplit.ascend(dataDual, blurred, gammas.data, relaxation);
    double norm = gammas.norm(problem);
    Status status =
        new Status(
            problem.weighting.lambda(),
            Double.NaN,
            Math.max(scales.residual(dualMove), stride.excess()),
            scales.residual(imageMove),
            scales.precision(norm));
    if (rescaled) {
      gammas = chooseGammas();
    }
    return status;
  }

  private void gatherDuals(int row, int worker) {
    float[] rest = extrapolated.rows[row];
    if (!problem.blur.isIdentity()) {
      Arrays.fill(rest, 0);
    }
    Rows.copy(blurred.rows[row], dataDual.rows[row]);
    if (positivityDual != null) {
      Rows.add(rest, rest, positivityDual.rows[row]);
    }
    problem.penalty.differences.addAdjoint(penaltyDual, 1, row, rest, worker);
  }

  private double ascend(int row, int worker) {
    double moved =
        problem.penalty.ascendRow(
            penaltyDual, penaltyDual, extrapolated, gammas.penalty, relaxation, row, worker);
    if (positivityDual == null) {
      return moved / gammas.penalty;
    }
    float[] work = scratch.of(worker)[0];
    float[] dual = positivityDual.rows[row];
    negativePart(work, dual, gammas.positivity, extrapolated.rows[row]);
    ProxSplit.relax(dual, work, 1, relaxation);
    return moved / gammas.penalty + Rows.sum(work) / gammas.positivity;
  }

  private static void negativePart(float[] out, float[] p, float gamma, float[] x) {
    for (int i = 0; i < out.length; i++) {
      float v = p[i] + gamma * x[i];
      out[i] = 0.5f * (v - Math.abs(v));
    }
  }

  private Gammas chooseGammas() {
    double constrained = positivityDual == null ? 0 : 1;
    if (!given.isAutomatic()) {
      double gamma = given.dual(1 / new Gammas(1, 1, constrained).norm(problem), Double.NaN);
      return new Gammas(gamma, gamma, constrained * gamma);
    }
    double shrink = solves ? 1 : PDHG;
    boolean blurs = !problem.blur.isIdentity();
    double dataShrink =
        !solves && blurs && problem.weighting.isConstrained() ? PDHG_BLURRED_DATA : shrink;
    double data =
        dataShrink * (blurs ? DATA : DATA_WITHOUT_BLUR) * scales.stiffness(stride.length());
    return new Gammas(
        data,
        shrink
            * (problem.penalty.differences.order() == 0 ? NONLOCAL_PENALTY : PENALTY)
            / stride.length(),
        constrained * data * (POSITIVITY + ACTIVE_POSITIVITY * shareAtZero()));
  }

  /** Returns the share of the voxels that the constraint holds at 0. */
  private double shareAtZero() {
    if (positivityDual == null) {
      return 0;
    }
    float noticeable = (float) (-1e-4 * scales.stiffness() * scales.roughness());
    double count =
        problem.workers.sum(
            problem.grid.rows(),
            (r, worker) -> {
              int held = 0;
              for (float p : positivityDual.rows[r]) {
                held += p < noticeable ? 1 : 0;
              }
              return held;
            });
    return count / problem.grid.voxels();
  }

  @Override
  public Volume image() {
    imageStep.read(extrapolated);
    return problem.constrain(extrapolated);
  }
}
