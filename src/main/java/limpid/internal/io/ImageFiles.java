package limpid.internal.io;

import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import limpid.LimpidException;
import limpid.internal.file.FileErrors;
import limpid.internal.file.OutputFile;
import limpid.internal.file.UnreadableException;

/** Opens and saves images without a display. Every failure is a {@link LimpidException}. */
public final class ImageFiles {
  /** A file is loaded if it takes at most one part in so many of the heap. */
  private static final int HEAP_PARTS = 32;

  private ImageFiles() {}

  /**
   * Opens an image with its axes, calibration, colours, labels and Info. A large TIFF comes as a
   * virtual stack, which {@link StackReader} reads in parts.
   */
  public static ImagePlus open(Path file) {
    return open(file, Runtime.getRuntime().maxMemory() / HEAP_PARTS);
  }

  static ImagePlus open(Path file, long mostBytesInMemory) {
    try {
      checkReadable(file);
      try (TiffFile tiff = new TiffFile(file)) {
        return tiff.isTiff()
            ? new TiffReader(tiff).open(mostBytesInMemory)
            : ImageJFormats.open(file);
      }
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
    }
  }

  private static void checkReadable(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw UnreadableException.because("is a folder. Give an image file, or use batch.");
    }
    if (Files.size(file) == 0) {
      throw UnreadableException.damaged("it is empty");
    }
    if (!Files.isReadable(file)) {
      throw new AccessDeniedException(file.toString());
    }
  }

  /** Frees the disk space of a result that was too large for the memory. It is then unusable. */
  public static void release(ImagePlus image) {
    if (image.getStack() instanceof ScratchStack) {
      ((ScratchStack) image.getStack()).close();
    }
  }

  /** Saves an 8-, 16- or 32-bit image of any size as a TIFF that ImageJ opens. */
  public static void save(ImagePlus image, OutputFile file) {
    file.write(new TiffWriter(image)::write);
  }
}
