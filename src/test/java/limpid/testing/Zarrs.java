package limpid.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import ij.ImagePlus;
import java.awt.Rectangle;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.io.ImageFiles;
import limpid.internal.io.StackReader;
import limpid.internal.simulation.Noise;
import limpid.internal.simulation.Phantom;
import limpid.internal.stack.Results;
import limpid.internal.stack.VoxelSizes;

/** Small images in OME-Zarr, and what tests ask of them. */
public final class Zarrs {
  private Zarrs() {}

  /** Returns noisy cells, with 0.1 micrometres a pixel and 0.15 a slice. */
  public static ImagePlus cells(Shape shape, int channels, int frames) {
    Shape all = new Shape(shape.nx, shape.ny, shape.nz * channels * frames);
    Volume counts = Noise.poisson(Phantom.CELLS.draw(all, 1).map(value -> 10 + 200 * value), 2);
    ImagePlus image = Results.image("cells", counts);
    image.setDimensions(channels, shape.nz, frames);
    VoxelSizes.set(image, new double[] {0.1, 0.1, 0.15});
    return image;
  }

  /** Saves an image in the format that the name asks for, and returns the name. */
  public static Path save(ImagePlus image, Path path) {
    ImageFiles.save(image, ImageFiles.claim(path, true));
    return path;
  }

  /** Returns the rows of all planes. */
  public static float[][] rows(Path path) {
    ImagePlus image = ImageFiles.open(path);
    int[] planes = IntStream.rangeClosed(1, image.getStackSize()).toArray();
    return StackReader.read(image, planes, 0, new Rectangle(image.getWidth(), image.getHeight()))
        .rows;
  }

  /** Returns the files in a folder and below it, by their names from there. */
  public static SortedMap<String, ByteBuffer> files(Path folder) throws IOException {
    SortedMap<String, ByteBuffer> files = new TreeMap<>();
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path file : all.filter(Files::isRegularFile).toArray(Path[]::new)) {
        files.put(folder.relativize(file).toString(), ByteBuffer.wrap(Files.readAllBytes(file)));
      }
    }
    return files;
  }

  /** Writes JSON in which single quotes stand for double ones. */
  public static void json(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    Files.write(file, text.replace('\'', '"').getBytes(UTF_8));
  }
}
