package limpid.internal.model;

import java.util.Set;
import limpid.Iteration;
import limpid.LimpidException;
import limpid.internal.calibration.Parameters;
import limpid.internal.finding.Findings;
import limpid.internal.grid.Statistics;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.noise.NoiseEstimate;
import limpid.internal.noise.NoiseEstimator;
import limpid.internal.operator.Domain;
import limpid.internal.operator.HazeLayers;
import limpid.internal.operator.VaryingPsf;
import limpid.internal.run.Run;
import limpid.internal.sample.ModelInput;
import limpid.internal.sensor.Defects;
import limpid.internal.solver.Loop;
import limpid.internal.solver.Stopping;

/** What every model needs for one volume, and the last checks that every result passes. */
public final class Job {
  /** A result that moves no voxel by more than this share of the range is the input. */
  private static final double UNCHANGED = 1e-4;

  public final ModelInput input;

  /** The input's pixels, in the user's units. They are not changed. */
  public final Volume image;

  /** Null, or prepared: not negative, with sum 1 and its origin at {@code floor(size / 2)}. */
  public final Volume psf;

  /**
   * How the PSF of these pixels changes with depth, or null. {@link #psf} is then the middle one.
   */
  public final VaryingPsf varyingPsf;

  /** Where the haze of a single plane is to be removed, its optics. Else null. */
  public final HazeLayers hazeLayers;

  /** What the specimen's light is multiplied by in the result: 1, but for widefield optics. */
  public final double unit;

  /** The outputs that are wanted. */
  public final Set<Output> outputs;

  public final Run run;
  public final Loop loop;
  public final Domain domain;
  public final Workers workers;
  public final Statistics statistics;
  public final double[] voxelSize;

  /** What was found about these pixels. */
  public final Findings findings = new Findings();

  /** A model that tests the PSF against the image has better evidence of a cut cone. */
  private final boolean checksOuterSlices;

  private long masked;
  private Defects defects;
  private NoiseEstimate noise;

  /** Takes the voxel's sides in any one unit, or null for a cube. */
  public Job(
      Model model,
      ModelInput input,
      Volume psf,
      OpticsEffects effects,
      double[] voxelSize,
      Set<Output> outputs,
      Run run) {
    checksOuterSlices = !model.fitsPsf();
    this.input = input;
    this.psf = psf;
    hazeLayers = effects.hazeLayers;
    unit = effects.unit;
    varyingPsf = input.partOf(effects.varyingPsf);
    this.voxelSize = voxelSize;
    this.outputs = outputs;
    this.run = run;
    image = input.pixels;
    loop = new Loop(run);
    domain = model.domain(image.shape, psf, voxelSize);
    workers = Workers.forShape(domain.grid, run.threads);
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

  /** Returns the noise that the repaired image shows. */
  public NoiseEstimate noise() {
    noise = noise == null ? NoiseEstimator.estimate(defects().repaired(), workers) : noise;
    return noise;
  }

  /** Warns of the defects, for a model that takes them for the specimen. */
  void warnOfDefects() {
    defects().warn(findings, "Only Limpid Restore allows for that.");
  }

  /** Returns the number of voxels that are NaN or infinite, apart from a tile's padding. */
  public long unobserved() {
    return input.ownVoxels() - statistics.getCount();
  }

  public void warn(String format, Object... arguments) {
    findings.warn(format, arguments);
  }

  /** Counts the voxels that the fit leaves out, which are NaN in a volume of the input's size. */
  public void countMasked(Volume fitted) {
    Volume kept = input.keptOf(fitted);
    masked = kept.shape.voxels() - kept.statistics().getCount();
  }

  public void warnOfUnobserved() {
    if (unobserved() > 0) {
      countMasked(image);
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

  public boolean isConstant() {
    return statistics.getMin() == statistics.getMax();
  }

  /** Returns a constant image as it is, with a warning. */
  public Restoration constant(Parameters parameters) {
    warnOfUnobserved();
    warn(
        "Every pixel has the value %s, so there is nothing to restore. The result is the input.",
        (float) statistics.getMin());
    return flat(statistics.getMin(), parameters);
  }

  /** Returns a result that needed no solver. */
  public Restoration flat(double level, Parameters parameters) {
    Volume flat = new Volume(image.shape).fill((float) level);
    return new Restoration(parameters, loop.history(), true)
        .with(Output.IMAGE, flat)
        .with(findings)
        .figure("seconds", 0);
  }

  /** Wraps a result in the image's units, unless it is broken, and warns of what looks wrong. */
  public Restoration finish(Volume result, Parameters parameters, boolean converged) {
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
    return new Restoration(parameters, loop.history(), converged)
        .with(Output.IMAGE, result)
        .with(findings)
        .figure(Restoration.MASKED, masked > 0 ? (double) masked : Double.NaN);
  }
}
