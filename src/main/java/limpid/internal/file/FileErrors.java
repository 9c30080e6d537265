package limpid.internal.file;

import java.io.EOFException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.ZipException;
import limpid.LimpidException;

/** Puts the failures of files into a user's words. */
public final class FileErrors {
  private FileErrors() {}

  /** Returns the error for a file that could not be read. */
  public static LimpidException reading(Path file, Exception cause) {
    if (cause instanceof EOFException) {
      return reading(file, UnreadableException.truncated());
    }
    if (cause instanceof ZipException) {
      return reading(file, UnreadableException.damaged("its compressed data is corrupt"));
    }
    if (cause instanceof UnreadableException) {
      return new LimpidException("'" + file + "' " + cause.getMessage(), cause);
    }
    return new LimpidException("Cannot read '" + file + "': " + reason(cause) + ".", cause);
  }

  /** Returns the error for a file that could not be written. */
  public static LimpidException writing(Path file, Exception cause) {
    return new LimpidException(
        "Cannot write '" + file + "': " + reason(cause) + ". Mend that, or choose another place.",
        cause);
  }

  private static String reason(Exception cause) {
    if (cause instanceof NoSuchFileException) {
      return "there is no such file or folder";
    }
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    String reason =
        cause instanceof FileSystemException
            ? ((FileSystemException) cause).getReason()
            : cause.getMessage();
    return reason == null ? "the file system refused" : reason;
  }
}
