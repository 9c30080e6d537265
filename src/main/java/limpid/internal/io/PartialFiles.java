package limpid.internal.io;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/** The hidden files that hold unfinished work. They go when Java exits, on Ctrl-C too. */
public final class PartialFiles {
  private static final String PREFIX = ".limpid-";
  private static final String SUFFIX = ".part";
  private static final Set<File> LIVE = ConcurrentHashMap.newKeySet();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> LIVE.forEach(File::delete)));
  }

  private PartialFiles() {}

  /** Creates an empty file beside the target, under a name that no other process takes. */
  static Path createFor(Path target) throws IOException {
    Path partial = target.resolveSibling(prefixFor(target) + UUID.randomUUID() + SUFFIX);
    LIVE.add(Files.createFile(partial).toFile());
    return partial;
  }

  /**
   * Tells whether a file holds unfinished work for the target, which a killed run leaves behind.
   */
  public static boolean isFor(Path file, Path target) {
    String name = file.getFileName().toString();
    return name.endsWith(SUFFIX) && name.startsWith(prefixFor(target));
  }

  /** Deletes a file if it is still there. One that is in use is tried again at exit. */
  static void delete(Path partial) {
    File file = partial.toFile();
    if (file.delete() || !file.exists()) {
      LIVE.remove(file);
    }
  }

  /** The target's name is hashed, since it may be as long as a name can be. */
  private static String prefixFor(Path target) {
    byte[] name = target.getFileName().toString().getBytes(StandardCharsets.UTF_8);
    return PREFIX + Long.toHexString(UUID.nameUUIDFromBytes(name).getLeastSignificantBits()) + "-";
  }
}
