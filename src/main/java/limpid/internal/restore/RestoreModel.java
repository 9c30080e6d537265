package limpid.internal.restore;

import limpid.Boundary;
import limpid.Options;
import limpid.Progress;
import limpid.internal.finding.Findings;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.model.Job;
import limpid.internal.model.Memory;
import limpid.internal.model.Model;
import limpid.internal.model.Restoration;
import limpid.internal.operator.Domain;
import limpid.internal.operator.SplitPsf;
import limpid.internal.operator.TwoScaleBlur;
import limpid.internal.option.Settings;
import limpid.internal.psf.Correction;
import limpid.internal.psf.PsfFamily;

/** {@link Restore} as the pipeline calls it. */
public enum RestoreModel implements Model {
  RESTORE;

  @Override
  public String key() {
    return Settings.label(this);
  }

  @Override
  public Restoration restore(Volume image, Volume psf, Options options, Progress progress) {
    return new Restore(new Job(key(), image, psf, split(psf, options), options, progress))
        .run(false);
  }

  @Override
  public Restoration choose(Volume sample, Volume psf, Options options, Progress progress) {
    return new Restore(new Job(key(), sample, psf, split(psf, options), options, progress))
        .run(true);
  }

  @Override
  public boolean needsPrecedent(Volume psf) {
    return Imaging.isHazy(psf);
  }

  @Override
  public String precedent(Volume sample, Volume psf, Options chosen, Progress progress) {
    return new Restore(new Job(key(), sample, psf, split(psf, chosen), chosen, progress))
        .precedent();
  }

  @Override
  public boolean sharesParameters() {
    return true;
  }

  @Override
  public boolean fitsPsf() {
    return true;
  }

  @Override
  public Correction checkPsf(
      Volume part, PsfFamily family, Options options, Progress progress, Findings findings) {
    Volume psf = family.at(Correction.NONE, part.shape);
    Shape sample = SharpestPart.size(part.shape, psf);
    long bytes =
        3 * bytesNeeded(sample, psf, Options.defaults().lambda(1))
            + (long) (4 * Memory.bytes(part.shape));
    if (bytes > Runtime.getRuntime().maxMemory() / 2) {
      findings.warn(
          "The PSF was not tested against the image, for lack of memory. Give Java more.");
      return Correction.NONE;
    }
    if (!SharpestPart.canShowPsf(part)) {
      findings.note("The image is too small or too empty to test the PSF against.");
      return Correction.NONE;
    }
    return new Restore(new Job(key(), part, psf, split(psf, options), options, progress))
        .checkPsf(family, findings);
  }

  @Override
  public long bytesNeeded(Shape image, Volume psf, Options options) {
    Settings settings = new Settings(options);
    SplitPsf split = split(psf, options);
    Shape grid =
        Domain.largestGrid(
            image,
            psf == null ? null : split.core.shape,
            settings.choice("boundary", Boundary.OPEN));
    // Eight volumes for L-BFGS, the steering matrices, and the masked image.
    double bytes = Memory.onGrid(grid.nz > 1 ? 15 : 12, grid, settings);
    if (!settings.has("lambda")) {
      // The search runs two solvers on its sample.
      bytes *= Math.max(1, 2.0 * new Crops(image, grid).gridVoxels() / grid.voxels());
    }
    // The haze has its transfer function, and the rows of its transform.
    bytes += 4.0 * Float.BYTES * TwoScaleBlur.hazeVoxels(image, grid, split);
    return (long) (bytes + 2 * Memory.bytes(image));
  }

  private static SplitPsf split(Volume psf, Options options) {
    return SplitPsf.of(psf, new Settings(options).choice("boundary", Boundary.OPEN));
  }
}
