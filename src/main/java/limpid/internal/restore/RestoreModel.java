package limpid.internal.restore;

import limpid.Boundary;
import limpid.Options;
import limpid.Progress;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.model.Job;
import limpid.internal.model.Memory;
import limpid.internal.model.Model;
import limpid.internal.model.Restoration;
import limpid.internal.operator.Domain;
import limpid.internal.option.Settings;

/** {@link Restore} as the pipeline calls it. */
public enum RestoreModel implements Model {
  RESTORE;

  @Override
  public String key() {
    return Settings.label(this);
  }

  @Override
  public Restoration restore(Volume image, Volume psf, Options options, Progress progress) {
    return new Restore(new Job(key(), image, psf, options, progress)).run(false);
  }

  @Override
  public Restoration choose(Volume sample, Volume psf, Options options, Progress progress) {
    return new Restore(new Job(key(), sample, psf, options, progress)).run(true);
  }

  @Override
  public boolean sharesParameters() {
    return true;
  }

  @Override
  public long bytesNeeded(Shape image, Shape psf, Options options) {
    Settings settings = new Settings(options);
    Shape grid = Domain.largestGrid(image, psf, settings.choice("boundary", Boundary.OPEN));
    // Eight volumes for L-BFGS, the steering matrices, and the masked image.
    double bytes = Memory.onGrid(grid.nz > 1 ? 15 : 12, grid, settings);
    if (!settings.has("lambda")) {
      // The search runs two solvers on its sample.
      bytes *= Math.max(1, 2.0 * new Crops(image, grid).gridVoxels() / grid.voxels());
    }
    return (long) (bytes + 2 * Memory.bytes(image));
  }
}
