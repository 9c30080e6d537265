package limpid.internal.stack;

import ij.ImagePlus;
import ij.ImageStack;
import java.nio.file.Path;
import java.util.Arrays;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.io.ScratchStack;
import limpid.internal.tiling.Sink;

/** The planes of a result while it is made, in memory or on disk. It takes room on first use. */
final class ResultStore implements AutoCloseable {
  private final Hyperstack source;
  private final Shape shape;
  private final boolean onDisk;
  private final Path destination;
  private ImageStack stack;

  ResultStore(Hyperstack source, boolean onDisk, Path destination) {
    this.source = source;
    this.onDisk = onDisk;
    this.destination = destination;
    shape = source.shape();
  }

  /** Returns the bytes that a result takes. */
  static long bytes(Hyperstack source) {
    return Float.BYTES * source.shape().voxels() * source.channels() * source.frames();
  }

  /** Takes the room now, so that a lack of it shows before the computation. */
  ResultStore reserve() {
    int planes = source.channels() * source.frames() * shape.nz;
    if (stack == null) {
      stack =
          onDisk
              ? new ScratchStack(shape.nx, shape.ny, planes, destination)
              : ImageStack.create(shape.nx, shape.ny, planes, 32);
    }
    return this;
  }

  /** Returns the place of one volume. */
  Sink sink(int channel, int frame) {
    return (part, x0, y0, z0) -> {
      for (int z = 0; z < part.shape.nz; z++) {
        reserve().add(source.resultIndex(channel, frame, z0 + z), x0, y0, part, z);
      }
    };
  }

  private void add(int index, int x0, int y0, Volume part, int z) {
    int height = part.shape.ny;
    if (onDisk) {
      ((ScratchStack) stack)
          .add(index, x0, y0, Arrays.copyOfRange(part.rows, z * height, (z + 1) * height));
      return;
    }
    float[] pixels = (float[]) stack.getPixels(index);
    for (int y = 0; y < height; y++) {
      float[] row = part.row(y, z);
      int start = (y0 + y) * shape.nx + x0;
      for (int x = 0; x < row.length; x++) {
        pixels[start + x] += row[x];
      }
    }
  }

  /** Hands over the planes as an image like the source; null if nothing was stored. */
  ImagePlus take(String suffix) {
    ImagePlus image = stack == null ? null : Results.like(source, stack, suffix);
    stack = null;
    return image;
  }

  /** Frees what was not handed over. */
  @Override
  public void close() {
    if (stack instanceof ScratchStack) {
      ((ScratchStack) stack).close();
    }
    stack = null;
  }
}
