package limpid.internal.operator;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import limpid.Boundary;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.transform.Transform;
import limpid.testing.Volumes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class BlurTest {
  private static final Workers WORKERS = new Workers(2);

  /** Odd, even and prime sizes, single rows, and PSFs that are larger than the image. */
  static Stream<Arguments> cases() {
    Random random = new Random(1);
    List<Arguments> cases = new ArrayList<>();
    for (int i = 0; i < 45; i++) {
      boolean stack = i % 2 == 0;
      Shape frame = Shape.of(axis -> axis == 2 && !stack ? 1 : 1 + random.nextInt(14));
      Shape size = Shape.of(axis -> axis == 2 && !stack ? 1 : 1 + random.nextInt(7));
      cases.add(
          Arguments.of(
              frame, Volumes.normalised(Volumes.random(size, i)), Boundary.values()[i % 3]));
    }
    for (Boundary boundary : Boundary.values()) {
      cases.add(Arguments.of(new Shape(23, 20, 1), Volumes.gaussian(7, 1.3), boundary));
      cases.add(Arguments.of(new Shape(530, 600, 1), Volumes.gaussian(3, 1), boundary));
    }
    return cases.stream();
  }

  @ParameterizedTest
  @MethodSource("cases")
  void isTheConvolutionByDefinitionAndHasItsAdjoint(Shape frame, Volume psf, Boundary boundary) {
    Domain domain = new Domain(frame, psf, boundary, null);
    Blur blur = Blur.of(domain, psf, WORKERS);
    Volume x = Volumes.random(domain.grid, 1);
    Volume y = Volumes.random(domain.grid, 2).map(value -> value - 0.5);
    Volume blurred = x.copy();
    blur.apply(blurred);
    Volume expected = Volumes.convolve(x, psf, boundary != Boundary.MIRROR);
    assertEquals(0, Volumes.largestDifference(blurred, expected), 2e-5);
    Volume back = y.copy();
    blur.adjoint(back);
    assertEquals(Volumes.dot(blurred, y), Volumes.dot(x, back), 1e-6 * domain.grid.voxels());
  }

  @ParameterizedTest
  @MethodSource("cases")
  void itsFrequenciesCountOnceEachAndHoldItsEnergy(Shape frame, Volume psf, Boundary boundary) {
    Domain domain = new Domain(frame, psf, boundary, null);
    Blur blur = Blur.of(domain, psf, WORKERS);
    Transform transform = blur.transform();
    float[] counts = new float[transform.rowLength()];
    float[] power = new float[counts.length];
    double frequencies = 0;
    double energy = 0;
    for (int row = 0; row < transform.rows(); row++) {
      transform.multiplicity(row, counts);
      blur.power(row, power);
      frequencies += Rows.sum(counts);
      energy += Rows.dot(counts, power, new float[counts.length]);
    }
    assertEquals(domain.grid.voxels(), frequencies, 0);
    if (boundary != Boundary.MIRROR) {
      // Parseval's theorem, for the PSF as it wraps around the grid.
      Volume point = new Volume(domain.grid);
      point.set(0, 0, 0, 1);
      Volume wrapped = Volumes.convolve(point, psf, true);
      assertEquals(1, energy / frequencies / Volumes.dot(wrapped, wrapped), 1e-4);
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void itsPowerBoundsItFromAbove(Shape frame, Volume psf, Boundary boundary) {
    Domain domain = new Domain(frame, psf, boundary, null);
    Blur blur = Blur.of(domain, psf, new Workers(1));
    Volume x = Volumes.random(domain.grid, 3).map(value -> value - 0.4);
    Volume blurred = x.copy();
    blur.apply(blurred);
    Volume bounded = x.copy();
    float[] power = new float[blur.transform().rowLength()];
    Transform.RowTask multiply =
        (row, re, im, worker) -> {
          blur.power(row, power);
          Rows.multiply(re[0], re[0], power);
          Rows.multiply(im[0], im[0], power);
          return 0;
        };
    blur.transform().filter(1, 1, multiply, bounded);
    double energy = 0.9999 * Volumes.dot(blurred, blurred);
    assertTrue(energy <= Volumes.dot(x, bounded) / blur.transform().roundTripGain());
    assertTrue(energy <= blur.normSquared() * Volumes.dot(x, x));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void noLightWrapsFromOneSideOfAnOpenFrameToTheOther(Shape frame, Volume psf) {
    Shape grid = new Domain(frame, psf, Boundary.OPEN, null).grid;
    Shape largest = Domain.largestGrid(frame, psf.shape, Boundary.OPEN);
    for (int axis = 0; axis < 3; axis++) {
      assertTrue(grid.size(axis) >= frame.size(axis) + psf.shape.size(axis) / 2);
      assertTrue(grid.size(axis) <= largest.size(axis));
    }
  }
}
