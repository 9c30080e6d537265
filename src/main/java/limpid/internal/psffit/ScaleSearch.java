package limpid.internal.psffit;

import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import limpid.internal.psf.Correction;
import limpid.internal.psf.Correction.Term;
import limpid.internal.psffit.PsfComparison.Slope;

/** Refines the width and the length of a PSF image, by solving at one scale after another. */
final class ScaleSearch {
  /** The same, to confirm a narrower PSF. Fewer narrow an exact PSF on bright, sharp data. */
  private static final int CONFIRMING_ITERATIONS = 40;

  /** A narrower PSF must lower the likeliest lambda by this factor. More misses mild errors. */
  private static final double TELLING_RELIEF = 1.2;

  /** By this factor it needs no other evidence. Less narrows an exact PSF. */
  private static final double PLAIN_RELIEF = 6;

  /**
   * A PSF image is rescaled if a unit of scale changes the cost by this share of the penalty. Less
   * costs time in vain.
   */
  private static final double TELLING_SLOPE = 0.22;

  /** And if the test calls for this share of a unit. More misses a PSF that is a little wide. */
  private static final double TELLING_SCALE_STEP = 0.3;

  /** A slope of this share needs no such step. Less costs time on bright stacks. */
  private static final double PLAIN_SLOPE = 0.8;

  /**
   * A scale, being one or two numbers, need gain only this much of that. Less rescales by chance.
   */
  private static final double SCALE_EVIDENCE = 0.7;

  /**
   * A smooth specimen asks for some widening by itself, so less than this factor is not believed.
   */
  private static final double LEAST_WIDENING = 1.35;

  private static final double LEAST_NARROWING = 0.92;
  private static final int MOST_RUNGS = 9;

  /** A first step nearly succeeds if it loses less than this share of what the slope promised. */
  private static final double NEAR_MISS = 0.3;

  private final PsfComparison comparison;

  /** The cost and the best lambda of each member that has been solved. */
  private final Map<Correction, double[]> solved = new HashMap<>();

  private Correction at = Correction.NONE;
  private double cost;
  private double lambda;

  ScaleSearch(PsfComparison comparison) {
    this.comparison = comparison;
  }

  /** Tells whether the first, rough evidence is worth refining. A wrong scale shows at once. */
  boolean isSuspect(MarginalLikelihood rough) {
    return comparison.family.terms().stream()
        .anyMatch(term -> isTelling(comparison.slope(rough, at, term), rough));
  }

  /** Takes the evidence for the PSF as it was given. */
  Correction from(MarginalLikelihood given) {
    List<Term> terms = comparison.family.terms();
    Map<Term, Double> directions = new EnumMap<>(Term.class);
    double steepest = 0;
    for (Term term : terms) {
      Slope slope = comparison.slope(given, at, term);
      if (isTelling(slope, given)) {
        directions.put(term, -Math.signum(slope.slope));
        steepest = Math.max(steepest, Math.abs(slope.slope));
      }
    }

    Correction cone = comparison.cone(given);
    if (directions.isEmpty()) {
      return cone;
    }
    lambda = given.lambda();
    cost = given.cost();
    // The first solve is short of its best lambda, so a near miss is judged by a second.
    double miss = costOf(moved(directions, 1)) - cost;
    if (miss > 0 && miss < NEAR_MISS * steepest) {
      lambda = given.lambda();
      cost = costOf(at);
    }
    double before = cost;
    double least = SCALE_EVIDENCE * PsfComparison.leastGain(given);
    if (!climb(directions) || before - cost < least / 2) {
      return cone;
    }
    for (int i = 0; terms.size() > 1 && i < terms.size(); i++) {
      Term term = terms.get(i);
      if (!climb(Collections.singletonMap(term, -1.0))) {
        climb(Collections.singletonMap(term, 1.0));
      }
    }
    terms.forEach(this::dropIfSlight);
    return before - cost > least && holdsWhenConverged(given)
        ? at.with(Term.CONE, cone.get(Term.CONE))
        : cone;
  }

  private static boolean isTelling(Slope slope, MarginalLikelihood given) {
    double steepness = Math.abs(slope.slope) / given.penalty();
    boolean isFar = Math.abs(slope.step()) > TELLING_SCALE_STEP;
    return slope.isBeyondChance() && steepness > (isFar ? TELLING_SLOPE : PLAIN_SLOPE);
  }

  private void dropIfSlight(Term term) {
    double scale = at.get(term);
    at = at.with(term, scale < LEAST_NARROWING || scale > LEAST_WIDENING ? scale : 1);
  }

  /**
   * A narrower PSF converges sooner, which on bright, sharp data passes for evidence. One that is
   * truly too wide drives the likeliest lambda up in a longer solve, and the correction ends that.
   */
  private boolean holdsWhenConverged(MarginalLikelihood given) {
    if (at.terms().stream().noneMatch(term -> at.get(term) < 1)) {
      return true;
    }
    comparison.layOut(Correction.NONE);
    MarginalLikelihood before =
        comparison.solved(Correction.NONE, given.lambda(), CONFIRMING_ITERATIONS);
    comparison.layOut(at);
    MarginalLikelihood after = comparison.solved(at, lambda, CONFIRMING_ITERATIONS);
    double relief = before.lambda() / after.lambda();
    // Once lambda runs away, the cost no longer tells.
    return relief > PLAIN_RELIEF
        || (relief > TELLING_RELIEF && PsfComparison.cost(after, at) < before.cost());
  }

  /**
   * Goes a unit at a time while the cost falls, to the vertex of the last three; tells if it moved.
   */
  private boolean climb(Map<Term, Double> directions) {
    double behind = Double.NaN;
    for (int rung = 0; rung < MOST_RUNGS; rung++) {
      Correction next = moved(directions, 1);
      double lambdaHere = lambda;
      double ahead = next.equals(at) ? cost : costOf(next);
      if (ahead >= cost) {
        lambda = lambdaHere;
        at =
            rung == 0
                ? at
                : moved(directions, 0.5 * (behind - ahead) / (behind + ahead - 2 * cost));
        return rung > 0;
      }
      behind = cost;
      cost = ahead;
      at = next;
    }
    return true;
  }

  private Correction moved(Map<Term, Double> directions, double units) {
    Correction moved = at;
    for (Map.Entry<Term, Double> direction : directions.entrySet()) {
      moved = moved.moved(direction.getKey(), units * direction.getValue());
    }
    return moved;
  }

  private double costOf(Correction member) {
    if (!solved.containsKey(member)) {
      comparison.layOut(member);
      MarginalLikelihood evidence = comparison.solved(member, lambda);
      solved.put(member, new double[] {PsfComparison.cost(evidence, member), evidence.lambda()});
    }
    lambda = solved.get(member)[1];
    return solved.get(member)[0];
  }
}
