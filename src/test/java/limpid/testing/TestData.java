package limpid.testing;

import static org.junit.jupiter.api.Assumptions.assumeFalse;

import ij.ImagePlus;
import ij.ImageStack;
import ij.io.Opener;
import java.nio.file.Path;
import java.nio.file.Paths;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;

/** Images for tests, read by ImageJ and so independently of Limpid's own reader. */
public final class TestData {
  private TestData() {}

  /** Returns a file of the external data folder, or skips the test where there is no folder. */
  public static Path external(String relative) {
    String folder = System.getProperty("limpid.data", "");
    assumeFalse(folder.isEmpty(), "Needs -Dlimpid.data=FOLDER");
    return Paths.get(folder, relative);
  }

  /** Returns a file of the exact solutions. */
  public static Path reference(String name) {
    return Paths.get("src", "test", "resources", "reference", name);
  }

  /** Reads a TIFF file, with its planes as z. */
  public static Volume read(Path file) {
    ImagePlus image = new Opener().openImage(file.toAbsolutePath().toString());
    if (image == null) {
      throw new IllegalArgumentException("ImageJ cannot open " + file);
    }
    Shape shape = new Shape(image.getWidth(), image.getHeight(), image.getStackSize());
    ImageStack stack = image.getStack();
    return Volume.of(shape, stack::getVoxel);
  }
}
