package limpid.internal.model;

import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.simulation.Noise;
import limpid.internal.simulation.Phantom;
import limpid.testing.Volumes;

/** Small seeded problems. */
public final class Scenes {
  public static final Volume PSF = Volumes.gaussian(7, 1.2);
  static final Volume TRUTH = Phantom.CIRCLES.draw(new Shape(32, 30, 1), 1).map(v -> 10 + 200 * v);
  static final Volume COUNTS = Noise.poisson(Volumes.convolve(TRUTH, PSF, true), 1);
  static final Volume SPECKLED = Noise.gamma(TRUTH, 4, 1);
  static final String TIGHT = " tolerance=3e-5 iterations=10000";

  private Scenes() {}
}
