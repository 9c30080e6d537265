package limpid.internal.image;

/** Planes that are read a part at a time. They count from 0, by channel, then slice, then frame. */
@FunctionalInterface
public interface PlaneSource {
  /** Fills rows from a plane, from x0, y0 on. */
  void read(int plane, int x0, int y0, float[][] rows);
}
