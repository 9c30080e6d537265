package limpid.internal.psf;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import limpid.LimpidException;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.simulation.Noise;
import limpid.testing.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BeadAverageTest {
  private static final double[] SIGMAS = {1.3, 1.6, 2};
  private static final double WIDTH_PER_SIGMA = 2 * Math.sqrt(2 * Math.log(2));

  /** Each bead is x, y, z and its peak in photons. */
  private static Volume beads(int slices, double[]... beads) {
    Volume photons =
        Volume.of(
            new Shape(120, 100, slices),
            (x, y, z) -> {
              double sum = 5;
              for (double[] bead : beads) {
                double dx = (x - bead[0]) / SIGMAS[0];
                double dy = (y - bead[1]) / SIGMAS[1];
                double dz = slices == 1 ? 0 : (z - bead[2]) / SIGMAS[2];
                double squared = dx * dx + dy * dy + dz * dz;
                sum += squared > 50 ? 0 : bead[3] * Math.exp(-squared / 2);
              }
              return sum;
            });
    return Noise.camera(photons, 1, 100, 2, 1).map(value -> Math.min(4095, Math.rint(value)));
  }

  private static BeadAverage average(Volume image) {
    return new BeadAverage(image, () -> {});
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 25})
  void goodBeadsAreAlignedAndBadOnesLeftOut(int slices) {
    Volume image =
        beads(
            slices,
            new double[] {20.5, 20.3, 12.4, 900},
            new double[] {50.2, 15.5, 10.5, 1000},
            new double[] {90.8, 22.1, 13.7, 800},
            new double[] {25.4, 55.9, 11.2, 1100},
            new double[] {100.5, 80.5, 12.5, 950},
            // A pair, a clump, a saturated bead, and one on the border.
            new double[] {60, 50, 12, 900},
            new double[] {66, 52, 12, 900},
            new double[] {30, 85, 12, 1000},
            new double[] {32, 85, 12, 1000},
            new double[] {65, 82, 12, 20_000},
            new double[] {118, 50, 12, 900});
    image.set(80, 60, slices / 2, 3000);
    BeadAverage average = average(image);
    assertEquals(10, average.found());
    assertEquals(5, average.used());
    Volume psf = average.psf().volume();
    // Interpolation widens a spot of 3 pixels by 2%, and the noise scatters widths by 1%.
    for (int axis = 0; axis < (slices > 1 ? 3 : 2); axis++) {
      assertEquals(1, average.psf().widths()[axis] / (WIDTH_PER_SIGMA * SIGMAS[axis]), 0.04);
      assertEquals(psf.shape.size(axis) / 2, Spot.brightest(psf).centre[axis], 0.03);
    }
    double peak =
        1
            / (2 * Math.PI * SIGMAS[0] * SIGMAS[1])
            / (slices > 1 ? Math.sqrt(2 * Math.PI) * SIGMAS[2] : 1);
    assertEquals(1, psf.statistics().getMax() / peak, 0.04);
    assertEquals(
        "[Left out these spots: 1 saturated, 1 cut by the border, 2 too close to another, 1 too large for one bead.]",
        average.psf().notes().toString());
  }

  @Test
  void noBeadIsAnError() {
    assertThrows(LimpidException.class, () -> average(beads(5)));
    assertThrows(
        LimpidException.class, () -> average(new Volume(new Shape(9, 9, 1)).fill(Float.NaN)));
    assertThrows(LimpidException.class, () -> average(beads(25, new double[] {50, 50, 0, 900})));
  }

  @Test
  void aConfocalStackGivesItsFourBeadsAndNeedsNoMorePreparing() {
    Volume image = TestData.read(TestData.external("inputs/microscopy/confocal_beads.tif"));
    BeadAverage average = average(image);
    assertEquals(4, average.used());
    // The brightest bead's own profiles cross half their height this far apart.
    assertArrayEquals(new double[] {7.7, 11.2, 5.2}, average.psf().widths(), 0.4);
    Psf again = PsfPreparer.prepare(average.psf().volume(), null, image.shape, null, null);
    assertEquals("[]", again.notes().toString());
  }
}
