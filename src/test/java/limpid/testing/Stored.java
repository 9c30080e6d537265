package limpid.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What release 0.1.0 wrote: results, a report, a recorded macro and a half-done batch. */
public final class Stored {
  private static final Path FORMAT_1 = Paths.get("src", "test", "resources", "format1");

  private Stored() {}

  /** Copies it all into a folder. */
  public static void copyTo(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(FORMAT_1)) {
      for (Path file : all.filter(Files::isRegularFile).collect(Collectors.toList())) {
        Path copy = folder.resolve(FORMAT_1.relativize(file).toString());
        Files.createDirectories(copy.getParent());
        Files.copy(file, copy);
      }
    }
  }
}
