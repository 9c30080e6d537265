package limpid.internal.noise;

import static limpid.internal.noise.Scenes.FRAME;
import static limpid.internal.noise.Scenes.ONE;
import static limpid.internal.noise.Scenes.blur;
import static limpid.internal.noise.Scenes.camera;
import static limpid.internal.noise.Scenes.cells;
import static limpid.internal.noise.Scenes.estimate;
import static limpid.internal.noise.Scenes.filter;
import static limpid.internal.noise.Scenes.spots;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import limpid.LimpidException;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Statistics;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.simulation.Noise;
import limpid.internal.simulation.Phantom;
import limpid.testing.Volumes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NoiseEstimatorTest {
  private static void assertLine(double gain, double zero, Volume image, double tolerance) {
    NoiseEstimate noise = estimate(image);
    double mean = image.statistics().getAverage();
    assertEquals(gain, noise.gain(), tolerance * gain);
    assertEquals(1, noise.variance(mean) / (gain * (mean - zero)), tolerance);
  }

  private static void assertWarns(String words, Volume image) {
    List<String> warnings = estimate(image).warnings();
    assertTrue(warnings.toString().contains(words), warnings.toString());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 3, 30, 300, 30_000})
  void countsHaveGainOne(double peak) {
    Volume counts = Noise.poisson(cells(peak), 1);
    assertLine(1, 0, counts, 0.04);
    NoiseEstimate noise = estimate(counts);
    assertEquals(0, noise.zeroLevel(), peak <= 30 ? 0 : 0.002 * peak);
    assertEquals(0, noise.correlation(0, 1));
    assertTrue(noise.isPhotonNoise());
    assertEquals("[]", noise.warnings().toString());
  }

  @Test
  void aDarkBackgroundSeparatesOffsetAndReadNoise() {
    Volume photons = Volume.of(new Shape(400, 300, 1), (x, y, z) -> 4 + Math.max(0, x - 300));
    NoiseEstimate noise = estimate(Noise.camera(photons, 3, 200, 6, 1));
    assertEquals(3, noise.gain(), 0.1);
    assertEquals(200, noise.offset(), 3);
    assertEquals(6, noise.readNoise(), 0.8);
    double zero = noise.offset() - Math.pow(noise.readNoise(), 2) / noise.gain();
    assertEquals(noise.zeroLevel(), zero, 1e-9);
  }

  @ParameterizedTest
  @CsvSource({"RAMP, 200", "CIRCLES, 40", "CIRCLES, 2000", "CELLS, 100"})
  void sharpEdgesDoNotMislead(Phantom phantom, double peak) {
    assertLine(1, 0, Noise.poisson(phantom.draw(FRAME, 1).map(v -> peak * v), 1), 0.08);
  }

  @ParameterizedTest
  @ValueSource(doubles = {30, 1000})
  void textureIsNotTakenForNoise(double level) {
    Volume random = blur(Noise.gaussian(new Volume(FRAME), 2, 5), 1.5).map(Math::exp);
    for (Volume texture : new Volume[] {random, Phantom.TEXTURE.draw(FRAME, 1)}) {
      Volume counts = Noise.poisson(texture.map(value -> level * value), 1);
      double mean = counts.statistics().getAverage();
      assertEquals(1, estimate(counts).variance(mean) / mean, 0.1);
      assertEquals(0, estimate(counts).correlation(0, 1));
    }
  }

  @ParameterizedTest
  @CsvSource({"256, 30", "1024, 30"})
  void aFewBeadsShowTheGain(int side, int beads) {
    Volume photons = spots(new Shape(side, side, 1), beads, 1.5, 20);
    // So few bright pixels scatter one estimate by a fifth.
    DoubleSummaryStatistics gains = new DoubleSummaryStatistics();
    for (int seed = 0; seed < 4; seed++) {
      gains.accept(estimate(Noise.poisson(photons, seed)).gain());
    }
    assertEquals(1, gains.getAverage(), 0.25);
  }

  @Test
  void clippingAtZeroIsLeftOutAndNamed() {
    Volume clipped = Noise.camera(cells(200), 2, -20, 4, 1).map(v -> Math.max(0, Math.rint(v)));
    assertLine(2, -28, clipped, 0.06);
    assertWarns("cut off", clipped);
  }

  @Test
  void rescalingToEightBitsDoesNotMislead() {
    assertLine(
        7.3, 0, Noise.camera(cells(30), 7.3, 0, 0, 1).map(v -> Math.min(255, Math.rint(v))), 0.05);
    assertLine(0.12, 1.3, Noise.camera(cells(2000), 0.12, 2, 0, 1).map(Math::rint), 0.07);
  }

  @Test
  void paddingIsLeftOutAndNamed() {
    Volume image = camera(cells(300));
    Volume padded = Volume.of(FRAME, (x, y, z) -> x + y < 150 ? 0 : image.get(x, y, z));
    assertEquals(2, estimate(padded).gain(), 0.1);
    assertWarns("padding", padded);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.001, 0.1, 0.5})
  void unobservedVoxelsAreSkipped(double share) {
    Random random = new Random(1);
    assertLine(
        2,
        95.5,
        camera(cells(300)).map(v -> random.nextDouble() < share ? Double.NaN : v),
        share < 0.5 ? 0.05 : 0.15);
  }

  @ParameterizedTest
  @ValueSource(floats = {0.01f, 1, 100})
  void aFlatFieldHasItsVariance(float mean) {
    Volume flat = Noise.poisson(new Volume(FRAME).fill(mean), 1);
    double measured = flat.statistics().getAverage();
    assertEquals(1, estimate(flat).variance(measured) / measured, 0.03);
    assertEquals(0, estimate(flat).correlation(1, 1));
    assertEquals(1, estimate(flat).gain(), 0.25);
  }

  @ParameterizedTest
  @ValueSource(doubles = {300, 5000})
  void aLoneSpotIsNotGivenTheBackgroundsVariance(double peak) {
    Volume photons =
        Volume.of(
            new Shape(96, 96, 1),
            (x, y, z) -> 20 + peak * Math.exp(-Math.pow(Math.hypot(x - 40.3, y - 50.6), 2) / 4.5));
    for (int seed = 0; seed < 8; seed++) {
      assertEquals(
          0, Math.log(estimate(Noise.poisson(photons, seed)).gain()), Math.log(5), "seed " + seed);
    }
  }

  @Test
  void anyShapeGivesAUsableLine() {
    Random random = new Random(3);
    int[] sizes = {1, 1, 2, 3, 5, 8, 9, 40};
    for (int trial = 0; trial < 300; trial++) {
      Shape shape = Shape.of(axis -> sizes[random.nextInt(sizes.length)]);
      double level = Math.pow(10, random.nextInt(7) - 2);
      double gaps = random.nextInt(3) * 0.45;
      Volume image =
          Noise.poisson(
              Volume.of(
                  shape, (x, y, z) -> random.nextDouble() < gaps ? Double.NaN : level * (1 + x)),
              trial);
      NoiseEstimate noise = estimate(image);
      String where = "trial " + trial + ", " + shape;
      assertTrue(noise.gain() > 0 && Double.isFinite(noise.gain()), where);
      assertTrue(Double.isFinite(noise.zeroLevel()) && noise.readNoise() >= 0, where);
      Statistics values = image.statistics();
      assertTrue(values.getCount() == 0 || noise.variance(values.getMax()) > 0, where);
      assertEquals(
          shape.voxels() - values.getCount(), BadPixels.find(image, noise, ONE).notFinite(), where);
    }
  }

  @Test
  void oneLongRowIsEnough() {
    Volume row = Volume.of(new Shape(8000, 1, 1), (x, y, z) -> 110 + 100 * Math.sin(x / 90.0));
    assertLine(2, 95.5, camera(row), 0.1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"counts", "camera", "smoothed", "drawn"})
  void scalingThePixelsScalesTheLine(String kind) {
    Volume counts = Noise.poisson(cells(30), 1);
    Volume image =
        kind.equals("camera")
            ? camera(cells(300))
            : kind.equals("smoothed") ? blur(counts, 0.7) : counts;
    image = kind.equals("drawn") ? Phantom.CIRCLES.draw(FRAME, 1) : image;
    NoiseEstimate before = estimate(image);
    NoiseEstimate after = NoiseEstimator.estimate(image.map(v -> 16 * v + 500), new Workers(3));
    assertEquals(16, after.gain() / before.gain(), 1e-3);
    assertEquals(before.zeroLevel(), (after.zeroLevel() - 500) / 16, 1e-3);
    assertEquals(before.correlation(0, 1), after.correlation(0, 1), 1e-4);
    assertEquals(before.warnings(), after.warnings());
  }

  /** A filter multiplies the variance by its energy, and correlates as it overlaps itself. */
  @ParameterizedTest
  @CsvSource({"0.1, 0.1, 0", "0.3, 0.3, 0", "0.5, 0.5, 0", "0.5, 0, 0", "0.03, 0, 0", "0, 0, 0.3"})
  void filteredNoiseHasItsWholeVarianceAndCorrelations(
      double alongX, double alongY, double alongZ) {
    double[] sides = {alongX, alongY, alongZ};
    Volume kernel =
        Volumes.normalised(
            Volume.of(
                new Shape(3, 3, 3),
                (x, y, z) ->
                    (x == 1 ? 1 : alongX) * (y == 1 ? 1 : alongY) * (z == 1 ? 1 : alongZ)));
    Volume plane = cells(100);
    Volume photons =
        Volume.of(new Shape(256, 256, alongZ > 0 ? 24 : 3), (x, y, z) -> plane.get(x, y, 0));
    Volume image = filter(Noise.poisson(photons, 1), kernel);
    assertLine(Volumes.dot(kernel, kernel), 0, image, 0.1);
    for (int axis = 0; axis < 3; axis++) {
      double energy = 1 + 2 * sides[axis] * sides[axis];
      assertEquals(
          2 * sides[axis] / energy,
          estimate(image).correlation(axis, 1),
          sides[axis] == 0 ? 0 : 0.04);
      assertEquals(sides[axis] * sides[axis] / energy, estimate(image).correlation(axis, 2), 0.06);
    }
  }

  @Test
  void aColourCamerasGreenIsCorrelated() {
    Volume counts = Noise.poisson(cells(20).map(value -> value + 3), 1);
    Volume mosaic = Volume.of(FRAME, (x, y, z) -> (x + y) % 2 * counts.get(x, y, z));
    Volume cross =
        Volume.of(new Shape(3, 3, 1), (x, y, z) -> x == 1 && y == 1 ? 1 : (x + y) % 2 / 4.0);
    Volume green = filter(mosaic, cross).crop(2, 2, 0, new Shape(250, 250, 1));
    double mean = green.statistics().getAverage();
    assertEquals(0.625, estimate(green).variance(mean) / mean, 0.08);
    assertEquals(0.4, estimate(green).correlation(0, 1), 0.06);
  }

  /** That filter is no product of one along x and one along y. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void noiseFromADiamondFilterHasItsPowerAtLowFrequencies(int seed) {
    Volume diamond =
        Volume.of(new Shape(3, 3, 1), (x, y, z) -> x == 1 && y == 1 ? 1 / 3.0 : (x + y) % 2 / 6.0);
    Volume photons = Volume.of(new Shape(400, 400, 1), (x, y, z) -> 100 + 0.25 * x);
    NoiseEstimate noise = estimate(filter(Noise.poisson(photons, seed), diamond));
    // Its correlations along an axis are 1/2 and 1/8.
    assertEquals(2.25, noise.spread(0), 0.2);
    assertEquals(2.25, noise.spread(1), 0.2);
  }

  @Test
  void otherNoiseNamesItsCommand() {
    assertWarns("Limpid Impulse", Noise.saltAndPepper(camera(cells(300)), 0.01, 0, 1000, 1));
    assertWarns("Limpid Impulse", Noise.saltAndPepper(cells(300), 0.5, 0, 300, 1));
    assertWarns("Limpid Impulse", Noise.randomValued(cells(300), 0.2, 150, 1));
    assertWarns("Limpid Speckle", Noise.gamma(cells(300), 4, 1));
    assertWarns("Limpid Gaussian", Noise.gaussian(cells(300), 10, 1));
    assertWarns("Limpid Restore", blur(camera(cells(300)), 0.7));
    assertWarns("no noise", Phantom.CIRCLES.draw(FRAME, 1));
    assertFalse(estimate(Noise.gamma(cells(300), 4, 1)).isPhotonNoise());
  }

  @Test
  void singlePhotonsOfAMultiplierAreNoImpulses() {
    Random random = new Random(1);
    Volume pulses =
        Noise.poisson(cells(0.7), 1)
            .map(
                n ->
                    500
                        + random.nextGaussian()
                        - 30 * random.doubles((long) n).map(Math::log).sum());
    assertLine(60, 500, pulses, 0.08);
    assertTrue(estimate(pulses).isPhotonNoise());
    assertEquals(0, BadPixels.find(pulses, estimate(pulses), ONE).hot());
  }

  @Test
  void sigmaAndLooksAreRecovered() {
    assertEquals(7, GaussianNoise.sigma(Noise.gaussian(cells(300), 7, 1)), 0.15);
    assertEquals(0, GaussianNoise.sigma(Phantom.RAMP.draw(FRAME, 1)));
    for (double looks : new double[] {1, 4, 30}) {
      Looks found = Looks.estimate(Noise.gamma(Phantom.TEXTURE.draw(FRAME, 1), looks, 1));
      assertEquals(looks, found.looks(), 0.06 * looks);
      assertEquals(0, found.correlation(0), 0.05);
    }
    assertThrows(LimpidException.class, () -> Looks.estimate(new Volume(FRAME)));
  }

  /** Averaging a complex field's neighbours correlates it by 1/2, and its intensity by 1/4. */
  @Test
  void correlatedSpeckleKeepsItsSingleLook() {
    Volume real = Noise.gaussian(new Volume(new Shape(401, 400, 1)), 1, 1);
    Volume imaginary = Noise.gaussian(new Volume(real.shape), 1, 2);
    Looks found =
        Looks.estimate(
            Volume.of(
                new Shape(400, 400, 1),
                (x, y, z) ->
                    Math.pow(real.get(x, y, z) + real.get(x + 1, y, z), 2)
                        + Math.pow(imaginary.get(x, y, z) + imaginary.get(x + 1, y, z), 2)));
    assertEquals(1, found.looks(), 0.05);
    assertEquals(0.25, found.correlation(0), 0.04);
    assertEquals(0, found.correlation(1));
  }
}
