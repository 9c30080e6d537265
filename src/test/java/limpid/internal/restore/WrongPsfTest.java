package limpid.internal.restore;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import limpid.Boundary;
import limpid.Limpid;
import limpid.LimpidException;
import limpid.Result;
import limpid.Verdict;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.psf.Correction;
import limpid.internal.psf.Optics;
import limpid.internal.psf.PsfBox;
import limpid.internal.psf.PsfGenerator;
import limpid.internal.psf.Stretching;
import limpid.internal.simulation.Blurring;
import limpid.internal.simulation.Metrics;
import limpid.internal.simulation.Noise;
import limpid.testing.Drawing;
import limpid.testing.Ops;
import limpid.testing.Volumes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Restore tests its PSF, and copes with one that is off. */
class WrongPsfTest {
  private static final String LENS =
      "na=1.2 wavelength=520 immersion=water pixel_size=0.1 z_step=0.25";
  private static final Volume TRUTH =
      Drawing.CELLS.draw(new Shape(144, 128, 1), 5).map(value -> 2 + 400 * value);
  private static final Volume DATA = Noise.poisson(Volumes.convolve(TRUTH, gaussian(1), false), 1);

  private static Volume gaussian(double scale) {
    return Volumes.gaussian(2 * (int) (6 * scale) + 1, 1.5 * scale);
  }

  private static Correction correction(Result result) {
    return Correction.parse((String) result.volumes().get(0).get("psf_correction"));
  }

  @Test
  void theExactPsfIsKept() {
    Result result = Ops.restore(DATA, gaussian(1), "");
    assertEquals(Correction.NONE, correction(result));
    assertEquals(Verdict.GOOD, result.verdict(), result.verdictReason());
  }

