package limpid.internal.batch;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import limpid.LimpidException;
import limpid.internal.file.OutputFile;
import limpid.internal.grid.Shape;
import limpid.testing.ChildJvm;
import limpid.testing.Cli;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A batch that is killed, or cannot write, loses nothing and ends as an undisturbed one does. */
@DisabledOnOs(OS.WINDOWS)
class InterruptedBatchTest {
  private static final String LARGE = Plate.NAMES.get(2);

  @TempDir Path folder;
  private Plate plate;
  private Path undisturbed;
  private Path out;
  private byte[] largeInput;

  @BeforeEach
  void runUndisturbed() throws IOException {
    plate = new Plate(folder);
    plate.write(LARGE, new Shape(300, 300, 1), 7);
    largeInput = Files.readAllBytes(plate.input.resolve(LARGE));
    undisturbed = folder.resolve("undisturbed");
    out = folder.resolve("out");
    plate.run(undisturbed).expect(0);
  }

  @Test
  void killedInMidFile() throws Exception {
    File log = folder.resolve("log").toFile();
    ProcessBuilder builder = new ProcessBuilder(Cli.command("256m", plate.arguments(out)));
    Process batch = builder.redirectErrorStream(true).redirectOutput(log).start();
    try {
      while (batch.isAlive() && !isDone(Plate.NAMES.get(1))) {
        Thread.sleep(1);
      }
      Thread.sleep(20);
    } finally {
      batch.destroyForcibly().waitFor();
    }
    assertFalse(Files.exists(out.resolve(LARGE)));
    // Small files run side by side, so those after the large one may be done too.
    long done = Plate.NAMES.stream().filter(this::isDone).count();
    assertTrue(isDone(Plate.NAMES.get(1)));
    resume("restored=" + (Plate.NAMES.size() - done), "skipped=" + done);
  }

  @Test
  void killedWhileWritingOrJustAfter() throws IOException {
    plate.run(out).expect(0);
    OutputFolder state = new OutputFolder(out);
    for (String name : Arrays.asList(LARGE, "e.tif")) {
      Outcome interrupted = new Outcome(name, state.outcome(name).recipeSum);
      interrupted.resultSum = Outcome.BEING_WRITTEN;
      state.store(interrupted);
    }
    Files.delete(out.resolve(LARGE));
    // The partial file is put back under its name, as if the process had ended in mid-write.
    List<Path> leftovers = new ArrayList<>();
    assertThrows(
        LimpidException.class,
        () ->
            OutputFile.of(out.resolve(LARGE), false)
                .write(
                    stream -> {
                      Plate.files(out).stream()
                          .filter(name -> name.endsWith(".part"))
                          .forEach(name -> leftovers.add(out.resolve(name)));
                      throw new IOException("Killed");
                    }));
    Files.write(leftovers.get(0), new byte[100]);
    resume("restored=2", "skipped=3");
  }

  /** A limit on the size of files makes the system refuse the large result in mid-write. */
  @Test
  void aWriteFails() throws Exception {
    List<String> limited =
        new ArrayList<>(Arrays.asList("sh", "-c", "ulimit -f 200; exec \"$@\"", "sh"));
    limited.addAll(Cli.command("256m", plate.arguments(out)));
    ChildJvm.run(folder, limited).expect(1, "restored=4", "Cannot write");
    assertEquals("[done, done, failed, done, done]", Plate.column(out, "status").toString());
    assertTrue(
        Plate.files(out).stream().noneMatch(name -> name.equals(LARGE) || name.endsWith(".part")));
    resume("restored=1", "skipped=4");
  }

  private boolean isDone(String name) {
    Outcome outcome = new OutputFolder(out).outcome(name);
    return outcome != null && Outcome.DONE.equals(outcome.status);
  }

  private void resume(String... figures) throws IOException {
    plate.run(out).expect(0, figures);
    Plate.assertSameResults(undisturbed, out);
    assertArrayEquals(largeInput, Files.readAllBytes(plate.input.resolve(LARGE)));
  }
}
