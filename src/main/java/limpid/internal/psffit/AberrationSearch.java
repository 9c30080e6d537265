package limpid.internal.psffit;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import limpid.internal.operator.Blur;
import limpid.internal.psf.Correction;
import limpid.internal.psf.Correction.Term;
import limpid.internal.psf.OpticsFamily;
import limpid.internal.psffit.PsfComparison.Slope;

/** Refines the aperture and the aberrations of a PSF from the optics, by following their slopes. */
final class AberrationSearch {
  /** The same, to confirm refined optics. Fewer take a thick body's edge for coma. */
  private static final int SETTLING_ITERATIONS = 24;

  /**
   * A fit starts if the test calls for this share of a clear change. Less finds milder flaws, and
   * costs time where there is none.
   */
  private static final double TELLING_STEP = 0.4;

  /**
   * After a leap, coma and astigmatism need only this share. Less follows the specimen's shapes.
   */
  private static final double ASYMMETRY_STEP = 0.15;

  /** Spherical aberration is tried by a leap from this share on. Less costs time in vain. */
  private static final double RIDGE_STEP = 0.06;

  /** If its slope has this many standard errors. Less leaps by chance. */
  private static final double RIDGE_ERRORS = 2;

  /** The leap must gain this share of the penalty. Less takes smooth specimens for aberration. */
  private static final double LEAP_GAIN = 0.14;

  /** Optics that gain this share need no other evidence. Less fits the shape of a thick body. */
  private static final double PLAIN_GAIN = 0.32;

  /** Else their mirror image must lose this share. More misses aberration on smooth specimens. */
  private static final double MIRROR_LOSS = 0.1;

  private static final int MOST_STEPS = 8;

  /** A term rests when its step is shorter than this, in units. */
  private static final double SETTLED = 0.12;

  /** A term under this many units is dropped: it changes little, and may be chance. */
  private static final double NEGLIGIBLE = 0.3;

  /** The length of a leap, in units. */
  private static final double LEAP = 2;

  private final PsfComparison comparison;
  private final List<Term> terms;
  private final boolean mayBeDeep;
  private final double apertureInWater;
  private final Map<Term, Slope> slopes = new EnumMap<>(Term.class);
  private final Map<Term, Double> steps = new EnumMap<>(Term.class);
  private Correction at = Correction.NONE;
  private MarginalLikelihood evidence;
  private double leastAsymmetry = TELLING_STEP;

  AberrationSearch(PsfComparison comparison, OpticsFamily family) {
    apertureInWater = family.apertureInWater();
    this.comparison = comparison;
    terms = new ArrayList<>(comparison.family.terms());
    mayBeDeep = terms.remove(Term.DEPTH);
  }

  /** Takes the evidence for the PSF as it was given. */
  Correction from(MarginalLikelihood given, boolean isSpecimenSharp) {
    evidence = given;
    step(terms);
    boolean isPlain = slopes.values().stream().anyMatch(slope -> isTelling(slope, TELLING_STEP));
    boolean mayLeap = isSpecimenSharp && mayBeOnRidge();
    if (!isPlain && !mayLeap) {
      return Correction.NONE;
    }
    // An aberrated PSF has a larger core.
    comparison.layOut(
        Correction.NONE.with(Term.APERTURE, 0.9).with(Term.SPHERICAL, terms.size() > 1 ? 0.4 : 0));
    MarginalLikelihood before = comparison.solved(Correction.NONE, given.lambda());
    if (isPlain) {
      evidence = comparison.solved(at, given.lambda());
      // On a ridge, a short step gains nothing however plain the slope is.
      isPlain = !mayLeap || gainOver(before) > LEAP_GAIN * given.penalty();
    }
    if (!isPlain) {
      leap();
      evidence = comparison.solved(at, given.lambda());
    }
    if (mayBeDeep && (!isPlain || slopes.get(Term.SPHERICAL).isBeyondChance())) {
      tryDepth(given.lambda());
    }
    return gainOver(before) > leastFirstGain(isPlain, isSpecimenSharp) * given.penalty()
        ? refined(before, isPlain)
        : Correction.NONE;
  }

  private double gainOver(MarginalLikelihood before) {
    return before.cost() - PsfComparison.cost(evidence, at);
  }

  /** Follows the slopes from the first guess, and returns what is borne out. */
  private Correction refined(MarginalLikelihood before, boolean isPlain) {
    Correction first = at;
    descend();
    dropTheDoubtful();
    MarginalLikelihood found = comparison.solved(at, evidence.lambda());
    boolean isWeak = before.cost() - PsfComparison.cost(found, at) < PLAIN_GAIN * before.penalty();
    if (!isBorneOut(before, found)) {
      return Correction.NONE;
    }
    // Weak evidence shows the sign of an aberration, and overstates its size.
    return isWeak ? (isPlain ? halved(at) : first).tentative() : at;
  }

  private static Correction halved(Correction found) {
    Correction half = found;
    for (Term term : found.terms()) {
      half = half.with(term, (found.get(term) + term.neutral) / 2);
    }
    return half;
  }

  /** A smooth body's shape can save part of the penalty. To save more, a PSF must fit the data. */
  private static double leastFirstGain(boolean isPlain, boolean isSpecimenSharp) {
    return !isSpecimenSharp ? 1 : isPlain ? 0 : LEAP_GAIN;
  }

