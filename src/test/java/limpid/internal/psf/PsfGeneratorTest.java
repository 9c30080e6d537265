package limpid.internal.psf;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import limpid.LimpidException;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.testing.TestData;
import limpid.testing.Volumes;
import org.apache.commons.math3.special.BesselJ;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PsfGeneratorTest {
  private static final String WATER = "na=1.2 wavelength=500 immersion=water ";
  private static final double WAVE = 0.5;
  private static final double NA = 1.2;
  private static final double INDEX = 1.333;
  private static final Shape STACK = new Shape(256, 256, 64);

  private static Optics optics(String words) {
    return Optics.read(
        Volumes.options(words.contains("psf_model") ? words : words + " psf_model=gibson-lanni"));
  }

  private static Volume psf(String words, double pixel, double step, Shape size) {
    return PsfGenerator.ofSize(optics(words), new double[] {pixel, pixel, step}, size).volume();
  }

  private static double airy(double radius, double wave) {
    double v = 2 * Math.PI * NA * radius / wave;
    return v == 0 ? 1 : Math.pow(2 * BesselJ.value(1, v) / v, 2);
  }

  private static void assertProfile(Volume psf, DoubleUnaryOperator expected) {
    Shape shape = psf.shape;
    int middle = Math.max(shape.nx, shape.nz) / 2;
    double peak = psf.get(shape.nx / 2, shape.ny / 2, shape.nz / 2);
    for (int i = -middle; i <= middle; i++) {
      double value =
          shape.nz > 1 ? psf.get(0, 0, middle + i) : psf.get(middle + i, shape.ny / 2, 0);
      assertEquals(expected.applyAsDouble(Math.abs(i)), value / peak, 0.003, "at " + i);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"born-wolf", "gibson-lanni"})
  void theFocalPlaneIsAirysPattern(String model) {
    assertProfile(
        psf(WATER + "psf_model=" + model, 0.01, 1, new Shape(201, 1, 1)),
        i -> airy(0.01 * i, WAVE));
  }

  @Test
  void bornWolfsAxisIsASquaredSinc() {
    assertProfile(
        psf(WATER + "psf_model=born-wolf", 0.005, 0.05, new Shape(1, 1, 121)),
        i -> {
          double quarterU = Math.PI * NA * NA * 0.05 * i / (2 * INDEX * WAVE);
          return i == 0 ? 1 : Math.pow(Math.sin(quarterU) / quarterU, 2);
        });
  }

  /** On the axis the amplitude is the integral of s exp(i a s) over s = cos(theta). */
  @Test
  void gibsonLannisAxisHasItsClosedForm() {
    double c = Math.sqrt(1 - NA * NA / (INDEX * INDEX));
    assertProfile(
        psf(WATER, 0.005, 0.05, new Shape(1, 1, 121)),
        i -> {
          double a = 2 * Math.PI * INDEX * 0.05 * i / WAVE;
          double real =
              (Math.cos(a) - Math.cos(a * c)) / (a * a) + (Math.sin(a) - c * Math.sin(a * c)) / a;
          double imaginary =
              (Math.sin(a) - Math.sin(a * c)) / (a * a) - (Math.cos(a) - c * Math.cos(a * c)) / a;
          return i == 0 ? 1 : (real * real + imaginary * imaginary) / Math.pow((1 - c * c) / 2, 2);
        });
  }

  @Test
  void scanningMicroscopesMultiplyTwoPatterns() {
    Shape line = new Shape(101, 1, 1);
    String confocal = WATER + "microscope=confocal excitation=450 pinhole=";
    assertProfile(
        psf(confocal + 0.01, 0.008, 1, line), i -> airy(0.008 * i, 0.45) * airy(0.008 * i, WAVE));
    assertProfile(psf(confocal + 20, 0.008, 1, line), i -> airy(0.008 * i, 0.45));
    assertProfile(
        psf(WATER + "microscope=two-photon excitation=900", 0.01, 1, line),
        i -> Math.pow(airy(0.01 * i, 0.9), 2));
  }

  @Test
  void aPinholePassesWhatFallsOnItsDisc() {
    double radius = 0.61 * WAVE / NA;
    double[] passed = new double[21];
    for (int i = 0; i < passed.length; i++) {
      for (int ring = 0; ring < 30; ring++) {
        for (int turn = 0; turn < 30; turn++) {
          double s = radius * Math.sqrt((ring + 0.5) / 30);
          double angle = Math.PI * (turn + 0.5) / 30;
          passed[i] += airy(Math.hypot(0.01 * i + s * Math.cos(angle), s * Math.sin(angle)), WAVE);
        }
      }
    }
    assertProfile(
        psf(WATER + "microscope=confocal excitation=450", 0.01, 1, new Shape(41, 1, 1)),
        i -> airy(0.01 * i, 0.45) * passed[(int) i] / passed[0]);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gibson-lanni", "gaussian"})
  void aPixelHoldsTheLightOfItsWholeArea(String model) {
    Volume coarse = psf(WATER + "psf_model=" + model, 0.27, 1, new Shape(5, 5, 1));
    Volume fine = psf(WATER + "psf_model=" + model, 0.03, 1, new Shape(45, 45, 1));
    Volume binned =
        Volume.of(
            coarse.shape,
            (x, y, z) -> fine.crop(9 * x, 9 * y, 0, new Shape(9, 9, 1)).statistics().getSum());
    assertEquals(0, Volumes.largestDifference(coarse, binned), 0.002);
  }

  @Test
  void theGaussianHasTheWidthsOfTheDiffractionPattern() {
    double[] voxel = {0.03, 0.03, 0.08};
    double[] widths =
        PsfGenerator.forImage(optics(WATER + "psf_model=gaussian"), voxel, STACK).widths();
    assertEquals(0.5145 * WAVE / NA, widths[0] * voxel[0], 0.003);
    assertEquals(PsfGenerator.forImage(optics(WATER), voxel, STACK).widths()[2], widths[2], 0.05);
  }

  @Test
  void eachWidefieldPlaneHoldsTheSameLight() {
    Volume psf = psf("na=0.8 wavelength=500 immersion=air", 0.12, 0.4, new Shape(161, 161, 9));
    for (int z = 0; z < 9; z++) {
      assertEquals(1, 9 * psf.crop(0, 0, z, new Shape(161, 161, 1)).statistics().getSum(), 0.005);
    }
  }

  @Test
  void theConeFadesOutAndTheCoreIsExact() {
    double[] voxel = {0.1, 0.1, 0.3};
    Volume psf = PsfGenerator.forImage(optics(WATER), voxel, STACK).volume();
    Shape plane = new Shape(psf.shape.nx, psf.shape.ny, 1);
    double focal = psf.crop(0, 0, psf.shape.nz / 2, plane).statistics().getSum();
    assertEquals(0, psf.crop(0, 0, 0, plane).statistics().getSum() / focal, 0.01);
    Shape core = new Shape(41, 41, 11);
    Volume exact = PsfGenerator.ofSize(optics(WATER), voxel, core).volume();
    assertEquals(
        0, Volumes.relativeDifference(Volumes.normalised(PsfBox.resize(psf, core)), exact), 1e-3);
  }

  @Test
  void depthMattersOnlyWhereTheIndicesDiffer() {
    Shape size = new Shape(21, 21, 41);
    Volume matched = psf(WATER + "depth=30 sample_index=1.333", 0.06, 0.1, size);
    assertEquals(0, Volumes.relativeDifference(matched, psf(WATER, 0.06, 0.1, size)), 0.02);
    String oil = "na=1.2 wavelength=500 immersion=oil ";
    Volume deep = psf(oil + "depth=20", 0.06, 0.1, size);
    assertArrayEquals(new int[] {10, 10, 20}, Spot.peak(deep));
    assertTrue(
        Spot.brightest(deep).widths[2] > 1.3 * Spot.brightest(psf(oil, 0.06, 0.1, size)).widths[2]);
    // Into a lower index, the outer rays reach a source only when the objective is focused deeper.
    Volume axis = psf(oil + "depth=20", 0.06, 3.2, new Shape(1, 1, 3));
    assertTrue(axis.get(0, 0, 2) > 3 * axis.get(0, 0, 0));
  }

  @Test
  void coarseSamplingGivesAWarning() {
    Optics optics = optics(WATER);
    assertEquals(
        "[]",
        PsfGenerator.forImage(optics, new double[] {0.104, 0.104, 0.33}, STACK)
            .warnings()
            .toString());
    List<String> warnings =
        PsfGenerator.forImage(optics, new double[] {0.11, 0.11, 0.35}, STACK).warnings();
    assertTrue(
        warnings.get(0).contains("0.104 um") && warnings.get(1).contains("0.332 um"),
        warnings.toString());
  }

  @ParameterizedTest
  @CsvSource({
    "wavelength=500, 'na'",
    "na=1.4, wavelength",
    "na=1.4 wavelength=0.5, in nm",
    "na=1.4 wavelength=500 immersion=water, higher refractive index",
    "na=1.4 wavelength=500 immersion=honey, honey",
    "na=1.4 wavelength=500 pinhole=1, pinhole",
    "na=1.4 wavelength=500 excitation=480, excitation",
    "na=1.4 wavelength=500 psf_model=born-wolf depth=5, depth",
    "na=1.4 wavelength=500 sample_index=1.4, depth"
  })
  void badOpticsAreRefusedByName(String words, String named) {
    String message = assertThrows(LimpidException.class, () -> optics(words)).getMessage();
    assertTrue(message.contains(named), message);
  }

  @Test
  void aPixelSizeInNanometresIsRefused() {
    assertThrows(LimpidException.class, () -> psf(WATER, 65, 200, STACK));
  }

  /** A real bead has a size and a real lens has flaws, so theory is the narrower. */
  @Test
  void aMeasuredBeadIsALittleWiderThanTheory() {
    Volume bead =
        TestData.read(
            TestData.external("inputs/microscopy/pyotf_bead_wl520_z300_x130_na0.85_n1.0.tif"));
    double[] measured = new BeadAverage(bead, () -> {}).psf().widths();
    Optics optics = optics("na=0.85 wavelength=520 immersion=air");
    double[] theory = PsfGenerator.forImage(optics, new double[] {0.13, 0.13, 0.3}, STACK).widths();
    for (int axis = 0; axis < 3; axis++) {
      assertEquals(1.2, measured[axis] / theory[axis], 0.15);
    }
  }
}
