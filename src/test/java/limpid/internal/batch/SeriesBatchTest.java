package limpid.internal.batch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Collections;
import java.util.TreeSet;
import java.util.stream.Stream;
import limpid.testing.Cli;
import limpid.testing.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files with several series, images in several files, and faults that must stop no batch. */
class SeriesBatchTest {
  @TempDir Path folder;

  private Cli batch(Path in, Object... more) {
    Stream<Object> fixed =
        Stream.of("batch", "gaussian", in, folder.resolve("out"), "--lambda", 1, "--iterations", 2);
    return new Cli(Stream.concat(fixed, Arrays.stream(more)).toArray());
  }

  @Test
  void eachSeriesGetsAResultAndResumesAlone() throws IOException {
    Path in = Files.createDirectory(folder.resolve("in"));
    Path out = folder.resolve("out");
    Files.copy(Paths.get("src/test/resources/tiff/two-series.ome.tif"), in.resolve("a.ome.tif"));
    batch(in).expect(0, "restored=1");
    assertEquals(
        "[a.ome.tif.s001.ome.tif, a.ome.tif.s002.ome.tif]",
        new TreeSet<>(Plate.column(out, "result")).toString());
    assertEquals("[1, 2]", new TreeSet<>(Plate.column(out, "series")).toString());
    batch(in).expect(0, "skipped=1");
    Path first = out.resolve("a.ome.tif.s001.ome.tif");
    assertTrue(first.toFile().setLastModified(1000));
    Files.delete(out.resolve("a.ome.tif.s002.ome.tif"));
    batch(in).expect(0, "restored=1");
    assertEquals(1000, first.toFile().lastModified());
    assertTrue(Files.exists(out.resolve("a.ome.tif.s002.ome.tif")));
  }

  @Test
  void aSetIsRestoredOnceAndAgainWhenAnyPartChanges() throws IOException {
    Path in = Files.createDirectory(folder.resolve("in"));
    Path set = TestData.external("metadata/companion");
    for (String name : Plate.files(set)) {
      Files.write(in.resolve(name), Files.readAllBytes(set.resolve(name)));
    }
    batch(in).expect(0, "restored=1", "skipped=5");
    assertEquals(
        "[done, part, part, part, part, part]",
        Plate.column(folder.resolve("out"), "status").toString());
    batch(in).expect(0, "restored=0");
    Files.write(in.resolve("multifile-Z4.ome.tiff"), new byte[1], StandardOpenOption.APPEND);
    batch(in).expect(0, "restored=1");
  }

  @Test
  void anUnwritableSummaryStopsNothing() throws IOException {
    Plate plate = new Plate(folder);
    Path out = folder.resolve("out");
    batch(plate.input, "--shard", "1/5").expect(0);
    Files.delete(out.resolve("summary.csv"));
    Files.createDirectory(out.resolve("summary.csv"));
    batch(plate.input).expect(0, "restored=4", "summary is not up to date");
    Files.delete(out.resolve("summary.csv"));
    batch(plate.input).expect(0, "skipped=5");
    assertEquals(Collections.nCopies(5, "done"), Plate.column(out, "status"));
  }

  @Test
  void aFileThatKeepsKillingItsProcessFailsAlone() throws IOException {
    Plate plate = new Plate(folder);
    OutputFolder out = new OutputFolder(folder.resolve("out"));
    out.prepare(false);
    Recipe recipe = new Recipe("gaussian", Collections.singletonMap("iterations", "2"));
    FileTask task =
        new FileTask(
            recipe,
            "sum",
            new BatchInputs(plate.input, Plate.NAMES),
            out.path,
            false,
            false,
            false);
    Files.write(out.starts("e.tif", "job"), new byte[3]);
    Files.write(out.starts("d.TIFF", "job"), new byte[2]);
    assertTrue(task.runAtMost(3, "job", "e.tif", name -> null).error.contains("lost 3 time"));
    assertEquals(Outcome.FAILED, out.outcome("e.tif").status);
    assertEquals(Outcome.DONE, task.runAtMost(3, "job", "d.TIFF", name -> null).status);
    assertEquals(Outcome.DONE, task.runAtMost(3, "next job", "e.tif", name -> null).status);
  }
}
