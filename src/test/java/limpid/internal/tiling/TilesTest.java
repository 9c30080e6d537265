package limpid.internal.tiling;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Collections;
import java.util.Random;
import limpid.Boundary;
import limpid.LimpidException;
import limpid.Options;
import limpid.Progress;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.model.Models;
import limpid.internal.model.Restoration;
import limpid.testing.Volumes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The geometry of tiles, with models whose result is known. */
class TilesTest {
  private static final Options NONE = Options.defaults();

  @Test
  void theTilesOfAnyPlanAddUpToTheImageAndFitTheMemory() {
    Random random = new Random(1);
    int cutAlongZ = 0;
    for (int trial = 0; trial < 40; trial++) {
      Shape shape =
          new Shape(
              1 + random.nextInt(150),
              1 + random.nextInt(120),
              trial % 4 == 0 ? 20 + random.nextInt(50) : 1);
      Volume image = Volumes.random(shape, trial);
      Volume psf = random.nextBoolean() ? null : Volumes.gaussian(5, 1);
      Options options = NONE.boundary(Boundary.values()[trial % 3]);
      ProbeModel model = new ProbeModel(Volume::copy);
      Integer side = random.nextInt(3) == 0 ? Integer.valueOf(19 + random.nextInt(8)) : null;
      TiledJob job =
          new TiledJob(model, shape, psf, options, 64L * (shape.nz > 1 ? 72 * 72 * 36 : 110 * 110));
      Plan plan = Plan.of(job, side);
      Volume result = new Volume(shape);
      ProbeModel.run(plan, image, result);
      assertEquals(0, Volumes.largestDifference(image, result), 1e-6, "Trial " + trial);
      model.inputs.forEach(input -> assertTrue(job.bytesNeeded(input.shape) <= job.budget));
      cutAlongZ += plan.splits[2].count > 1 ? 1 : 0;
    }
    assertTrue(cutAlongZ > 0);
  }

  /** A wrapped or mirrored inner face, or a wrong outer one, would change the convolution. */
  @ParameterizedTest
  @EnumSource(names = {"MIRROR", "PERIODIC"})
  void onlyTheImagesOwnFacesFollowTheBoundary(Boundary boundary) {
    Shape shape = new Shape(151, 127, 1);
    Volume image = Volumes.random(shape, 2);
    Volume psf = Volumes.normalised(Volumes.random(new Shape(7, 6, 1), 3));
    boolean periodic = boundary == Boundary.PERIODIC;
    ProbeModel model = new ProbeModel(tile -> Volumes.convolve(tile, psf, periodic));
    Plan plan =
        Plan.of(new TiledJob(model, shape, psf, NONE.boundary(boundary), Long.MAX_VALUE), 50);
    Volume result = new Volume(shape);
    ProbeModel.run(plan, image, result);
    assertEquals(12, plan.tiles());
    assertEquals(
        0, Volumes.largestDifference(Volumes.convolve(image, psf, periodic), result), 1e-6);
    Volume first = model.inputs.get(1);
    assertEquals(
        first.shape.voxels() - first.statistics().getCount(),
        model.options.get(1).asMap().get("padding"));
    assertEquals(periodic, Float.isNaN(first.get(0, 10, 0)));
    assertTrue(Float.isNaN(first.get(first.shape.nx - 3, 10, 0)));
  }

  @Test
  void theOverlapFollowsTheLightAndNotThePsfsSize() {
    // 90% of a Gaussian lies within 1.645 sigma.
    assertEquals(16, Overlaps.reach(Volumes.gaussian(201, 10), 0));
    assertEquals(3, Overlaps.reach(Volumes.gaussian(201, 2), 1));
    Volume offCentre = new Volume(new Shape(1, 1, 40));
    offCentre.set(0, 0, 3, 1);
    assertEquals(17, Overlaps.reach(offCentre, 2));
  }

  @Test
  void parametersAreChosenOnceAndWarningsAreToldOnce() {
    Shape shape = new Shape(100, 100, 1);
    ProbeModel model = new ProbeModel(Volume::copy);
    Plan plan = Plan.of(new TiledJob(model, shape, null, NONE, Long.MAX_VALUE), 50);
    Restoration merged = ProbeModel.run(plan, Volumes.random(shape, 4), new Volume(shape));
    assertEquals(shape, model.inputs.get(0).shape);
    assertEquals(4, model.options.stream().filter(o -> o.asMap().containsKey("lambda")).count());
    assertEquals(7, merged.figures().get("lambda"));
    assertFalse(merged.figures().containsKey("data_term"));
    assertEquals(
        "[In 4 of 4 tiles, first at x 0 to 65, y 0 to 65: 2 hot pixels., Odd noise.]",
        merged.warnings().toString());
  }

