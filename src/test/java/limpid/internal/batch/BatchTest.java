package limpid.internal.batch;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import ij.io.FileSaver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import limpid.internal.command.Host;
import limpid.internal.grid.Shape;
import limpid.testing.Cli;
import limpid.testing.Specimens;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A batch from the command line: its results, its summary, and what it does when run again. */
class BatchTest {
  @TempDir Path folder;
  private Plate plate;
  private Path out;

  @BeforeEach
  void writePlate() throws IOException {
    plate = new Plate(folder);
    out = folder.resolve("new/out");
  }

  @Test
  void aBadFileStopsNoOtherAndNamesStayText() throws IOException {
    Files.write(plate.input.resolve("cut.tif"), Arrays.copyOf(Files.readAllBytes(plate.psf), 300));
    Files.write(plate.input.resolve("notes.txt"), new byte[] {'a'});
    plate.run(out).expect(1, "restored=5", "1 of 6 files failed");
    assertEquals(
        Arrays.asList("'=1+1.tif", "a [1].tif", "b, \"c\".tif", "cut.tif", "d.TIFF", "e.tif"),
        Plate.column(out, "file"));
    assertEquals("[done, done, done, failed, done, done]", Plate.column(out, "status").toString());
    assertTrue(Plate.column(out, "error").get(3).contains("damaged or incomplete"));
    assertFalse(Files.exists(out.resolve("cut.tif")));
    Path alone = folder.resolve("alone.tif");
    new Cli("poisson", plate.input.resolve("e.tif"), alone, "--psf", plate.psf, "--iterations", 20)
        .expect(0);
    Plate.assertSameImage(alone, out.resolve("e.tif"));
  }

  @Test
  void onlyWhatChangedIsDoneAgain() throws IOException {
    plate.run(out).expect(0, "restored=5");
    plate.run(out, "--threads", 1).expect(0, "restored=0", "skipped=5");
    FileTime date = Files.getLastModifiedTime(plate.input.resolve("e.tif"));
    plate.write("e.tif", new Shape(40, 32, 1), 99);
    Files.setLastModifiedTime(plate.input.resolve("e.tif"), date);
    Files.delete(out.resolve("d.TIFF"));
    Files.write(out.resolve("a [1].tif"), new byte[] {'M', 'M'});
    plate.run(out).expect(0, "restored=3", "skipped=2");
    plate.run(out, "--lambda", "5").expect(0, "restored=5");
    plate.run(out, "--lambda", "5,0").expect(0, "restored=0");
    ImagePlus narrower = Specimens.image("psf", new Shape(13, 13, 1), Specimens.spot(6, 6, 0, 1));
    new FileSaver(narrower).saveAsTiff(plate.psf.toString());
    plate.run(out, "--lambda", "5").expect(0, "restored=5");
  }

  @Test
  void filesOfOthersAndEditedResultsAreReplacedOnlyOnRequest() throws IOException {
    byte[] foreign = Files.readAllBytes(plate.psf);
    Files.write(Files.createDirectories(out).resolve("summary.csv"), foreign);
    plate.run(out).expect(2, "summary.csv' exists already");
    Files.move(out.resolve("summary.csv"), out.resolve("e.tif"));
    plate.run(out).expect(1, "restored=4", "exists already");
    Files.write(out.resolve("d.TIFF"), foreign);
    plate.run(out).expect(1, "failed=2");
    assertArrayEquals(foreign, Files.readAllBytes(out.resolve("d.TIFF")));
    assertArrayEquals(foreign, Files.readAllBytes(out.resolve("e.tif")));
    plate.run(out, "--overwrite").expect(0, "restored=2", "skipped=3");
  }

