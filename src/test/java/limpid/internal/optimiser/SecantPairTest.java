package limpid.internal.optimiser;

import static org.junit.jupiter.api.Assertions.assertEquals;

import limpid.internal.grid.Algebra;
import limpid.internal.grid.Region;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.testing.Volumes;
import org.junit.jupiter.api.Test;

class SecantPairTest {
  private static final Shape SHAPE = new Shape(9, 40, 1);

  /** A root that changed sign left a bright patch inside a black line. */
  @Test
  void aLongMoveStopsShortOfZero() {
    Volume gradient = new Volume(SHAPE).fill(50);
    Volume x = new Volume(SHAPE).fill(1);
    SecantPair pair = new SecantPair(gradient, gradient.copy(), new Workers(1));
    pair.forget();
    double slope = pair.advance(x, new LocalGains(SHAPE, new Region(0, 0, 0, SHAPE)));
    assertEquals(0.2, x.statistics().getMin(), 1e-3);
    assertEquals(-0.8 * 50 * SHAPE.voxels(), slope, 5);
  }

  /** With exact line searches the moves are conjugate gradients, one for each curvature. */
  @Test
  void aQuadraticWithThreeCurvaturesIsSolvedInThreeSteps() {
    Volume curvatures = Volume.of(SHAPE, (i, y, z) -> new double[] {0.5, 0.1, 0.01}[i % 3]);
    Volume x = new Volume(SHAPE).fill(101);
    Volume gradient = new Volume(SHAPE);
    Volume descent = new Volume(SHAPE);
    Algebra algebra = new Algebra(SHAPE, new Workers(1));
    Runnable differentiate =
        () -> {
          algebra.multiply(gradient, curvatures, x.map(value -> value - 100));
          algebra.copy(descent, gradient);
        };
    SecantPair pair = new SecantPair(gradient, descent, new Workers(1));
    differentiate.run();
    pair.forget();
    for (int k = 0; k < 3; k++) {
      Volume move = x.copy();
      double slope = pair.advance(x, new LocalGains(SHAPE, new Region(0, 0, 0, SHAPE)));
      algebra.combine(move, 1, x, -1, move);
      algebra.multiply(move, move, move);
      double step = -slope / algebra.dot(move, curvatures);
      pair.shorten(x, step);
      differentiate.run();
      pair.remember(step);
    }
    assertEquals(0, Volumes.largestDifference(x, new Volume(SHAPE).fill(100)), 1e-2);
  }
}