  /**
   * A smooth specimen gains a little from any PSF that is wider, and as much from its mirror image
   * along z. So a small gain counts only if the mirror image lacks it.
   */
  private boolean isBorneOut(MarginalLikelihood given, MarginalLikelihood found) {
    if (given.cost() - PsfComparison.cost(found, at) <= PsfComparison.leastGain(given)) {
      return false;
    }
    Correction mirrored =
        at.with(Term.SPHERICAL, -at.get(Term.SPHERICAL)).with(Term.DEPTH, -at.get(Term.DEPTH));
    if (!mirrored.equals(at)
        && comparison.solved(mirrored, evidence.lambda()).cost() - found.cost()
            > MIRROR_LOSS * given.penalty()) {
      return true;
    }
    settle(given, Correction.NONE);
    settle(found, at);
    return given.cost() - PsfComparison.cost(found, at) > PLAIN_GAIN * given.penalty();
  }

  /** A thick body settles slowly, and until then its edge passes for coma and astigmatism. */
  private void settle(MarginalLikelihood unsettled, Correction member) {
    Blur blur = comparison.blur(member);
    unsettled.solve(blur, SETTLING_ITERATIONS);
    unsettled.solve(blur, SETTLING_ITERATIONS);
  }

  /**
   * Spherical aberration of either sign blurs alike. So the given PSF may lie on a ridge, whose
   * gentle slope tells only on which side the deeper valley is.
   */
  private boolean mayBeOnRidge() {
    Slope slope = slopes.get(Term.SPHERICAL);
    return slope != null
        && slope.standardErrors() > RIDGE_ERRORS
        && Math.abs(slope.step()) > RIDGE_STEP;
  }

  private void leap() {
    double side = slopes.get(Term.SPHERICAL).step();
    at = Correction.NONE.moved(Term.SPHERICAL, Math.copySign(LEAP, side));
    leastAsymmetry = ASYMMETRY_STEP;
  }

  private static boolean isTelling(Slope slope, double leastStep) {
    return slope.isBeyondChance() && Math.abs(slope.step()) > leastStep;
  }

  /** Water under oil gives spherical aberration too, but with higher orders that one term lacks. */
  private void tryDepth(double lambda) {
    Correction deep =
        at.with(Term.APERTURE, apertureInWater)
            .with(Term.SPHERICAL, 0)
            .moved(Term.DEPTH, Math.copySign(2, -at.get(Term.SPHERICAL)));
    MarginalLikelihood ofDeep = comparison.solved(deep, lambda);
    if (ofDeep.cost() < PsfComparison.cost(evidence, at)) {
      terms.set(terms.indexOf(Term.SPHERICAL), Term.DEPTH);
      at = deep;
      evidence = ofDeep;
    }
  }

  /** A term that has settled rests, but every third step and the last look at all. */
  private void descend() {
    List<Term> active = terms;
    for (int k = 1; k <= MOST_STEPS; k++) {
      step(active);
      boolean sawAll = active.size() == terms.size();
      active =
          terms.stream()
              .filter(term -> Math.abs(steps.get(term)) > SETTLED)
              .collect(Collectors.toList());
      if (k == MOST_STEPS || (active.isEmpty() && sawAll)) {
        return;
      }
      active = active.isEmpty() || k % 3 == 0 ? terms : active;
      evidence.solve(comparison.blur(at), PsfComparison.FIT_ITERATIONS);
    }
  }

  private void step(List<Term> active) {
    Correction from = at;
    for (Term term : active) {
      Slope slope = comparison.slope(evidence, from, term);
      double step =
          slopes.containsKey(term)
              ? nextStep(slope, slopes.get(term), steps.get(term))
              : slope.step();
      // Coma and astigmatism show at once if they are there, and else would only follow the noise.
      step =
          isAsymmetric(term) && from.get(term) == 0 && !isTelling(slope, leastAsymmetry) ? 0 : step;
      slopes.put(term, slope);
      steps.put(term, step);
      at = at.moved(term, step);
      if (terms.contains(Term.DEPTH) && at.get(Term.APERTURE) > apertureInWater) {
        at = at.with(Term.APERTURE, apertureInWater);
        steps.put(Term.APERTURE, 0.0);
      }
    }
  }

  /**
   * A step grows while the slope keeps its sign. Slopes lag behind the image, so a method that
   * trusted their sizes would stall.
   */
  private static double nextStep(Slope now, Slope before, double lastStep) {
    if (now.slope * before.slope < 0) {
      return -lastStep * now.slope / (now.slope - before.slope);
    }
    double growth = Math.abs(now.slope) < 0.5 * Math.abs(before.slope) ? 0.8 : 1.4;
    return -Math.signum(now.slope)
        * Math.min(1.5, Math.max(Math.abs(now.step()), growth * Math.abs(lastStep)));
  }

  private void dropTheDoubtful() {
    // Depth by itself cuts the aperture off there.
    if (Math.abs(at.get(Term.DEPTH)) > Term.DEPTH.unit
        && at.get(Term.APERTURE) > apertureInWater - NEGLIGIBLE * Term.APERTURE.unit) {
      at = at.with(Term.APERTURE, 1);
    }
    for (Term term : terms) {
      double units = Math.abs(at.get(term) - term.neutral) / term.unit;
      boolean isChance =
          isAsymmetric(term)
              && slopes.get(term).curvature * units * units < 3 * Slope.BEYOND_CHANCE;
      at = units < NEGLIGIBLE || isChance ? at.with(term, term.neutral) : at;
    }
  }

  private static boolean isAsymmetric(Term term) {
    return term.neutral == 0 && term != Term.SPHERICAL && term != Term.DEPTH;
  }
}
