package limpid.internal.image;

import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;

/** Planes that are read a part at a time. They count from 0, by channel, then slice, then frame. */
@FunctionalInterface
public interface PlaneSource {
  /** Fills rows from a plane, from x0, y0 on. */
  void read(int plane, int x0, int y0, float[][] rows);

  /** Returns the same part of several planes as a volume. */
  default Volume read(int[] planes, int x0, int y0, Shape size) {
    Volume box = new Volume(size);
    for (int z = 0; z < size.nz; z++) {
      read(planes[z], x0, y0, box.rowsOf(z));
    }
    return box;
  }
}
