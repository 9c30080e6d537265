package limpid.internal.file;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Lists and deletes folders that other processes may be changing. */
public final class Folders {
  private Folders() {}

  /** Returns the names in a folder; none if it is not there. */
  public static List<String> names(Path folder) throws IOException {
    List<String> names = new ArrayList<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
      entries.forEach(entry -> names.add(entry.getFileName().toString()));
    } catch (NoSuchFileException e) {
      return Collections.emptyList();
    } catch (DirectoryIteratorException e) {
      throw e.getCause();
    }
    return names;
  }

  /** Deletes a file or a folder with all in it. A link is deleted, and never followed. */
  public static void delete(Path path) throws IOException {
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      for (String name : names(path)) {
        delete(path.resolve(name));
      }
    }
    Files.deleteIfExists(path);
  }

  /**
   * Gives a folder that is not empty its name, unless another has taken that. Unlike a file, a
   * folder is never replaced by a rename, so the first of several processes wins.
   */
  public static void publish(Path folder, Path name) throws IOException {
    try {
      Files.move(folder, name, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      delete(folder);
      if (!Files.isDirectory(name)) {
        throw e;
      }
    }
  }
}
