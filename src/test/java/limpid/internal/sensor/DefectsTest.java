package limpid.internal.sensor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import limpid.Result;
import limpid.Verdict;
import limpid.internal.finding.Findings;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.model.Models;
import limpid.internal.simulation.Metrics;
import limpid.internal.simulation.Noise;
import limpid.testing.Drawing;
import limpid.testing.Ops;
import limpid.testing.Runs;
import limpid.testing.TestData;
import limpid.testing.Volumes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each kind of defect is repaired or reported, and real structure of the same look is left alone.
 */
class DefectsTest {
  private static final Volume PSF = Volumes.gaussian(9, 1.2);

  private enum Defect {
    ROWS,
    COLUMNS,
    RIPPLE,
    DEAD_COLUMN,
    STUCK_ROW,
    DEAD_PIXELS,
    BORDER,
    WEDGE;

    Volume spoil(Volume clean) {
      Volume offsets = Noise.gaussian(new Volume(clean.shape), 6, 7);
      return Volume.of(
          clean.shape,
          (x, y, z) ->
              isZero(x, y)
                  ? 0
                  : this == STUCK_ROW && y == 20
                      ? 900
                      : clean.get(x, y, z) + added(offsets, x, y, z));
    }

    private double added(Volume offsets, int x, int y, int z) {
      return this == ROWS
          ? offsets.get(0, y, z)
          : this == COLUMNS
              ? offsets.get(x, 0, 0)
              : this == RIPPLE ? 6 * Math.sin(0.7 * x - 0.4 * y + 2 * z) : 0;
    }

    boolean isZero(int x, int y) {
      return isPadding(x, y)
          || (this == DEAD_COLUMN && x == 31)
          || (this == DEAD_PIXELS && x % 23 == 9 && y % 29 == 7);
    }

    boolean isPadding(int x, int y) {
      return (this == BORDER && (x < 1 || y < 3)) || (this == WEDGE && 2 * x + y < 50);
    }
  }

  private static Volume truth(Shape shape) {
    return Drawing.SHELLS.draw(shape, 4).map(value -> 3 + 60 * value);
  }

  private static Volume recorded(Volume photons) {
    return Noise.camera(Volumes.convolve(photons, PSF, false), 2, 100, 3, 1).map(Math::rint);
  }

  private static List<String> found(Volume image) {
    Findings findings = new Findings();
    new Defects(image, new Workers(2)).warn(findings, "");
    return findings.warnings();
  }

  @ParameterizedTest
  @EnumSource(Defect.class)
  void aPlaneComesOutNearlyAsWithoutTheDefect(Defect defect) {
    Volume photons = truth(new Shape(128, 112, 1));
    Volume truth =
        Volume.of(
            photons.shape,
            (x, y, z) -> defect.isPadding(x, y) ? Double.NaN : 100 + 2 * photons.get(x, y, z));
    Volume clean = recorded(photons);
    String options =
        defect.ordinal() % 2 == 0 ? "psf_correction=none" : "psf_correction=none tile=64";
    Result result = Ops.restore(defect.spoil(clean), PSF, options);
    assertEquals(Ops.psnr(Ops.restore(clean, PSF, options), truth), Ops.psnr(result, truth), 1);
    assertEquals(defect.isPadding(0, 0), Ops.volume(result.image()).get(0, 0, 0) == 0);
    assertFalse(result.notes().isEmpty());
    assertEquals(
        Verdict.UNRELIABLE,
        Ops.restore(defect.spoil(clean), null, "repair=none lambda=1").verdict());
  }

  @ParameterizedTest
  @EnumSource(Defect.class)
  void aStackIsRepairedPlaneByPlane(Defect defect) {
    Volume clean = recorded(truth(new Shape(96, 96, 4)));
    Volume repaired = new Defects(defect.spoil(clean), new Workers(2)).repaired();
    assertTrue(Math.sqrt(Metrics.meanSquaredError(repaired, clean)) < 2.5);
    assertTrue(repaired.statistics().getCount() > 0.9 * clean.shape.voxels());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aBlankPlaneIsFilledIn(boolean isZero) {
    Volume stack = recorded(truth(new Shape(64, 64, 8)));
    Volume dark = new Volume(stack.plane(0).shape);
    stack.paste(isZero ? dark : Noise.camera(dark, 2, 100, 3, 2), 0, 0, 4);
    assertEquals(64 * 64, new Defects(stack, new Workers(1)).unobserved());
  }

  @ParameterizedTest
  @ValueSource(strings = {"filament", "sarcomeres", "stripes all over", "grid"})
  void straightAndPeriodicSpecimensAreNoDefect(String kind) {
    Volume.Formula stripes = (x, y, z) -> 1 + Math.sin(0.6 * x + 0.1 * y);
    Map<String, Volume.Formula> specimens = new HashMap<>();
    specimens.put("filament", (x, y, z) -> y == 60 ? 300 : 5);
    specimens.put(
        "sarcomeres", (x, y, z) -> 5 + (Math.abs(y - 64) < 40 ? 40 * stripes.at(x, y, z) : 0));
    specimens.put("stripes all over", (x, y, z) -> (20 + 0.2 * y) * stripes.at(x, y, z));
    specimens.put("grid", (x, y, z) -> x % 7 == 0 || y % 9 == 0 ? 100 : 5);
    assertEquals(
        Collections.emptyList(),
        found(recorded(Volume.of(new Shape(128, 128, 1), specimens.get(kind)))));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 5, 200})
  void trueZerosInCountsAreNoPadding(double peak) {
    Volume photons =
        Drawing.NUCLEI
            .draw(new Shape(128, 128, 3), 2)
            .map(value -> peak * Math.max(0, value - 0.011));
    assertEquals(
        Collections.emptyList(), found(Noise.poisson(Volumes.convolve(photons, PSF, false), 1)));
  }

  @Test
  void aRealGridOfLinesIsNoDefect() {
    assertEquals(
        Collections.emptyList(),
        found(TestData.read(TestData.external("inputs/microscopy/confocal_grid.tif"))));
  }

  @Test
  void theOtherModelsWarn() {
    Volume spoilt = Defect.DEAD_COLUMN.spoil(recorded(truth(new Shape(64, 64, 1))));
    Runs.assertWarns("dead", Runs.run(Models.POISSON, spoilt, null, "lambda=3 iterations=5"));
  }
}
