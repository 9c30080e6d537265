package limpid.internal.pipeline;

import java.util.Arrays;
import java.util.stream.Collectors;
import limpid.LimpidException;

/** Refuses at once a PSF that the heap cannot hold while it is prepared. */
public final class PsfLimit {
  /** Preparing keeps several copies of 4 bytes a voxel. */
  private static final int BYTES_PER_VOXEL = 24;

  private PsfLimit() {}

  /** Takes the size along each axis, the channels included. */
  public static void require(long... size) {
    double megabytes =
        Arrays.stream(size).asDoubleStream().reduce(BYTES_PER_VOXEL, (a, b) -> a * b) / (1 << 20);
    long heap = Runtime.getRuntime().maxMemory() >> 20;
    if (megabytes > heap) {
      throw new LimpidException(
          "A PSF of "
              + Arrays.stream(size)
                  .filter(n -> n > 1)
                  .mapToObj(Long::toString)
                  .collect(Collectors.joining(" x "))
              + " voxels is too large: it needs "
              + (long) Math.ceil(megabytes)
              + " MB, and Java has "
              + heap
              + " MB. Use a smaller one that just holds the spot's light, or give Java more memory.");
    }
  }
}
