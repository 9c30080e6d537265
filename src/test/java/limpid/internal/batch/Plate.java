package limpid.internal.batch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import ij.io.FileSaver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import limpid.internal.grid.Shape;
import limpid.internal.io.ImageFiles;
import limpid.internal.stack.Results;
import limpid.testing.Cli;
import limpid.testing.Specimens;
import limpid.testing.TestData;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** A folder of small images with awkward names, and ways to look at what a batch made of it. */
public final class Plate {
  /** In the order of a batch. */
  public static final List<String> NAMES =
      Arrays.asList("=1+1.tif", "a [1].tif", "b, \"c\".tif", "d.TIFF", "e.tif");

  public final Path input;
  public final Path psf;

  /** Writes the images and a PSF into the folder. */
  public Plate(Path folder) throws IOException {
    input = Files.createDirectory(folder.resolve("in"));
    psf = folder.resolve("psf.tif");
    new FileSaver(Specimens.psf(1)).saveAsTiff(psf.toString());
    for (int i = 0; i < NAMES.size(); i++) {
      write(NAMES.get(i), new Shape(40, 32, 1), i);
    }
  }

  void write(String name, Shape shape, int seed) {
    new FileSaver(Results.image(name, Specimens.counts(shape, seed)))
        .saveAsTiff(input.resolve(name).toString());
  }

  /** Returns the arguments of a batch over this plate. */
  public Object[] arguments(Path output, Object... more) {
    List<Object> all =
        new ArrayList<>(Arrays.asList("batch", "poisson", input, output, "--psf", psf));
    all.addAll(Arrays.asList("--iterations", 20));
    all.addAll(Arrays.asList(more));
    return all.toArray();
  }

  /** Runs a batch in this JVM. */
  public Cli run(Path output, Object... more) {
    return new Cli(arguments(output, more));
  }

  static List<Map<String, String>> summary(Path output) throws IOException {
    CSVFormat format = CSVFormat.RFC4180.builder().setHeader().get();
    try (CSVParser rows = CSVParser.parse(output.resolve("summary.csv"), UTF_8, format)) {
      return rows.stream().map(CSVRecord::toMap).collect(Collectors.toList());
    }
  }

  static List<String> column(Path output, String key) throws IOException {
    return summary(output).stream().map(row -> row.get(key)).collect(Collectors.toList());
  }

  /**
   * Checks that two folders hold the same files, the same images, and but for times one summary.
   */
  public static void assertSameResults(Path expected, Path actual) throws IOException {
    assertEquals(files(expected), files(actual));
    for (String name : files(expected)) {
      if (!name.startsWith(".limpid") && !name.equals("summary.csv")) {
        assertSameImage(expected.resolve(name), actual.resolve(name));
      }
    }
    List<List<Map<String, String>>> both = Arrays.asList(summary(expected), summary(actual));
    both.forEach(rows -> rows.forEach(row -> row.remove("seconds")));
    assertEquals(both.get(0), both.get(1));
  }

  static void assertSameImage(Path expected, Path actual) {
    assertArrayEquals(TestData.read(expected).rows, TestData.read(actual).rows, actual.toString());
    assertEquals(
        ImageFiles.open(expected).getInfoProperty(), ImageFiles.open(actual).getInfoProperty());
  }

  static List<String> files(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(Files::isRegularFile)
          .map(file -> folder.relativize(file).toString())
          .sorted()
          .collect(Collectors.toList());
    }
  }
}
