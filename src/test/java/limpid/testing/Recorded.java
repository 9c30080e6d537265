package limpid.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Files that are generated from the code and kept in the repository. */
public final class Recorded {
  /** How to bring them up to date. */
  public static final String REMEDY =
      "Run: mvn test -Dtest='PublicSurfaceTest,OptionReferenceTest' -Dlimpid.record=true";

  private Recorded() {}

  /** Returns the file's lines, after writing the present ones if that was asked for. */
  public static List<String> lines(Path file, List<String> present) throws IOException {
    if (Boolean.getBoolean("limpid.record")) {
      Files.write(file, present);
    }
    return Files.readAllLines(file);
  }
}
