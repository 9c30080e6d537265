package limpid.internal.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import ij.io.Opener;
import ij.measure.Calibration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.stream.Stream;
import limpid.testing.Cli;
import limpid.testing.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** Each real file goes through the command line, and ImageJ opens the result. */
class RealFilesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvFileSource(resources = "/tiff/inputs.csv", numLinesToSkip = 1)
  void isRestoredWithItsShapeAndCalibration(
      String name, int width, int height, int channels, int slices, int frames) {
    Path input = TestData.external("inputs/" + name);
    Path output = folder.resolve("out.tif");
    Cli run = new Cli("poisson", input, output, "--iterations", 4);
    if (name.contains("ALL_NAN")) {
      run.expect(2, "NaN");
      assertFalse(Files.exists(output));
      return;
    }
    run.expect(0);
    ImagePlus before = ImageFiles.open(input);
    ImagePlus after = new Opener().openImage(output.toString());
    assertArrayEquals(new int[] {width, height, channels, slices, frames}, after.getDimensions());
    Calibration expected = before.getCalibration();
    Calibration found = after.getCalibration();
    assertEquals(expected.getUnit(), found.getUnit());
    assertEquals(expected.pixelWidth, found.pixelWidth, 1e-9 * expected.pixelWidth);
    assertEquals(expected.pixelHeight, found.pixelHeight, 1e-9 * expected.pixelHeight);
    assertEquals(expected.pixelDepth, found.pixelDepth);
    assertEquals(expected.frameInterval, found.frameInterval);
    DoubleSummaryStatistics raw = Fixtures.pixels(before).statistics();
    DoubleSummaryStatistics restored = Fixtures.pixels(after).statistics();
    assertEquals(raw.getCount(), restored.getCount());
    assertTrue(raw.getMin() < restored.getAverage() && restored.getAverage() < raw.getMax());
  }

  @Test
  void theListIsComplete() throws IOException {
    try (Stream<Path> files = Files.walk(TestData.external("inputs"))) {
      assertEquals(
          Files.readAllLines(Fixtures.FOLDER.resolve("inputs.csv")).size() - 1,
          files.filter(file -> file.toString().endsWith(".tif")).count());
    }
  }
}
