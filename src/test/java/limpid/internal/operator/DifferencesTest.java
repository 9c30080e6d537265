package limpid.internal.operator;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import limpid.Boundary;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.testing.Volumes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DifferencesTest {
  private static final Workers WORKERS = new Workers(1);
  private static final double[] VOXEL = {1, 1, 2.5};

  private static Volume[] apply(Differences differences, Volume x) {
    Volume[] result = Volume.several(differences.components(), x.shape, new Workers(1));
    for (int c = 0; c < result.length; c++) {
      for (int r = 0; r < x.rows.length; r++) {
        differences.apply(c, x, r, result[c].rows[r], 0);
      }
    }
    return result;
  }

  private static Differences nonlocal(Domain domain, Volume guide) {
    PatchSearch search = new PatchSearch(PatchDistance.DIFFERENCE, 3, 1, 9);
    return new NonlocalGradient(domain, guide, search, 2, WORKERS, () -> {});
  }

  @ParameterizedTest
  @CsvSource({"7, 9, 1", "1, 6, 1", "11, 1, 1", "2, 2, 2", "7, 5, 3"})
  void adjointsAndNormsHold(int nx, int ny, int nz) {
    for (Boundary boundary : Boundary.values()) {
      Domain domain = new Domain(new Shape(nx, ny, nz), null, boundary, VOXEL);
      Volume x = Volumes.random(domain.grid, 1).map(value -> value - 0.5);
      for (Differences operator :
          Arrays.asList(
              Derivatives.gradient(domain, WORKERS),
              Derivatives.hessian(domain, WORKERS),
              nonlocal(domain, x))) {
        Volume[] forward = apply(operator, x);
        Volume[] p = apply(operator, Volumes.random(domain.grid, 2));
        Volume back = new Volume(domain.grid);
        for (int r = 0; r < back.rows.length; r++) {
          operator.addAdjoint(p, 1, r, back.rows[r], 0);
        }
        double product = 0;
        double energy = 0;
        for (int c = 0; c < p.length; c++) {
          product += Volumes.dot(forward[c], p[c]);
          energy += Volumes.dot(forward[c], forward[c]);
        }
        assertEquals(product, Volumes.dot(x, back), 1e-4);
        assertTrue(energy <= operator.normSquared() * Volumes.dot(x, x));
      }
    }
  }

  @Test
  void theHessianOfAQuadraticHasItsFrobeniusNorm() {
    Domain domain = new Domain(new Shape(6, 6, 6), null, Boundary.MIRROR, VOXEL);
    // In space, with depth = 2.5 z: 3 x^2 + 2 x y + 5 y depth - depth^2.
    Volume quadratic =
        Volume.of(domain.grid, (x, y, z) -> 3 * x * x + 2 * x * y + 12.5 * y * z - 6.25 * z * z);
    double squares = 0;
    for (Volume component : apply(Derivatives.hessian(domain, WORKERS), quadratic)) {
      squares += Math.pow(component.get(2, 3, 2), 2);
    }
    assertEquals(36 + 2 * 4 + 2 * 25 + 4, squares, 1e-3);
  }

  @Test
  void nonlocalNeighboursAreThePixelsOfTheSameStripe() {
    Domain domain = new Domain(new Shape(24, 24, 1), null, Boundary.MIRROR, null);
    Volume stripes = Volume.of(domain.grid, (x, y, z) -> x % 3);
    Differences operator = nonlocal(domain, stripes);
    for (Volume component : apply(operator, stripes)) {
      assertEquals(0, Volumes.dot(component, component));
    }
    Volume[] ofNoise = apply(operator, Volumes.random(domain.grid, 1));
    assertEquals(1, ofNoise[1].map(value -> value != 0 ? 1 : 0).statistics().getMin());
  }
}
