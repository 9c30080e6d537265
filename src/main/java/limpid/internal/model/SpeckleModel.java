package limpid.internal.model;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalDouble;
import limpid.LimpidException;
import limpid.PatchMeasure;
import limpid.Regularizer;
import limpid.Solver;
import limpid.SpeckleTerm;
import limpid.internal.grid.Volume;
import limpid.internal.noise.Looks;
import limpid.internal.operator.PatchDistance;
import limpid.internal.option.Settings;
import limpid.internal.term.AubertAujol;
import limpid.internal.term.DataTerm;
import limpid.internal.term.Divergence;
import limpid.internal.term.ShiOsher;
import limpid.internal.term.Squares;
import org.apache.commons.math3.special.Gamma;

/** Multiplicative Gamma noise with K looks: the four models of Steidl and Teuber (2009). */
final class SpeckleModel {

  /** Where a model needs positive data, zeros become this share of the mean. */
  private static final double DARKEST = 1e-4;

  private final Job job;
  private final SpeckleTerm kind;
  private final boolean amplitude;

  private SpeckleModel(Job job) {
    this.job = job;
    kind = job.settings.choice("model", SpeckleTerm.I_DIVERGENCE);
    amplitude = job.settings.flag("amplitude", false);
  }

  static Restoration restore(Job job) {
    return new SpeckleModel(job).restore();
  }

  private Restoration restore() {
    List<Solver> solvers =
        kind == SpeckleTerm.I_DIVERGENCE
            ? PhotonModels.DIVERGENCE_SOLVERS
            : Arrays.asList(Solver.ADMM, Solver.PDHG, Solver.PREDICTOR_CORRECTOR, Solver.NESTED);
    Variational model = new Variational(job, solvers, patchDistance(), false);
    Constraint constraint = new Constraint(model);
    OptionalDouble given =
        constraint.needsNoise() ? job.settings.positive("looks") : OptionalDouble.empty();
    model.refuseUnread();
    refuseWhatTheModelCannotTake();
    if (job.isConstant()) {
      return job.constant();
    }
    Volume intensity = amplitude ? job.image.map(pixel -> pixel * pixel) : job.image;
    double looks =
        constraint.needsNoise() ? given.orElseGet(() -> estimate(intensity)) : Double.NaN;
    DoubleSummaryStatistics statistics = intensity.statistics();
    model.pose(term(), units(statistics.getAverage()), 0, !isLogarithmic());
    warnOfTheModel();
    return constraint
        .solve(constraint.needsNoise() ? expectedTerm(looks) : 0)
        .figure("looks", looks);
  }

  private boolean isLogarithmic() {
    return kind == SpeckleTerm.LOG || kind == SpeckleTerm.SHI_OSHER;
  }

  private PatchDistance patchDistance() {
    Settings settings = job.settings;
    if (isLogarithmic() || settings.choice("regularizer", Regularizer.TV) != Regularizer.NONLOCAL) {
      return PatchDistance.DIFFERENCE;
    }
    PatchMeasure patches = settings.choice("patch_distance", PatchMeasure.LOG);
    return patches == PatchMeasure.LOG ? PatchDistance.LOG : PatchDistance.RATIO;
  }

  private void refuseWhatTheModelCannotTake() {
    if (job.psf != null && kind != SpeckleTerm.I_DIVERGENCE) {
      throw new LimpidException(
          "The 'model' "
              + Settings.label(kind)
              + " only denoises. Leave out the 'psf', or use the model i-divergence.");
    }
    if (job.statistics.getMin() < 0) {
      throw new LimpidException(
          "Speckle multiplies intensities, and this image has negative pixels. Convert decibels"
              + " or logarithms back to intensities, or set pixels without data to NaN.");
    }
  }

  private double estimate(Volume intensity) {
    double looks = Looks.estimate(intensity).looks();
    job.choose("looks", looks);
    return looks;
  }

  private DataTerm term() {
    switch (kind) {
      case LOG:
        return new Squares(0.5);
      case SHI_OSHER:
        return new ShiOsher();
      case AUBERT_AUJOL:
        return new AubertAujol();
      default:
        return new Divergence();
    }
  }

  private Units units(double mean) {
    double floor = kind == SpeckleTerm.I_DIVERGENCE ? 0 : DARKEST * mean;
    if (isLogarithmic()) {
      return new Units(
          pixel -> Math.log(Math.max(intensity(pixel), floor) / mean),
          value -> pixel(mean * Math.exp(value)),
          1,
          Double.NaN);
    }
    return new Units(
        pixel -> Math.max(intensity(pixel), floor),
        this::pixel,
        mean,
        amplitude ? Double.NaN : mean);
  }

  private double intensity(double pixel) {
    return amplitude ? pixel * pixel : pixel;
  }

  private double pixel(double intensity) {
    return amplitude ? Math.sqrt(intensity) : intensity;
  }

  /** Returns the mean of the data term at the true image, for data of mean 1. */
  private double expectedTerm(double looks) {
    double logBias = Gamma.digamma(looks) - Math.log(looks);
    switch (kind) {
      case I_DIVERGENCE:
        // Teuber, Steidl and Chan (2013), Theorem 5.2: psi(K + 1) - log K.
        return logBias + 1 / looks;
      case LOG:
        return 0.5 * Gamma.trigamma(looks);
      default:
        return -logBias;
    }
  }

  private void warnOfTheModel() {
    if (kind == SpeckleTerm.LOG) {
      job.warn(
          "The log model keeps the geometric mean, so the result is darker than the scene. Use the"
              + " 'model' i-divergence or shi-osher to measure intensities.");
    } else if (kind == SpeckleTerm.AUBERT_AUJOL) {
      job.warn(
          "The Aubert-Aujol model is not convex: the result is a local minimum, and depends on the"
              + " solver.");
    }
  }
}
