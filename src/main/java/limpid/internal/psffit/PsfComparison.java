package limpid.internal.psffit;

import limpid.Boundary;
import limpid.internal.estimator.Imaging;
import limpid.internal.estimator.PointFinder;
import limpid.internal.estimator.Strength;
import limpid.internal.grid.Algebra;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Volume;
import limpid.internal.model.Job;
import limpid.internal.model.OuterSlices;
import limpid.internal.noise.NoiseEstimate;
import limpid.internal.operator.Blur;
import limpid.internal.operator.Haze;
import limpid.internal.operator.Smoothing;
import limpid.internal.psf.Correction;
import limpid.internal.psf.Correction.Term;
import limpid.internal.psf.ImageFamily;
import limpid.internal.psf.OpticsFamily;
import limpid.internal.psf.PsfBox;
import limpid.internal.psf.PsfFamily;
import limpid.internal.psf.Stretching;

/** Weighs the members of a PSF's family against a sample of the image. */
public final class PsfComparison {
  /**
   * The iterations between two moves of the PSF or of lambda. Fewer leave the image behind, and
   * stall the fit.
   */
  static final int FIT_ITERATIONS = 12;

  /**
   * A solve from the start has so many such rounds. Fewer favour sharp PSFs, which converge sooner.
   */
  private static final int FIT_ROUNDS = 3;

  /** The share of a PSF's flaw that the image cannot absorb. Less starts more fits in vain. */
  private static final double UNABSORBED = 0.25;

  /**
   * A smooth specimen looks like a wide PSF, so widening costs this much of the penalty for each
   * factor e. Less oversharpens such specimens; more misses a low NA.
   */
  private static final double WIDENING_PRICE = 0.8;

  /** A correction must gain this much log likelihood. Less corrects by chance. */
  private static final double LEAST_EVIDENCE = 25;

  /** And this share of the penalty, for the prior's own flaws. More misses mild aberrations. */
  private static final double LEAST_EVIDENCE_SHARE = 0.04;

  /**
   * Only a specimen with this share of sharp structure shows a mild aberration. Thick nuclei have
   * up to 0.38, and their shape would pass for it; membranes, filaments and puncta have over 0.5.
   */
  private static final double LEAST_SHARP_SHARE = 0.42;

  /**
   * So many points, whose log width is within the tolerance of the PSF's, show that it is right.
   */
  private static final double LEAST_POINTS = 3;

  /**
   * And they must be this share of all spots. Under a PSF that is too wide, up to 6% of a texture's
   * spots pass for points; true points among cells make up over 20%.
   */
  private static final double LEAST_POINTS_SHARE = 0.12;

  private static final double POINTS_TOLERANCE = 0.055;

  /** Noise narrows a peak that it helped to pick, by this over its significance. */
  private static final double NOISE_BIAS = 0.7;

  /** The likeliest lambda is about this many times Restore's own. */
  private static final double FIRST_LAMBDA = 2.5;

  /** The length of a finite difference, in units. */
  private static final double PROBE = 0.1;

  final PsfFamily family;
  private final Volume counts;
  private final double background;
  private final Job job;
  private Imaging imaging;
  private Correction laidOutFor;

  /** Takes the sample in photons, with NaN where nothing was observed. */
  public PsfComparison(PsfFamily family, Volume counts, double background, Job job) {
    this.family = family;
    this.counts = counts;
    this.background = background;
    this.job = job;
  }

  /** Returns the correction for which there is strong evidence, which is mostly none. */
  public Correction findCorrection() {
    if (family instanceof ImageFamily && pointsBearOut()) {
      return Correction.NONE;
    }
    layOut(Correction.NONE);
    MarginalLikelihood given = unsolved(firstLambda());
    given.solve(imaging.blur, FIT_ITERATIONS);
    if (family instanceof ImageFamily && !new ScaleSearch(this).isSuspect(given)) {
      return cone(given);
    }
    for (int round = 1; round < FIT_ROUNDS; round++) {
      given.solve(imaging.blur, FIT_ITERATIONS);
    }
    if (family instanceof OpticsFamily) {
      return new AberrationSearch(this, (OpticsFamily) family)
          .from(given, sharpShare(given) >= LEAST_SHARP_SHARE);
    }
    return new ScaleSearch(this).from(given);
  }

  private MarginalLikelihood unsolved(double lambda) {
    return new MarginalLikelihood(imaging, imaging.fidelity(counts, background), lambda, job.loop);
  }

  private double firstLambda() {
    return FIRST_LAMBDA
        * Strength.automatic(counts.shape, imaging.psf, NoiseEstimate.known(1, 0, 0));
  }

  /** The likelihood's prior is of smooth specimens, and would narrow an exact PSF to fit points. */
  private boolean pointsBearOut() {
    double count = 0;
    double total = 0;
    double all = 0;
    double widening = 0;
    double lengthening = 0;
    for (PointFinder.Point point : new PointFinder(job.psf, 1, job.workers).find(counts.copy())) {
      double weight = point.share * point.significance;
      count += point.share;
      total += weight;
      all += point.significance;
      double bias = NOISE_BIAS / point.significance;
      widening += weight * (point.widening + bias);
      lengthening += weight * (point.lengthening + bias);
    }
    return count >= LEAST_POINTS
        && total > LEAST_POINTS_SHARE * all
        && Math.min(widening, lengthening / 2) > -POINTS_TOLERANCE * total;
  }

