package limpid.internal.io;

import ij.ImagePlus;
import java.awt.Rectangle;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.stream.IntStream;
import limpid.internal.grid.Volume;

/** The TIFF variants that tifffile and libtiff wrote; make.py, beside them, says how. */
final class Fixtures {
  static final Path FOLDER = Paths.get("src", "test", "resources", "tiff");

  private Fixtures() {}

  static ImagePlus open(String name) {
    return ImageFiles.open(FOLDER.resolve(name));
  }

  /** Returns all planes as z. */
  static Volume pixels(ImagePlus image) {
    return pixels(image, new Rectangle(image.getWidth(), image.getHeight()));
  }

  static Volume pixels(ImagePlus image, Rectangle area) {
    return StackReader.read(
        image, IntStream.rangeClosed(1, image.getStackSize()).toArray(), 0, area);
  }
}
