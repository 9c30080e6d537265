package limpid.internal.batch;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonParseException;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import limpid.LimpidException;
import limpid.internal.file.FileErrors;
import limpid.internal.file.OutputFile;
import limpid.internal.file.PartialFiles;

/**
 * A batch's results, its summary, and in a hidden folder the outcome of each file. Every file has
 * its own outcome, written whole, so processes that share the folder need no locks.
 */
final class OutputFolder {
  static final Gson JSON = new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create();

  private static final String STATE = ".limpid";
  private static final String OUTCOME = ".outcome.json";

  final Path path;

  OutputFolder(Path path) {
    this.path = path;
  }

  static boolean holdsResults(Path folder) {
    return Files.isDirectory(folder.resolve(STATE));
  }

  /** Creates the folder, and checks that it can be written. */
  void prepare(boolean overwrite) {
    if (Files.exists(path) && !Files.isDirectory(path)) {
      throw new LimpidException("'" + path + "' is a file. Give a folder for the results.");
    }
    // In this order: another shard writes the summary only after it has made the hidden folder.
    if (Files.exists(summary()) && !holdsResults(path)) {
      OutputFile.of(summary(), overwrite);
    }
    create(path.resolve(STATE));
    OutputFile.of(summary(), true);
  }

  static void create(Path folder) {
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
    } catch (IOException e) {
      throw FileErrors.writing(folder, e);
    }
  }

  Path summary() {
    return path.resolve("summary.csv");
  }

  /** A TIFF keeps its name. Another file gets ".tif" added, so a.png and a.jpg stay apart. */
  static String resultName(String file) {
    return file.toLowerCase(Locale.ROOT).matches("(?s).*\\.tiff?") ? file : file + ".tif";
  }

  Path result(String file) {
    return path.resolve(resultName(file));
  }

  Path parameters(String recipeSum) {
    return path.resolve(STATE).resolve(recipeSum + ".parameters.json");
  }

  /** Returns the stored outcome of a file, or null. */
  Outcome outcome(String file) {
    return read(outcomePath(file));
  }

  List<Outcome> outcomes() {
    return list(path.resolve(STATE), "*" + OUTCOME).stream()
        .map(OutputFolder::read)
        .filter(Objects::nonNull)
        .collect(Collectors.toList());
  }

  void store(Outcome outcome) {
    OutputFile.of(outcomePath(outcome.file), true)
        .write(out -> out.write(JSON.toJson(outcome).getBytes(UTF_8)));
  }

  /** Deletes what killed runs left of these files; other shards' files may be in progress. */
  void sweep(List<String> files) {
    PartialFiles.deleteFor(files.stream().map(this::result).collect(Collectors.toList()));
    PartialFiles.deleteFor(files.stream().map(this::outcomePath).collect(Collectors.toList()));
  }

  private Path outcomePath(String file) {
    return path.resolve(STATE).resolve(Digests.of(file) + OUTCOME);
  }

  /** An outcome that makes no sense counts as none. */
  private static Outcome read(Path stored) {
    Outcome outcome;
    try {
      outcome = JSON.fromJson(new String(Files.readAllBytes(stored), UTF_8), Outcome.class);
    } catch (NoSuchFileException | JsonParseException e) {
      return null;
    } catch (IOException e) {
      throw FileErrors.reading(stored, e);
    }
    if (outcome != null && outcome.format > Outcome.FORMAT) {
      throw new LimpidException(
          "A newer Limpid wrote '" + stored + "'. Update Limpid, or give another output folder.");
    }
    return outcome == null || outcome.file == null ? null : outcome;
  }

  private static List<Path> list(Path folder, String glob) {
    List<Path> files = new ArrayList<>();
    try (DirectoryStream<Path> stream = Files.newDirectoryStream(folder, glob)) {
      stream.forEach(files::add);
    } catch (IOException e) {
      throw FileErrors.reading(folder, e);
    }
    return files;
  }
}
