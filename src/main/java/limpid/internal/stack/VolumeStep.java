package limpid.internal.stack;

import ij.ImagePlus;
import ij.ImageStack;
import java.nio.file.Path;
import java.util.List;
import limpid.Options;
import limpid.Progress;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.model.Model;
import limpid.internal.model.Restoration;

/** Takes one volume from the source, through the model, to its place in the result. */
final class VolumeStep implements AutoCloseable {
  private static final long SAMPLE_VOXELS = 1 << 22;

  private final Hyperstack source;
  private final Model model;
  private final ImageStack restored;
  private ImageStack residuals;

  /** {@code tile} is a tile's side, and {@code destination} the output file; each may be null. */
  VolumeStep(Hyperstack source, Model model, Integer tile, Path destination) {
    this.source = source;
    this.model = model;
    restored = Results.emptyStack(source);
  }

  /** Fixes all that the model would estimate, from those frames of a channel. */
  Options choose(
      int channel, List<Integer> frames, Volume psf, Options options, Progress progress) {
    Shape whole = source.shape();
    double share = (double) SAMPLE_VOXELS / frames.size() / whole.nz;
    int side = frames.size() == 1 ? Integer.MAX_VALUE : (int) Math.max(128, Math.sqrt(share));
    Shape part = new Shape(Math.min(side, whole.nx), Math.min(side, whole.ny), whole.nz);
    int gap = psf == null ? 2 : Math.min(psf.shape.nx, part.nx) + 1;
    int width = frames.size() * (part.nx + gap) - gap;
    Volume sample = new Volume(new Shape(width, part.ny, part.nz)).fill(Float.NaN);
    int x0 = (whole.nx - part.nx) / 2;
    int y0 = (whole.ny - part.ny) / 2;
    for (int i = 0; i < frames.size(); i++) {
      sample.paste(source.read(channel, frames.get(i), x0, y0, 0, part), i * (part.nx + gap), 0, 0);
    }
    return model.choose(sample, psf, options, progress);
  }

  /** Restores and stores one volume. The caller reads the figures and warnings, not the image. */
  Restoration restore(int channel, int frame, Volume psf, Options options, Progress progress) {
    Restoration restoration = model.restore(source.read(channel, frame), psf, options, progress);
    Results.put(restored, source, channel, frame, restoration.image());
    if (restoration.residuals() != null) {
      residuals = residuals == null ? Results.emptyStack(source) : residuals;
      Results.put(residuals, source, channel, frame, restoration.residuals());
    }
    return restoration;
  }

  /** Returns the result, once every volume is restored. */
  ImagePlus result() {
    return Results.like(source, restored, "restored");
  }

  /** Returns the normalised residuals, or null if the model gave none. */
  ImagePlus residuals() {
    return residuals == null ? null : Results.like(source, residuals, "residuals");
  }

  /** Frees what a run holds, but for a result that was handed out. */
  @Override
  public void close() {
    residuals = null;
  }
}
