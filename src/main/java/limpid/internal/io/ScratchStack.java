package limpid.internal.io;

import limpid.internal.file.ScratchFile;

/** A 32-bit result that is too large for the memory, as a virtual stack. */
public final class ScratchStack extends RegionStack implements AutoCloseable {
  private final ScratchFile file;

  /** Views a file of that size; {@code shown} tells whether anybody will look at its planes. */
  public ScratchStack(ScratchFile file, int width, int height, int planes, boolean shown) {
    super(width, height, planes, 32, shown);
    this.file = file;
  }

  @Override
  void readRows(int n, int x0, int y0, float[][] rows) {
    file.read(n - 1, x0, y0, rows);
  }

  /** Frees the disk space. */
  @Override
  public void close() {
    file.close();
  }
}
