package limpid.internal.model;

import java.util.OptionalDouble;
import limpid.Regularizer;
import limpid.internal.operator.Derivatives;
import limpid.internal.operator.Differences;
import limpid.internal.operator.NonlocalGradient;
import limpid.internal.operator.PatchDistance;
import limpid.internal.operator.PatchSearch;
import limpid.internal.option.Settings;
import limpid.internal.term.Observation;
import limpid.internal.term.Penalty;

/** The regulariser's options, and the penalty that they describe. */
final class RegularizerChoice {
  /** Bonettini and Ruggiero (2011), section 4.3: delta as a share of the maximum. */
  private static final double DELTA = 0.01;

  private static final int NEIGHBOURS = 5;

  final Regularizer kind;
  private final Job job;
  private OptionalDouble delta = OptionalDouble.empty();
  private PatchSearch search;
  private int neighbours;

  /** Reads the options; {@code distance} is what a nonlocal regulariser compares patches by. */
  RegularizerChoice(Job job, PatchDistance distance) {
    this.job = job;
    Settings settings = job.settings;
    kind = settings.choice("regularizer", Regularizer.TV);
    if (kind == Regularizer.HYPERSURFACE) {
      delta = settings.positive("delta");
    } else if (kind == Regularizer.NONLOCAL) {
      int patch = odd(settings, "patch", 9);
      double sigma = settings.positive("patch_sigma").orElse(patch / 4.0);
      search = new PatchSearch(distance, patch, sigma, odd(settings, "window", 13));
      neighbours = neighbours(settings);
    }
  }

  private static int odd(Settings settings, String key, int fallback) {
    return (int)
        settings
            .checked(key, n -> n >= 3 && n <= 51 && n % 2 == 1, "an odd number from 3 to 51")
            .orElse(fallback);
  }

  private static int neighbours(Settings settings) {
    return (int)
        settings
            .checked(
                "neighbours", n -> n >= 1 && n <= 20 && n % 1 == 0, "a whole number from 1 to 20")
            .orElse(NEIGHBOURS);
  }

  /** Returns how many volumes a dual variable takes, with the operator's own tables. */
  static double volumes(Settings settings, int axes) {
    switch (settings.choice("regularizer", Regularizer.TV)) {
      case HYPERSURFACE:
        return axes + 1;
      case HESSIAN:
        return axes * (axes + 1) / 2.0;
      case NONLOCAL:
        return 3.5 * neighbours(settings);
      default:
        return axes;
    }
  }

  Penalty build(Observation data, Units units) {
    double smoothing = 0;
    if (kind == Regularizer.HYPERSURFACE) {
      // Delta is in grey values, or in the model's own variable where that is not linear in them.
      double scale = Double.isNaN(units.slope) ? units.unit : units.slope;
      double peak = data.statistics().getMax() - Math.min(0, data.statistics().getMin());
      smoothing = delta.orElse(DELTA * peak * scale) / scale;
      job.choose("delta", delta.orElse(smoothing * scale));
    }
    return new Penalty(
        differences(data),
        kind != Regularizer.TV_ANISOTROPIC,
        smoothing,
        job.domain.grid,
        job.workers);
  }

  private Differences differences(Observation data) {
    switch (kind) {
      case HESSIAN:
        return Derivatives.hessian(job.domain, job.workers);
      case NONLOCAL:
        return new NonlocalGradient(
            job.domain, data.filled(), search, neighbours, job.workers, job.loop::checkCancelled);
      default:
        return Derivatives.gradient(job.domain, job.workers);
    }
  }
}
