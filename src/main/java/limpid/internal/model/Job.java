package limpid.internal.model;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import limpid.Boundary;
import limpid.Iteration;
import limpid.LimpidException;
import limpid.Options;
import limpid.Progress;
import limpid.internal.finding.Findings;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.operator.Domain;
import limpid.internal.operator.SplitPsf;
import limpid.internal.option.Settings;
import limpid.internal.sensor.Defects;
import limpid.internal.solver.Loop;
import limpid.internal.solver.Stopping;

/** What every model needs for one volume, and the last checks that every result passes. */
public final class Job {
  /** A result that moves no voxel by more than this share of the range is the input. */
  private static final double UNCHANGED = 1e-4;

  public final String model;
  public final Volume image;
  public final Volume psf;
  public final Settings settings;
  public final Loop loop;
  public final Domain domain;
  public final Workers workers;
  public final DoubleSummaryStatistics statistics;
  public final double[] voxelSize;
  public final long padding;
  public final Kept kept;
  public final Findings findings = new Findings();

  /** A model that tests the PSF against the image has better evidence of a cut cone. */
  private final boolean checksOuterSlices;

  private Options chosen;
  private Defects defects;

  public Job(String model, Volume image, Volume psf, Options options, Progress progress) {
    this(model, image, psf, null, options, progress);
  }

  /** Lays the grid out for the core of a split PSF, if that is not null. */
  public Job(
      String model, Volume image, Volume psf, SplitPsf split, Options options, Progress progress) {
    checksOuterSlices = split == null;
    this.model = model;
    this.image = image;
    this.psf = psf;
    chosen = options.with("padding", null).with(Kept.KEY, null);
    settings = new Settings(options);
    padding = (long) settings.nonNegative("padding").orElse(0);
    kept = Kept.read(settings, image.shape);
    loop = new Loop(progress);
    voxelSize = settings.sizes("voxel_size");
    Boundary boundary = settings.choice("boundary", Boundary.OPEN);
    domain =
        split == null
            ? new Domain(image.shape, psf, boundary, voxelSize)
            : split.domain(image.shape, boundary, voxelSize);
    int threads = settings.count("threads", Runtime.getRuntime().availableProcessors());
    workers = Workers.forShape(domain.grid, threads);
    statistics = image.statistics();
    if (statistics.getCount() == 0) {
      throw new LimpidException(
          "Every pixel of the image is NaN or infinite. Restore the image that it was made from.");
    }
  }

  /** Returns what the sensor or earlier processing left in the image. */
  public Defects defects() {
    defects = defects == null ? new Defects(image, workers) : defects;
    return defects;
  }

  /** Warns of the defects, for a model that takes them for the specimen. */
  void warnOfDefects() {
    defects().warn(findings, "Only Limpid Restore allows for that.");
  }

  /** Returns the number of voxels that are NaN or infinite, apart from a tile's padding. */
  public long unobserved() {
    return image.shape.voxels() - statistics.getCount() - padding;
  }

  public void warn(String format, Object... arguments) {
    findings.warn(String.format(Locale.ROOT, format, arguments));
  }

  public void warn(List<String> sentences) {
    sentences.forEach(findings::warn);
  }

  public void warnOfUnobserved() {
    if (unobserved() > 0) {
      warn(
          "%d pixels are NaN or infinite. They were left out, and filled in from their"
              + " surroundings.",
          unobserved());
    }
  }

  public void warnUnless(boolean converged, Stopping stopping) {
    if (!converged && stopping.tolerance > 0) {
      Iteration last = loop.history().get(loop.history().size() - 1);
      warn(
          "The solver did not converge in %d iterations: its residual is %.2g, and the tolerance"
              + " %.2g. The result may be unfinished; raise 'iterations'.",
          stopping.iterations,
          last.dualResidual() > last.residual() ? last.dualResidual() : last.residual(),
          stopping.tolerance);
    }
  }

  /** Fixes an option for the tiles, frames or files that follow; null unsets it. */
  public void choose(String key, Object value) {
    chosen = chosen.with(key, value);
  }

  /** Returns the chosen options and the warnings, with no image. */
  public Restoration choice() {
    return new Restoration(null, chosen, loop.history(), true).with(findings);
  }

  public boolean isConstant() {
    return statistics.getMin() == statistics.getMax();
  }

  /** Returns a constant image as it is, with a warning. */
  public Restoration constant() {
    warnOfUnobserved();
    warn(
        "Every pixel has the value %s, so there is nothing to restore. The result is the input.",
        (float) statistics.getMin());
    return flat(statistics.getMin());
  }

  /** Returns a result that needed no solver. */
  public Restoration flat(double level) {
    Volume flat = new Volume(image.shape).fill((float) level);
    return new Restoration(flat, chosen, loop.history(), true).with(findings).figure("seconds", 0);
  }

  /** Wraps a result in the image's units, unless it is broken, and warns of what looks wrong. */
  public Restoration finish(Volume result, boolean converged) {
    double largestChange = 0;
    for (int r = 0; r < result.rows.length; r++) {
      float[] after = result.rows[r];
      float[] before = image.rows[r];
      for (int x = 0; x < after.length; x++) {
        if (!Float.isFinite(after[x])) {
          throw new LimpidException(
              "The result overflowed. Check that the gain and the other options suit the image's"
                  + " intensities.");
        }
        float change = Math.abs(after[x] - before[x]);
        largestChange = change > largestChange ? change : largestChange;
      }
    }
    if (largestChange <= UNCHANGED * (statistics.getMax() - statistics.getMin())) {
      warn(
          "The result is the same as the input: the model found no noise to remove. To smooth"
              + " it, give a smaller 'lambda'.");
    }
    if (checksOuterSlices && OuterSlices.areSuspect(image, psf, result)) {
      findings.warn(OuterSlices.WARNING);
    }
    return new Restoration(result, chosen, loop.history(), converged).with(findings);
  }
}
