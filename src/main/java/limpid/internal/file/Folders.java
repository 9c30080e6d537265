package limpid.internal.file;

import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Lists and deletes folders that other processes may be changing. */
public final class Folders {
  private static final int MOST_TRIES = 10;

  private Folders() {}

  /** Returns the names in a folder; none if it is not there. */
  public static List<String> names(Path folder) throws IOException {
    List<String> names = new ArrayList<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
      entries.forEach(entry -> names.add(entry.getFileName().toString()));
    } catch (NoSuchFileException e) {
      return new ArrayList<>();
    } catch (DirectoryIteratorException e) {
      throw e.getCause();
    }
    return names;
  }

  /** Returns a path without links. Its last part need not exist, and may be renamed meanwhile. */
  public static Path real(Path path) throws IOException {
    Path absolute = path.toAbsolutePath();
    return Files.isSymbolicLink(absolute)
        ? absolute.toRealPath()
        : absolute.getParent().toRealPath().resolve(absolute.getFileName());
  }

  /** Deletes a file or a folder with all in it. A link is deleted, and never followed. */
  public static void delete(Path path) throws IOException {
    for (int tries = 1; ; tries++) {
      if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
        for (String name : names(path)) {
          delete(path.resolve(name));
        }
      }
      try {
        Files.deleteIfExists(path);
        return;
      } catch (DirectoryNotEmptyException e) {
        // Another process may just have been creating a file in it.
        if (tries == MOST_TRIES) {
          throw e;
        }
      }
    }
  }

  /** Returns the bytes of a file, or of all files in a folder. What cannot be read has none. */
  public static long size(File file) {
    File[] entries =
        file.isDirectory() && !Files.isSymbolicLink(file.toPath()) ? file.listFiles() : null;
    return entries == null ? file.length() : Arrays.stream(entries).mapToLong(Folders::size).sum();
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
