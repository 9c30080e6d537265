package limpid.internal.time;

import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;

/** What one frame, or a box of it, has to offer its neighbours. */
public final class Exposure {
  final Volume photons;
  final Guide guide;

  /**
   * Takes two volumes in photons.
   *
   * @param photons the data, with NaN for the voxels that say nothing true
   * @param restored the frame's own restoration
   */
  public Exposure(Volume photons, Volume restored, Workers workers) {
    this.photons = photons;
    guide = new Guide(restored, workers);
  }
}