  /** Returns the share of the specimen's variance that is finer than two widths of the PSF. */
  private double sharpShare(MarginalLikelihood given) {
    Volume specimen = imaging.domain.crop(given.image());
    Algebra algebra = new Algebra(specimen.shape, job.workers);
    Volume smooth = specimen.copy();
    Volume work = new Volume(specimen.shape);
    Smoothing.inPlanes(specimen.shape, 2 * Haze.width(imaging.psf), job.workers)
        .apply(smooth, work);
    work.fill((float) specimen.statistics().getAverage());
    return algebra.squaredDistance(specimen, smooth) / algebra.squaredDistance(specimen, work);
  }

  /** Returns what a correction must gain over the PSF that has this evidence. */
  static double leastGain(MarginalLikelihood given) {
    return LEAST_EVIDENCE + LEAST_EVIDENCE_SHARE * given.penalty();
  }

  /** Makes the grid of one member that of all that follow. */
  void layOut(Correction member) {
    laidOutFor = member;
    imaging =
        new Imaging(
            counts.shape,
            family.at(member, counts.shape),
            Boundary.OPEN,
            job.voxelSize,
            job.workers.threads());
  }

  Blur blur(Correction member) {
    job.loop.checkCancelled();
    return member.equals(laidOutFor)
        ? imaging.blur
        : imaging.blurOf(
            PsfBox.normalised(PsfBox.resize(family.at(member, counts.shape), imaging.psf.shape)));
  }

  /** Solves from the start, always as long, so that the costs of two PSFs compare. */
  MarginalLikelihood solved(Correction member, double lambda) {
    return solved(member, lambda, FIT_ITERATIONS);
  }

  MarginalLikelihood solved(Correction member, double lambda, int iterations) {
    MarginalLikelihood evidence = unsolved(lambda);
    solve(evidence, blur(member), iterations);
    return evidence;
  }

  /** Returns the given PSF, with its cone continued if the sample is likelier so. */
  Correction cone(MarginalLikelihood given) {
    return Correction.NONE.with(Term.CONE, lacksCone(given) ? 1 : 0);
  }

  private boolean lacksCone(MarginalLikelihood evidence) {
    // The likelihood alone also favours a longer cone for some sparse specimens, so false planes
    // must show too.
    if (!imaging.isHazy()
        || !Stretching.endsAbruptly(imaging.psf, counts.shape)
        || !OuterSlices.areSuspect(counts, imaging.psf, imaging.domain.crop(evidence.image()))) {
      return false;
    }
    Volume continued = family.at(Correction.NONE.with(Term.CONE, 1), counts.shape);
    // With the same spot, both PSFs want the same image, and the prior treats them alike.
    double light = imaging.psf.statistics().getMax() / continued.statistics().getMax();
    // The high lambda that a cut cone calls for would hide its false planes in the noise.
    double lambda = firstLambda() / FIRST_LAMBDA;
    MarginalLikelihood cut = solved(Correction.NONE, lambda);
    MarginalLikelihood whole = unsolved(lambda);
    whole.dim(light);
    solve(whole, imaging.blurOfWider(continued.map(value -> light * value)), FIT_ITERATIONS);

    return whole.cost() < cut.cost() - leastGain(cut);
  }

  private static void solve(MarginalLikelihood evidence, Blur blur, int iterations) {
    for (int round = 0; round < FIT_ROUNDS; round++) {
      evidence.solve(blur, iterations);
    }
  }

  /** Returns a member's negative log likelihood, with the price of its widening. */
  static double cost(MarginalLikelihood evidence, Correction member) {
    double widening = member.terms().stream().mapToDouble(term -> widening(member, term)).sum();
    return evidence.cost() + WIDENING_PRICE * evidence.penalty() * widening;
  }

  /** Returns the log of the factor by which a term widens the PSF, or 0. */
  private static double widening(Correction member, Term term) {
    double log = term.neutral == 1 ? Math.log(member.get(term)) : 0;
    return Math.max(0, term == Term.APERTURE ? -log : term == Term.SCALE_Z ? log / 2 : log);
  }

  /** Returns the cost's slope along a term, at the member that the evidence is for. */
  Slope slope(MarginalLikelihood evidence, Correction at, Term term) {
    // The probe goes where the PSF widens.
    double probe = term == Term.APERTURE ? -PROBE : PROBE;
    double[] change = evidence.change(blur(at.moved(term, probe)));
    double price =
        WIDENING_PRICE * evidence.penalty() * widening(Correction.NONE.moved(term, probe), term);
    double wider = change[0];
    if (widening(at, term) > 0) {
      wider += price;
    } else if (term.neutral == 1 && at.get(term) == 1) {
      // At the price's corner a term stays, unless it outweighs the price or can narrow the PSF.
      wider = wider < 0 || term == Term.APERTURE ? Math.min(0, wider + price) : wider;
    }
    return new Slope(wider / probe, UNABSORBED * change[1] / (probe * probe));
  }

  /** The cost's slope along one term, and a guess at its curvature, in that term's units. */
  static final class Slope {
    /** Three standard errors, squared. */
    static final double BEYOND_CHANCE = 9;

    final double slope;
    final double curvature;

    Slope(double slope, double curvature) {
      this.slope = slope;
      this.curvature = Math.max(curvature, Rows.TINY);
    }

    /** Returns Newton's step, up to one unit. */
    double step() {
      return Math.max(-1, Math.min(1, -slope / curvature));
    }

    double standardErrors() {
      return Math.abs(slope) / Math.sqrt(curvature);
    }

    boolean isBeyondChance() {
      return slope * slope > BEYOND_CHANCE * curvature;
    }
  }
}
