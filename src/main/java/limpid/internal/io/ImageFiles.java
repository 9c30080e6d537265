package limpid.internal.io;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.Locale;
import limpid.LimpidException;
import limpid.internal.file.OutputFile;
import limpid.internal.zarr.ZarrFolder;
import limpid.internal.zarr.ZarrGroup;

/** Opens and saves images without a display. Every failure is a {@link LimpidException}. */
public final class ImageFiles {
  /**
   * A system property that is true where the process is Limpid's alone, so libraries may not log.
   */
  public static final String OWNS_OUTPUT = "limpid.ownsOutput";

  private ImageFiles() {}

  /**
   * Opens the one image of a file with its axes, calibration, colours, labels, Info and {@link
   * Origin}. A large one comes as a virtual stack, which {@link StackReader} reads in parts.
   */
  public static ImagePlus open(Path path) {
    try (ImageFile file = new ImageFile(path)) {
      return file.open(file.only());
    }
  }

  static ImagePlus open(Path path, long mostBytesInMemory) {
    try (ImageFile file = new ImageFile(path)) {
      return file.open(file.only(), mostBytesInMemory);
    }
  }

  /** Opens a series, counted from 1. */
  public static ImagePlus openSeries(Path path, int series) {
    try (ImageFile file = new ImageFile(path)) {
      ImagePlus image = file.open(series);
      // A selection saved in the file would crop the result unseen.
      image.deleteRoi();
      return image;
    }
  }

  /** Frees the disk space of a result that was too large for the memory. It is then unusable. */
  public static void release(ImagePlus image) {
    if (image.getStack() instanceof ScratchStack) {
      ((ScratchStack) image.getStack()).close();
    }
  }

  /** Tells whether a result of that name is written as OME-TIFF. */
  public static boolean isOmeTiff(String name) {
    return name.toLowerCase(Locale.ROOT).matches("(?s).*\\.ome\\.tiff?");
  }

  /** Checks that an image can be saved there, as TIFF or as OME-Zarr. The inputs may be null. */
  public static OutputFile claim(Path path, boolean overwrite, Path... inputs) {
    if (!ZarrGroup.isZarrName(path.toString())) {
      return OutputFile.image(path, overwrite, inputs);
    }
    OutputFile folder = OutputFile.folder(path, overwrite, inputs);
    ZarrFolder.check(path, overwrite);
    return folder;
  }

  /** Saves an 8-, 16- or 32-bit image of any size, in the format that the file's name asks for. */
  public static void save(ImagePlus image, OutputFile file) {
    if (ZarrGroup.isZarrName(file.path().toString())) {
      new OmeZarrWriter(image).write(file);
      return;
    }
    TiffWriter writer = new TiffWriter(image);
    file.write(isOmeTiff(file.path().toString()) ? writer::writeOme : writer::write);
  }
}
