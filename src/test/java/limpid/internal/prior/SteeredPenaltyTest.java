package limpid.internal.prior;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import limpid.Boundary;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.operator.Domain;
import limpid.testing.Volumes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SteeredPenaltyTest {
  private static final Workers WORKERS = new Workers(2);
  private static final double DELTA = 0.3;

  private static double value(SteeredPenalty penalty, Volume u) {
    return penalty.addGradient(new Volume(u.shape), u, DELTA, null);
  }

  @ParameterizedTest
  @CsvSource({"7, 70, 1", "1, 6, 1", "11, 1, 1", "2, 2, 2", "7, 5, 9", "4, 1, 5"})
  void unsteeredItIsTheNormOfGradientAndHessianAndItsGradientIsRight(int nx, int ny, int nz) {
    for (Boundary boundary : new Boundary[] {Boundary.OPEN, Boundary.PERIODIC}) {
      Domain domain = new Domain(new Shape(nx, ny, nz), null, boundary, new double[] {1, 1.2, 2.5});
      Volume u = Volumes.random(domain.grid, 1);
      SteeredPenalty penalty = new SteeredPenalty(domain, WORKERS);
      assertEquals(byDefinition(domain, u), value(penalty, u), 1e-3);
      assertGradient(penalty, u);
      penalty.adapt(Volumes.random(domain.grid, 4).map(value -> 1 + value), 2, 1);
      penalty.steer(Volumes.random(domain.grid, 2), 1, new Volume(domain.grid));
      assertGradient(penalty, u);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 24})
  void steeringMakesChangeCheapAcrossAStructureOnly(int nz) {
    Domain domain = new Domain(new Shape(24, 24, nz), null, Boundary.PERIODIC, null);
    int depth = nz > 1 ? 1 : 0;
    Volume across =
        Volume.of(domain.grid, (x, y, z) -> 9 * Math.sin(Math.PI * (x + y + depth * z) / 6));
    Volume along = Volume.of(domain.grid, (x, y, z) -> 9 * Math.sin(Math.PI * (x - y) / 6));
    SteeredPenalty penalty = new SteeredPenalty(domain, WORKERS);
    double acrossBefore = value(penalty, across);
    double alongBefore = value(penalty, along);
    penalty.adapt(new Volume(domain.grid).fill(1), 1, 1);
    penalty.steer(across, Double.POSITIVE_INFINITY, new Volume(domain.grid));
    assertTrue(value(penalty, across) < 0.4 * acrossBefore);
    assertTrue(value(penalty, along) > 0.75 * alongBefore);
  }

  /** Central differences; one that would leave the extent is 0. */
  private static double byDefinition(Domain domain, Volume u) {
    double[] weights = domain.axisWeights();
    boolean wraps = domain.boundary == Boundary.PERIODIC;
    Shape extent = domain.extent;
    Volume terms =
        Volume.of(
            extent,
            (x, y, z) -> {
              int[] at = {x, y, z};
              IntPredicate inside =
                  a -> extent.size(a) > 1 && (wraps || (at[a] > 0 && at[a] + 1 < extent.size(a)));
              double squares = 0;
              for (int a : IntStream.range(0, 3).filter(inside).toArray()) {
                squares +=
                    Math.pow(
                        weights[a] * (near(u, at, a, 1, a, 0) - near(u, at, a, -1, a, 0)) / 2, 2);
                for (int b : IntStream.range(0, 3).filter(inside).toArray()) {
                  double bend =
                      a == b
                          ? near(u, at, a, 1, a, 0) - 2 * u.get(x, y, z) + near(u, at, a, -1, a, 0)
                          : (near(u, at, a, 1, b, 1)
                                  - near(u, at, a, 1, b, -1)
                                  - near(u, at, a, -1, b, 1)
                                  + near(u, at, a, -1, b, -1))
                              / 4;
                  squares += Math.pow(weights[a] * weights[b] * bend, 2);
                }
              }
              return Math.sqrt(squares + DELTA * DELTA) - DELTA;
            });
    return terms.statistics().getSum();
  }

  private static double near(Volume u, int[] at, int a, int alongA, int b, int alongB) {
    int[] to = at.clone();
    to[a] += alongA;
    to[b] += alongB;
    Arrays.setAll(to, axis -> Math.floorMod(to[axis], u.shape.size(axis)));
    return u.get(to[0], to[1], to[2]);
  }

  private static void assertGradient(SteeredPenalty penalty, Volume u) {
    Volume gradient = new Volume(u.shape);
    penalty.addGradient(gradient, u, DELTA, null);
    Volume d = Volumes.random(u.shape, 3).map(value -> value - 0.5);
    double h = 0.01;
    double ahead =
        value(penalty, Volume.of(u.shape, (x, y, z) -> u.get(x, y, z) + h * d.get(x, y, z)));
    double behind =
        value(penalty, Volume.of(u.shape, (x, y, z) -> u.get(x, y, z) - h * d.get(x, y, z)));
    assertEquals((ahead - behind) / (2 * h), Volumes.dot(gradient, d), 5e-3);
  }
}