  @Test
  void shardsAtTheSameTimeEqualOneRun() throws IOException {
    Path plain = folder.resolve("plain");
    plate.run(plain, "--parameters-from", "e.tif").expect(0);
    assertEquals(1, new HashSet<>(Plate.column(plain, "lambda")).size());
    assertEquals(1, new HashSet<>(Plate.column(plain, "gain")).size());
    plate.run(out, "--parameters-from", "e.tif", "--shard", "2/7").expect(0, "restored=1");
    assertEquals(
        "[pending, done, pending, pending, pending]", Plate.column(out, "status").toString());
    IntStream.rangeClosed(1, 7)
        .parallel()
        .forEach(k -> plate.run(out, "--parameters-from", "e.tif", "--shard", k + "/7").expect(0));
    Plate.assertSameResults(plain, out);
  }

  @Test
  void filtersAndSubfoldersPickTheFiles() throws IOException {
    Files.createDirectory(plate.input.resolve("day 2"));
    plate.write("day 2/e.tif", new Shape(20, 20, 1), 1);
    Path inside = plate.input.resolve("results");
    plate.run(inside, "--filter", "[1]").expect(0, "restored=1");
    plate.run(inside, "--filter", "E.*", "--subfolders").expect(0, "restored=2");
    plate.run(inside, "--filter", "E.*", "--subfolders").expect(0, "restored=0");
    assertEquals("[a [1].tif, day 2/e.tif, e.tif]", Plate.column(inside, "result").toString());
    Path psfInside = Files.copy(plate.psf, plate.input.resolve("psf.tif"));
    new Cli("batch", "poisson", plate.input, out, "--psf", psfInside, "--iterations", 2)
        .expect(0, "restored=5", "is the psf");
  }

  @Test
  void badUsageIsRefusedBeforeAnythingIsWritten() {
    plate.run(plate.input, "--overwrite").expect(2, "mixed with the inputs");
    plate.run(out, "--shard", "0/4").expect(2, "K from 1 to N");
    plate.run(out, "--shard", "5/4").expect(2, "K from 1 to N");
    plate.run(out, "--filter", "*.czi").expect(2, "no image whose name matches");
    plate.run(out, "--lambda", "much").expect(2, "--lambda");
    plate.run(out, "--parameters-from", "none.tif").expect(2, "no such file");
    plate.run(plate.psf).expect(2, "is a file");
    new Cli("batch", "poisson", folder.resolve("none"), out).expect(2, "no folder");
    new Cli("batch", "poisson", plate.input, out, "--psf", "none.tif").expect(2, "no such file");
    assertFalse(Files.exists(out));
  }

  @Test
  void theTimeLeftFollowsTheBytesAndIgnoresSkippedFiles() {
    Map<String, Long> sizes = new HashMap<>();
    Arrays.asList("a", "b", "c").forEach(name -> sizes.put(name, 100L));
    sizes.put("d", 500L);
    List<String> lines = new ArrayList<>();
    Host host =
        new RelayHost(name -> null) {
          @Override
          public void progress(String status, double fraction) {
            lines.add(status + " " + fraction);
          }
        };
    long[] nanos = {0};
    BatchProgress progress = new BatchProgress(host, sizes, () -> nanos[0]);
    for (String name : new String[] {"a", "b"}) {
      Outcome outcome = new Outcome(name, "");
      outcome.status = Outcome.DONE;
      outcome.skipped = name.equals("a");
      nanos[0] += outcome.wasSkipped() ? 1_000_000_000L : 60_000_000_000L;
      progress.ended(outcome);
    }
    assertEquals("[File 2 of 4 0.125, File 3 of 4, about 6 min left 0.25]", lines.toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--lambda 2 --sharpness 1",
        "--na 1.4",
        "--psf-prepare none",
        "--gain -1",
        "--na 1.4 --wavelength 520 --immersion air"
      })
  void optionsThatNoFileCouldTakeAreRefusedBeforeTheFirst(String flags) {
    Path out = folder.resolve("refused");
    List<Object> words = new ArrayList<>(Arrays.asList("batch", "restore", plate.input, out));
    words.addAll(Arrays.asList(flags.split(" ")));
    new Cli(words.toArray()).expect(2);
    assertFalse(Files.exists(out));
  }
}