  @Test
  void theSampleOfALargeImageFindsALoneSpecimenAndScalesTau() {
    Shape shape = new Shape(3000, 2000, 1);
    Source source =
        (x0, y0, z0, size) ->
            Volume.of(
                size,
                (x, y, z) ->
                    (x + y) % 2
                        + (Math.abs(x0 + x - 2500) < 20 && Math.abs(y0 + y - 300) < 20 ? 500 : 0));
    ProbeModel model = new ProbeModel(Volume::copy);
    TiledJob job = new TiledJob(model, shape, null, NONE.tau(6e6), 30 << 20);
    SharedChoice.choose(Plan.of(job, null), Collections.singletonList(source), Progress.NONE);
    Volume sample = model.inputs.get(0);
    assertEquals(501, sample.statistics().getMax());
    assertTrue(sample.statistics().getCount() < sample.shape.voxels(), "Crops lie apart");
    assertEquals(
        sample.statistics().getCount(), (Double) model.options.get(0).asMap().get("tau"), 1e-3);
  }

  @Test
  void aGivenTileGetsTheSameSampleOnAnyHeapAndAHugeImageIsNotReadWhole() {
    Shape shape = new Shape(60_000, 60_000, 1);
    long[] read = {0};
    Source source =
        (x0, y0, z0, size) -> {
          read[0] += size.voxels();
          Volume part = new Volume(size);
          Arrays.stream(part.rows).forEach(row -> Arrays.fill(row, x0 + y0));
          part.rows[0] = Volumes.random(new Shape(size.nx, 1, 1), y0).rows[0];
          return part;
        };
    ProbeModel model = new ProbeModel(Volume::copy);
    for (long budget : new long[] {500L << 20, 1L << 40}) {
      Plan plan = Plan.of(new TiledJob(model, shape, null, NONE, budget), 500);
      SharedChoice.choose(plan, Collections.singletonList(source), Progress.NONE);
    }
    assertArrayEquals(model.inputs.get(0).rows, model.inputs.get(1).rows);
    assertTrue(read[0] < shape.voxels() / 20);
  }

  @Test
  void emptyAndUnobservedTilesDoNotStopTheRest() {
    Shape shape = new Shape(400, 20, 1);
    Volume noise = Volumes.random(shape, 5);
    Volume image =
        Volume.of(
            shape, (x, y, z) -> x < 150 ? 3 : x < 250 ? 100 * noise.get(x, y, z) : Double.NaN);
    Options options = NONE.gain(1).lambda(5).iterations(5).tolerance(0);
    Volume result = new Volume(shape);
    Plan plan = Plan.of(new TiledJob(Models.POISSON, shape, null, options, Long.MAX_VALUE), 40);
    String warnings = ProbeModel.run(plan, image, result).warnings().toString();
    assertEquals(shape.voxels(), result.statistics().getCount());
    assertEquals(3, result.get(5, 5, 0));
    assertTrue(warnings.contains("No pixel is a number"), warnings);
  }

  @Test
  void moreThanTwoBillionVoxelsArePlannedAndTooLittleMemoryIsToldAtOnce() {
    Shape huge = new Shape(40_000, 40_000, 60_000);
    Volume psf = Volumes.gaussian(65, 12);
    Plan plan = Plan.of(new TiledJob(Models.POISSON, huge, psf, NONE, 1 << 30), null);
    assertTrue(plan.bytesNeeded() <= 1 << 30);
    for (int axis = 0; axis < 3; axis++) {
      Split split = plan.splits[axis];
      assertEquals(huge.size(axis), split.start(split.count - 1) + split.size);
    }
    TiledJob starved = new TiledJob(Models.POISSON, huge, psf, NONE, 1 << 20);
    String message = assertThrows(LimpidException.class, () -> Plan.of(starved, null)).getMessage();
    assertTrue(message.matches("Even the smallest tile needs \\d+ MB .*-Xmx\\d+m.*"), message);
  }
}
