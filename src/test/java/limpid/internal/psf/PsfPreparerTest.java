package limpid.internal.psf;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import limpid.LimpidException;
import limpid.Planes;
import limpid.PsfPrepare;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.io.ImageFiles;
import limpid.internal.simulation.Noise;
import limpid.internal.simulation.Phantom;
import limpid.internal.stack.Hyperstack;
import limpid.testing.TestData;
import limpid.testing.Volumes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PsfPreparerTest {
  private static final Shape STACK = new Shape(200, 200, 40);

  private static Psf auto(Volume psf) {
    return PsfPreparer.prepare(psf, null, STACK, null, null);
  }

  private static Volume spot(Shape shape, double sigma, double... centre) {
    return Volume.of(
        shape,
        (x, y, z) -> {
          double distance = Math.hypot(Math.hypot(x - centre[0], y - centre[1]), z - centre[2]);
          return 1000 * Math.exp(-Math.pow(distance / sigma, 2) / 2);
        });
  }

  private static Volume computed(String words, double pixel, Shape size) {
    Optics optics = Optics.read(Volumes.options("na=1.3 wavelength=520 immersion=oil " + words));
    return PsfGenerator.ofSize(optics, new double[] {pixel, pixel, 0.2}, size).volume();
  }

  private static void assertLeftAlone(Volume psf, String where) {
    Psf prepared = auto(psf);
    assertEquals("[][]", prepared.notes() + "" + prepared.warnings(), where);
    Volume scaled = PsfPreparer.prepare(psf, null, STACK, null, PsfPrepare.NONE).volume();
    assertArrayEquals(scaled.rows, prepared.volume().rows, where);
  }

  private static void assertCentred(Volume psf, double tolerance, String where) {
    Shape shape = psf.shape;
    assertEquals(1, psf.statistics().getSum(), 1e-5, where);
    assertTrue(psf.statistics().getMin() >= 0, where);
    assertEquals(
        shape.nx / 2, Volumes.dot(psf, Volume.of(shape, (x, y, z) -> x)), tolerance, where);
    assertEquals(
        shape.ny / 2, Volumes.dot(psf, Volume.of(shape, (x, y, z) -> y)), tolerance, where);
    assertEquals(
        shape.nz / 2, Volumes.dot(psf, Volume.of(shape, (x, y, z) -> z)), tolerance, where);
  }

  /** Returns the share of the light that lies elsewhere than in the truth. */
  private static double misplaced(Volume psf, Volume truth) {
    Shape both = Shape.of(axis -> Math.max(psf.shape.size(axis), truth.shape.size(axis)));
    Volume expected = PsfBox.resize(Volumes.normalised(truth), both);
    Volume found = PsfBox.resize(psf, both);
    return Volume.of(both, (x, y, z) -> Math.abs(found.get(x, y, z) - expected.get(x, y, z)) / 2)
        .statistics()
        .getSum();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"psf_model=born-wolf", "depth=15", "microscope=confocal", "microscope=two-photon"})
  void computedPsfsAreLeftAloneInAnyFrame(String words) {
    for (double pixel : new double[] {0.03, 0.065, 0.11, 0.3}) {
      Volume whole = computed(words, pixel, new Shape(65, 65, 15));
      for (int side : new int[] {5, 9, 11, 13, 15, 19, 24, 33, 64}) {
        for (int slices : new int[] {1, 15}) {
          Volume psf = PsfBox.resize(whole, new Shape(side, side, slices));
          assertLeftAlone(psf, pixel + " um, " + psf.shape);
        }
      }
    }
  }

  @Test
  void filterKernelsAreLeftAlone() {
    assertLeftAlone(Volumes.gaussian(7, 5), "wide Gaussian");
    assertLeftAlone(Volumes.gaussian(15, 9), "wider Gaussian");
    assertLeftAlone(Volumes.gaussian(21, 1.3), "Gaussian");
    assertLeftAlone(new Volume(new Shape(9, 9, 1)).fill(1), "box");
    assertLeftAlone(new Volume(new Shape(11, 1, 1)).fill(1), "motion");
    assertLeftAlone(new Volume(new Shape(1, 1, 1)).fill(3), "point");
    assertLeftAlone(
        Volume.of(
            new Shape(31, 31, 1), (x, y, z) -> 1 / (4 + Math.pow(Math.hypot(x - 15, y - 15), 2))),
        "Lorentzian");
    assertLeftAlone(TestData.read(TestData.reference("poisson-constrained-skew.psf.tif")), "skew");
  }

  @ParameterizedTest
  @ValueSource(strings = {"actin-dim", "bars-bright"})
  void theQualityCasesAreLeftAlone(String name) {
    assertLeftAlone(TestData.read(TestData.external("quality/" + name + ".psf.tif")), name);
  }

  @Test
  void offCentreAndEvenPsfsAreCentred() {
    Random random = new Random(1);
    for (int trial = 0; trial < 60; trial++) {
      Shape shape =
          new Shape(26 + random.nextInt(4), 26 + random.nextInt(4), trial % 3 == 0 ? 26 : 1);
      double[] centre = new double[3];
      boolean isHalf = trial % 4 == 0;
      Arrays.setAll(
          centre,
          axis ->
              (shape.size(axis) - 1) / 2.0
                  + (isHalf || shape.size(axis) == 1 ? 0 : 6 * random.nextDouble() - 3));
      double sigma = 0.7 + 1.6 * random.nextDouble();
      Volume psf = spot(shape, sigma, centre);
      String where = "trial " + trial + ", sigma " + sigma + ", " + Arrays.toString(centre);
      assertCentred(auto(psf).volume(), 0.05, where);
      assertCentred(
          auto(Noise.camera(psf.map(v -> 20 * v), 1, 100, 2, trial)).volume(), 0.08, where);
    }
  }

  @Test
  void anEvenAiryPatternIsCentredAndKeepsItsRings() {
    Volume fine = computed("", 0.02, new Shape(129, 129, 1));
    Volume even = Volume.of(new Shape(32, 32, 1), (x, y, z) -> fine.get(4 * x + 2, 4 * y + 2, 0));
    Psf prepared = auto(even);
    assertCentred(prepared.volume(), 0.01, "even");
    Volume odd = Volume.of(new Shape(33, 33, 1), (x, y, z) -> fine.get(4 * x, 4 * y, 0));
    assertEquals(0, misplaced(prepared.volume(), odd), 0.05);
    assertEquals(1, prepared.notes().size());
  }

  @ParameterizedTest
  @CsvSource({"100, 0", "100, 3", "0, 3", "-20, 3"})
  void aPedestalAndItsNoiseAreRemoved(double pedestal, double noise) {
    Volume truth = spot(new Shape(41, 41, 21), 2, 20, 20, 10);
    Psf prepared = auto(Noise.gaussian(truth.map(value -> value + pedestal), noise, 1));
    assertEquals(0, misplaced(prepared.volume(), truth), 0.03);
    assertTrue(prepared.notes().get(0).startsWith("Removed a background"));
    assertTrue(prepared.volume().shape.nx < 41);
  }

  @Test
  void aWidefieldPsfKeepsItsConeWhenItLosesItsPedestal() {
    Volume truth = computed("psf_model=gibson-lanni", 0.08, new Shape(63, 63, 15));
    double scale = 30_000 / truth.statistics().getMax();
    assertEquals(0, misplaced(auto(truth.map(v -> scale * v + 300)).volume(), truth), 0.005);
    Volume recorded = Noise.camera(truth.map(v -> scale * v), 1, 300, 2, 1).map(Math::rint);
    assertEquals(0, misplaced(auto(recorded).volume(), truth), 0.1);
  }

  @Test
  void aPedestalIsFoundInsideZerosAndClippedNoise() {
    Volume truth = spot(new Shape(31, 31, 1), 2, 15, 15, 0);
    Volume padded =
        PsfBox.resize(Noise.gaussian(truth.map(v -> v + 50), 2, 1), new Shape(101, 101, 1));
    assertEquals(0, misplaced(auto(padded).volume(), truth), 0.03);
    Volume wide = PsfBox.resize(truth, new Shape(101, 101, 1));
    Volume clipped = Noise.gaussian(wide, 4, 1).map(value -> Math.max(0, Math.rint(value)));
    assertEquals(0, misplaced(auto(clipped).volume(), truth), 0.03);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 0.8, 1.3, 2, 3})
  void anotherVoxelSizeIsResampled(double ratio) {
    Optics optics =
        Optics.read(Volumes.options("na=1 wavelength=520 immersion=oil psf_model=gaussian"));
    double[] own = {0.05, 0.05, 0.2};
    double[] wanted = {0.05 * ratio, 0.05 * ratio, 0.2 * Math.min(1, ratio)};
    Volume given = PsfGenerator.forImage(optics, own, STACK).volume();
    Psf prepared = PsfPreparer.prepare(given, own, STACK, wanted, PsfPrepare.AUTO);
    assertEquals(
        0,
        misplaced(prepared.volume(), PsfGenerator.forImage(optics, wanted, STACK).volume()),
        0.015);
    assertTrue(prepared.notes().get(0).startsWith("Resampled"));
    assertEquals(
        1, PsfPreparer.prepare(given, own, STACK, wanted, PsfPrepare.NONE).warnings().size());
  }

  @Test
  void onePlaneGetsTheFocalPlane() {
    Volume psf = spot(new Shape(15, 15, 21), 1.5, 7, 7, 14);
    Psf prepared = PsfPreparer.prepare(psf, null, new Shape(99, 99, 1), null, null);
    assertEquals(0, misplaced(prepared.volume(), psf.crop(0, 0, 14, new Shape(15, 15, 1))), 1e-5);
    assertTrue(prepared.warnings().get(0).contains("focal plane"));
  }

  @Test
  void noneOnlyScales() {
    Volume psf = Volumes.random(new Shape(4, 3, 2), 1).map(Math::abs);
    Volume prepared = PsfPreparer.prepare(psf, null, STACK, null, PsfPrepare.NONE).volume();
    assertEquals(0, Volumes.largestDifference(prepared, Volumes.normalised(psf)), 1e-7);
    psf.set(0, 0, 0, -0.1f);
    assertThrows(
        LimpidException.class, () -> PsfPreparer.prepare(psf, null, STACK, null, PsfPrepare.NONE));
  }

  @Test
  void whatIsNoPsfIsRefused() {
    Shape shape = new Shape(200, 200, 1);
    Volume specimen = Phantom.CELLS.draw(shape, 1);
    Volume holed = Volumes.gaussian(15, 2);
    holed.set(7, 7, 0, Float.NaN);
    for (Volume psf :
        Arrays.asList(new Volume(shape), new Volume(shape).fill(Float.NaN), specimen, holed)) {
      assertThrows(LimpidException.class, () -> auto(psf));
    }
    assertThrows(
        LimpidException.class, () -> PsfPreparer.refuseImageItself(specimen, specimen.copy()));
  }

  @Test
  void anyInputGivesAValidPsfOrAClearError() {
    Random random = new Random(1);
    double[] odd = {0, 0, 1, -1, 1e-30, 1e30, Double.NaN, Double.POSITIVE_INFINITY};
    int accepted = 0;
    for (int trial = 0; trial < 600; trial++) {
      Shape shape = Shape.of(axis -> 1 + random.nextInt(axis == 2 ? 3 : 14));
      double share = Math.pow(random.nextDouble(), 3);
      double usual = odd[random.nextInt(4)];
      Volume psf =
          Volume.of(
              shape,
              (x, y, z) ->
                  random.nextDouble() < share
                      ? odd[random.nextInt(odd.length)] * random.nextDouble()
                      : usual);
      double[] voxel = {trial % 3 == 0 ? 0.3 + 3 * random.nextDouble() : 1, 1, 1};
      try {
        Volume prepared =
            PsfPreparer.prepare(psf, voxel, STACK, new double[] {1, 1, 1}, null).volume();
        assertEquals(1, prepared.statistics().getSum(), 1e-4, "trial " + trial);
        assertEquals(
            prepared.shape.voxels(),
            prepared.map(Math::sqrt).statistics().getCount(),
            "trial " + trial);
        accepted++;
      } catch (LimpidException e) {
        assertTrue(e.getMessage().contains("PSF"), e.getMessage());
      }
    }
    assertTrue(accepted > 100, accepted + " accepted");
  }

  @ParameterizedTest
  @CsvSource({
    "confocal_grid_psf, 7.7",
    "redlionfish_psf_8bit, 8.8",
    "pyotf_bead_wl520_z300_x130_na0.85_n1.0, 3.1"
  })
  void measuredPsfsLoseTheirBackgroundAndKeepTheirWidth(String name, double width) {
    Path file = TestData.external("inputs/microscopy/" + name + ".tif");
    Psf prepared = auto(Hyperstack.of(ImageFiles.open(file)).volumes().as(Planes.Z).read(0, 0));
    Volume psf = prepared.volume();
    assertTrue(prepared.notes().get(0).startsWith("Removed a background"));
    assertEquals(width, prepared.widths()[0], 0.3);
    assertEquals(0, psf.get(psf.shape.nx - 1, 0, psf.shape.nz / 2));
    double[] middle = {psf.shape.nx / 2, psf.shape.ny / 2, psf.shape.nz / 2};
    assertArrayEquals(middle, Spot.brightest(psf).centre, 0.2);
  }
}
