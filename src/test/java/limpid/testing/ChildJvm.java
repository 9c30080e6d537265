package limpid.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A program that has run in a JVM of its own, with a temporary folder as its home. */
public final class ChildJvm {
  private static final int HANG_MINUTES = 5;

  public final int status;
  public final String output;

  private ChildJvm(int status, String output) {
    this.status = status;
    this.output = output;
  }

  /** Runs {@code java} with those arguments in the folder, and waits for it. */
  public static ChildJvm java(Path folder, String... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Paths.get(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-Duser.home=" + folder);
    command.add("-Dfile.encoding=UTF-8");
    command.add("-XX:+UseSerialGC");
    command.addAll(Arrays.asList(arguments));
    return run(folder, command);
  }

  /** Runs a launcher in the folder, and waits for it. */
  public static ChildJvm run(Path folder, List<String> command)
      throws IOException, InterruptedException {
    Path log = Files.createTempFile(folder, "output", ".log");
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    Process process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      boolean ended = process.waitFor(HANG_MINUTES, TimeUnit.MINUTES);
      String output = new String(Files.readAllBytes(log), UTF_8);
      assertTrue(ended, "It hangs:\n" + output);
      return new ChildJvm(process.exitValue(), output);
    } finally {
      process.destroyForcibly();
    }
  }

  /** Returns the jar or the folder that holds a class. */
  public static Path home(Class<?> type) throws URISyntaxException {
    return Paths.get(type.getProtectionDomain().getCodeSource().getLocation().toURI());
  }

  /** Checks the exit status, and that the output holds each of the texts. */
  public ChildJvm expect(int expectedStatus, String... texts) {
    assertEquals(expectedStatus, status, output);
    for (String text : texts) {
      assertTrue(output.contains(text), "No '" + text + "' in:\n" + output);
    }
    return this;
  }
}
