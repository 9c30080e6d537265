package limpid.internal.psf;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import limpid.LimpidException;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.testing.Volumes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The vectorial model, aberrations and the kinds of microscope, against closed forms and published
 * widths.
 */
class MicroscopesTest {
  private static Psf psf(String words, String correction, double pixel, double step, Shape size) {
    Optics optics =
        Optics.read(Volumes.options("wavelength=500 " + words))
            .corrected(Correction.parse(correction));
    return PsfGenerator.ofSize(optics, new double[] {pixel, pixel, step}, size);
  }

  private static double width(String words) {
    return 0.005 * psf(words, "none", 0.005, 1, new Shape(301, 3, 1)).widths()[0];
  }

  @Test
  void polarisationWidensTheAirySpotOnlyAtAHighAperture() {
    assertEquals(1, width("na=0.3") / (0.5145 * 0.5 / 0.3), 0.01);
    assertEquals(1.10, width("na=1.4 immersion=oil") / (0.5145 * 0.5 / 1.4), 0.02);
  }

  /** Marechal: the peak falls by exp(-sigma^2) under a phase of sigma radians rms. */
  @ParameterizedTest
  @ValueSource(strings = {"spherical", "coma-x", "coma-y", "astigmatism", "astigmatism-45"})
  void anAberrationHasItsStrehlRatio(String term) {
    Shape size = new Shape(61, 61, 1);
    double perfect = psf("na=0.3", "none", 0.25, 1, size).volume().get(30, 30, 0);
    double aberrated = psf("na=0.3", term + ":0.4", 0.25, 1, size).volume().get(30, 30, 0);
    assertEquals(Math.exp(-0.16), aberrated / perfect, 0.02);
  }

  /** Harke et al. (2008). */
  @ParameterizedTest
  @ValueSource(doubles = {3, 15})
  void stedNarrowsByTheSquareRootLaw(double depletion) {
    double confocal = width("na=1.4 immersion=oil microscope=confocal");
    assertEquals(
        1,
        width("na=1.4 immersion=oil microscope=sted depletion=" + depletion)
            * Math.sqrt(1 + depletion)
            / confocal,
        0.05);
  }

  @Test
  void aThinSheetSetsTheLengthOfALongPsf() {
    Psf sheet =
        psf(
            "na=0.15 microscope=light-sheet sheet_thickness=3",
            "none",
            0.5,
            0.25,
            new Shape(3, 3, 41));
    assertEquals(3, 0.25 * sheet.widths()[2], 0.03);
  }

  /**
   * Far from the focus the laser is even, and passes as the pinholes' share of the disk: pi / (2
   * sqrt(3) s^2).
   */
  @Test
  void aDiskPassesItsOpenShareOfTheFarHaze() {
    Shape size = new Shape(21, 21, 3);
    String lens = "na=1.2 immersion=water";
    Volume wide = psf(lens, "none", 0.05, 8, size).volume();
    Volume disk =
        psf(
                lens + " microscope=spinning-disk excitation=500 pinhole=2 pinhole_spacing=3",
                "none",
                0.05,
                8,
                size)
            .volume();
    double far = disk.plane(0).statistics().getSum() / wide.plane(0).statistics().getSum();
    // In focus, the pinhole passes 90% of the laser, and its neighbours a trace.
    double focused = disk.get(10, 10, 1) / wide.get(10, 10, 1) / 0.9;
    assertEquals(Math.PI / (2 * Math.sqrt(3) * 9), far / focused, 0.02);
  }

  @Test
  void aDeepConfocalPsfIsBrightestInTheMiddle() {
    Volume axis =
        psf(
                "na=1.4 immersion=oil microscope=confocal excitation=400 depth=20",
                "none",
                0.02,
                0.03,
                new Shape(1, 1, 81))
            .volume();
    assertEquals(axis.statistics().getMax(), axis.get(0, 0, 40));
  }

  @ParameterizedTest
  @CsvSource({
    "microscope=confocal excitation=640, redder",
    "microscope=two-photon excitation=1300, two-photon laser"
  })
  void impossibleLightDrawsAWarning(String words, String expected) {
    String warnings =
        psf("na=0.8 " + words, "none", 0.05, 1, new Shape(5, 5, 1)).warnings().toString();
    assertTrue(warnings.contains(expected), warnings);
  }

  @Test
  void aCorrectionSurvivesItsText() {
    Random random = new Random(1);
    Correction correction = Correction.NONE;
    for (int i = 0; i < 50; i++) {
      correction =
          correction.moved(
              Correction.Term.values()[random.nextInt(Correction.Term.values().length)],
              random.nextGaussian());
      assertEquals(correction, Correction.parse(correction.toString()));
    }
    assertThrows(LimpidException.class, () -> Correction.parse("spherical:9"));
  }
}
