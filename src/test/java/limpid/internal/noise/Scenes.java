package limpid.internal.noise;

import java.util.Random;
import limpid.Boundary;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.simulation.Blurring;
import limpid.internal.simulation.Noise;
import limpid.internal.simulation.Phantom;
import limpid.testing.TestData;

/** Images for the tests of the noise estimators. */
final class Scenes {
  static final Shape FRAME = new Shape(256, 256, 1);
  static final Workers ONE = new Workers(1);
  private static final Volume CELLS = blur(Phantom.CELLS.draw(FRAME, 1), 1.3);

  private Scenes() {}

  static Volume cells(double peak) {
    double scale = peak / CELLS.statistics().getMax();
    return CELLS.map(value -> scale * value);
  }

  /** A camera of gain 2 and zero level 95.5. */
  static Volume camera(Volume photons) {
    return Noise.camera(photons, 2, 100, 3, 1).map(Math::rint);
  }

  static Volume blur(Volume image, double sigma) {
    return filter(image, Blurring.gaussian(sigma, image.shape));
  }

  static Volume filter(Volume image, Volume kernel) {
    return Blurring.apply(image, kernel, Boundary.MIRROR, ONE);
  }

  /** Returns blurred points of 1000 to 20000 photons on a background. */
  static Volume spots(Shape shape, int count, double sigma, double background) {
    Random random = new Random(2);
    Volume points = new Volume(shape);
    for (int i = 0; i < count; i++) {
      points.set(
          random.nextInt(shape.nx),
          random.nextInt(shape.ny),
          0,
          1000 + 19_000 * random.nextFloat());
    }
    return blur(points, sigma).map(value -> value + background);
  }

  static NoiseEstimate estimate(Volume image) {
    return NoiseEstimator.estimate(image, ONE);
  }

  static Volume external(String name) {
    return TestData.read(TestData.external(name + ".tif"));
  }
}