  @Test
  void brightSharpPointsDoNotNarrowAnExactPsf() {
    Optics optics =
        Optics.read(Volumes.options("na=1.0 wavelength=520 immersion=water microscope=confocal"));
    Volume psf =
        PsfGenerator.ofSize(optics, new double[] {0.06, 0.06, 0.15}, new Shape(21, 21, 15))
            .volume();
    Volume truth = Drawing.PUNCTA.draw(new Shape(56, 56, 20), 3).map(value -> 30_000 * value);
    Volume data = Noise.poisson(Blurring.apply(truth, psf, Boundary.MIRROR, new Workers(2)), 1);
    assertEquals(Correction.NONE, correction(Ops.restore(data, psf, "lambda=10")));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 1.25, 1.5, 3})
  void theResultIsNeverWorseThanTheInput(double scale) {
    assertTrue(Ops.psnr(Ops.restore(DATA, gaussian(scale), ""), TRUTH) > Metrics.psnr(DATA, TRUTH));
  }

  @Test
  void aWidePsfIsRefinedAndTheRunCanBeRepeated() {
    Result result = Ops.restore(DATA, gaussian(2), "psf_used=true");
    assertEquals(0.5, correction(result).get(Correction.Term.SCALE_XY), 0.06);
    assertEquals(Verdict.CHECK, result.verdict());
    assertTrue(result.verdictReason().contains("PSF"), result.verdictReason());
    Volume first = Ops.volume(result.image());
    assertArrayEquals(
        first.rows,
        Ops.volume(Limpid.restore(Ops.view(DATA), Ops.view(gaussian(2)), result.chosen()).image())
            .rows);
    Result again = Ops.restore(DATA, Ops.volume(result.psfUsed().get()), "");
    assertEquals(0, Volumes.relativeDifference(Ops.volume(again.image()), first), 0.01);
  }

  /** A few of the texture's spots are as wide as that PSF, and must not vouch for it. */
  @Test
  void aWidePsfIsFoundAmongSpotsOfItsOwnWidth() {
    Optics optics = Optics.read(Volumes.options("na=1.4 wavelength=520 immersion=oil"));
    Volume psf =
        PsfGenerator.ofSize(optics, new double[] {0.065, 0.065, 0.2}, new Shape(65, 65, 1))
            .volume();
    Volume truth = Drawing.CELLS.draw(new Shape(256, 256, 1), 1).map(value -> 5 + 295 * value);
    Volume data = Noise.poisson(Blurring.apply(truth, psf, Boundary.PERIODIC, new Workers(2)), 1);
    Volume wide = Stretching.apply(psf, Correction.parse("scale-xy:1.5"), truth.shape);
    assertEquals(
        1 / 1.5, correction(Ops.restore(data, wide, "")).get(Correction.Term.SCALE_XY), 0.06);
  }

  @Test
  void withoutTheFitItIsUnreliable() {
    Result result = Ops.restore(DATA, gaussian(2), "psf_fit=none");
    assertEquals(Correction.NONE, correction(result));
    assertEquals(Verdict.UNRELIABLE, result.verdict());
    assertTrue(result.verdictReason().contains("too wide"), result.verdictReason());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "psf_fit=auto psf_prepare=none",
        "psf_fit=none psf_correction=none",
        "psf_correction=spherical:1",
        "blend=none"
      })
  void optionsThatWouldBeIgnoredAreRefused(String words) {
    assertThrows(LimpidException.class, () -> Ops.restore(DATA, gaussian(1), words));
  }

  private static Volume photographed(Volume world, String correction, Shape frame) {
    return Noise.poisson(blurred(world, correction, frame), 1);
  }

  private static Volume blurred(Volume world, String correction, Shape frame) {
    Optics optics = Optics.read(Volumes.options("na=1.2 wavelength=520 immersion=water"));
    Volume psf =
        PsfGenerator.whole(
                optics.corrected(Correction.parse(correction)),
                new double[] {0.1, 0.1, 0.25},
                frame)
            .volume();
    return PsfBox.resize(Blurring.apply(world, psf, Boundary.PERIODIC, new Workers(2)), frame);
  }

  private static Result fromOptics(Volume data) {
    return Ops.restore(data, null, LENS);
  }

  @Test
  void sphericalAberrationIsFoundWithItsSign() {
    Volume world =
        Drawing.PUNCTA.draw(new Shape(96, 96, 40), 3).map(value -> 20_000 * (value - 0.009));
    Result result = fromOptics(photographed(world, "spherical:0.5", new Shape(48, 48, 20)));
    assertEquals(0.5, correction(result).get(Correction.Term.SPHERICAL), 0.12);
    assertTrue(result.verdictReason().contains("correction collar"), result.verdictReason());
  }

  /** Returns the correction found in a crowded field, whose brightest voxel has so many photons. */
  private static Correction foundIn(Drawing drawing, int seed, double photons, String correction) {
    Shape frame = new Shape(80, 80, 24);
    Volume seen = blurred(drawing.draw(new Shape(160, 160, 48), seed), correction, frame);
    double scale = photons / seen.statistics().getMax();
    Volume data = Noise.poisson(seen.map(value -> scale * value), 1);
    return correction(Ops.restore(data, null, LENS + " lambda=5 iterations=1"));
  }

  @Test
  void aberrationIsFoundAmongCrowdedPuncta() {
    Correction found = foundIn(Drawing.PUNCTA, 21, 2000, "aperture:0.93,spherical:-0.6");
    assertEquals(-0.6, found.get(Correction.Term.SPHERICAL), 0.15);
  }

  @Test
  void theSmallGainOfSmoothBodiesChangesNoOptics() {
    assertEquals(Correction.NONE, foundIn(Drawing.NUCLEI, 24, 1000, "none"));
  }

  @Test
  void aThinShellUnderAPsfThatIsOffComesOutHollow() {
    Volume world =
        Volume.of(
            new Shape(96, 96, 40),
            (x, y, z) ->
                1
                    + 20_000
                        * Math.exp(
                            -2
                                * Math.pow(
                                    Math.hypot(Math.hypot(x - 48, y - 48), 2.5 * (z - 20)) - 12,
                                    2)));
    Volume result =
        Ops.volume(
            fromOptics(photographed(world, "aperture:0.93,spherical:-0.3", new Shape(48, 48, 20)))
                .image());
    double inside = result.crop(19, 19, 9, new Shape(11, 11, 3)).statistics().getAverage();
    double shell = result.crop(34, 24, 10, new Shape(5, 1, 1)).statistics().getMax();
    assertTrue((shell - inside) / (shell + inside) > 0.95, inside + " inside " + shell);
  }
}
