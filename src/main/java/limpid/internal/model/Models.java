package limpid.internal.model;

import limpid.Options;
import limpid.Progress;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.option.Settings;

/** The papers' models, and Richardson-Lucy. */
public enum Models implements Model {
  POISSON,
  ANSCOMBE,
  SPECKLE,
  IMPULSE,
  GAUSSIAN,
  RICHARDSON_LUCY;

  @Override
  public String key() {
    return Settings.label(this);
  }

  @Override
  public Restoration restore(Volume image, Volume psf, Options options, Progress progress) {
    Job job = new Job(key(), image, psf, options, progress);
    switch (this) {
      case POISSON:
        return PhotonModels.poisson(job);
      case ANSCOMBE:
        return PhotonModels.anscombe(job);
      case SPECKLE:
        return SpeckleModel.restore(job);
      case IMPULSE:
        return ImpulseModel.restore(job);
      case GAUSSIAN:
        return GaussianModel.restore(job);
      default:
        return RichardsonLucyModel.restore(job);
    }
  }

  @Override
  public long bytesNeeded(Shape image, Volume psf, Options options) {
    return Memory.bytes(this, image, psf == null ? null : psf.shape, new Settings(options));
  }
}
