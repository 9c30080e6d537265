package limpid.internal.batch;

import ij.ImagePlus;
import ij.measure.Calibration;
import java.awt.Rectangle;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Random;
import java.util.TreeSet;
import limpid.internal.file.FileErrors;
import limpid.internal.file.Folders;
import limpid.internal.grid.Region;
import limpid.internal.grid.Shape;
import limpid.internal.image.Hypervolume;
import limpid.internal.image.Metadata;
import limpid.internal.image.StatedOptics;
import limpid.internal.io.StackReader;
import limpid.internal.stack.Hyperstack;

/** SHA-256 sums, by which a batch knows that something has changed. Dates of files can lie. */
public final class Digests {
  private static final Shape STACK_BOX = new Shape(128, 128, 16);
  private static final Shape PLANE_BOX = new Shape(512, 512, 1);
  private static final int MOST_BOXES = 64;

  private Digests() {}

  static String of(String text) {
    MessageDigest digest = start();
    digest.update(text.getBytes(StandardCharsets.UTF_8));
    return hex(digest);
  }

  /** Sums a file, or all the names and files in a folder. */
  static String of(Path file) {
    return Files.isDirectory(file) ? ofFolder(file) : ofFile(file);
  }

  private static String ofFolder(Path folder) {
    MessageDigest digest = start();
    try {
      for (String name : new TreeSet<>(Folders.names(folder))) {
        Path entry = folder.resolve(name);
        // A link to a folder could lead in a circle, and file browsers leave files of their own.
        boolean isLinked = Files.isSymbolicLink(entry) && !Files.isRegularFile(entry);
        if (!name.startsWith(".") || name.startsWith(".z")) {
          String sum = isLinked ? Files.readSymbolicLink(entry).toString() : of(entry);
          digest.update((name + "/" + sum).getBytes(StandardCharsets.UTF_8));
        }
      }
    } catch (IOException e) {
      throw FileErrors.reading(folder, e);
    }
    return hex(digest);
  }

  /**
   * Sums what an image says of itself, and its pixels: all of a small one, boxes of a large one.
   */
  static String ofSample(Hyperstack image) {
    Hypervolume volumes = image.volumes();
    Shape whole = volumes.shape();
    Shape box = whole.nz > 1 ? STACK_BOX : PLANE_BOX;
    Shape across = Shape.of(axis -> (whole.size(axis) - 1) / box.size(axis) + 1);
    long boxes = across.voxels() * volumes.channels() * volumes.frames();
    MessageDigest digest = start();
    Random random = new Random(boxes);
    for (int i = 0; i < Math.min(boxes, MOST_BOXES); i++) {
      long index =
          boxes <= MOST_BOXES ? i : (long) ((i + random.nextDouble()) * boxes / MOST_BOXES);
      long[] at = {
        index % across.nx, index / across.nx % across.ny, index / across.nx / across.ny % across.nz
      };
      int volume = (int) (index / across.voxels());
      Region region =
          Region.between(
              axis -> (int) at[axis] * box.size(axis),
              axis -> (int) Math.min(whole.size(axis), (at[axis] + 1) * box.size(axis)));
      volumes
          .read(volume % volumes.channels(), volume / volumes.channels(), region)
          .feed(digest::update);
    }
    Metadata metadata = image.metadata();
    StringBuilder stated = new StringBuilder(hex(digest));
    stated.append(Arrays.toString(image.dimensionsAsLongArray()));
    stated.append(Arrays.toString(metadata.scale.micrometres()));
    stated.append(Arrays.toString(metadata.scale.proportions()));
    for (StatedOptics optics : metadata.optics) {
      Arrays.stream(StatedOptics.Fact.values()).forEach(fact -> stated.append(optics.get(fact)));
    }
    return of(stated.toString());
  }

  private static String ofFile(Path file) {
    MessageDigest digest = start();
    byte[] buffer = new byte[1 << 16];
    try (InputStream in = Files.newInputStream(file)) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        digest.update(buffer, 0, count);
      }
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
    }
    return hex(digest);
  }

  /** Sums the pixels, the axes and the voxel size, since an image need not be a file. */
  public static String of(ImagePlus image) {
    MessageDigest digest = start();
    Rectangle all = new Rectangle(image.getWidth(), image.getHeight());
    int colours = image.getBitDepth() == 24 ? 3 : 1;
    for (int i = 0; i < image.getStackSize() * colours; i++) {
      StackReader.read(image, new int[] {1 + i / colours}, i % colours, all).feed(digest::update);
    }
    Calibration scale = image.getCalibration();
    double[] voxel = {scale.pixelWidth, scale.pixelHeight, scale.pixelDepth};
    String units = scale.getXUnit() + scale.getYUnit() + scale.getZUnit();
    return of(
        hex(digest) + Arrays.toString(image.getDimensions()) + Arrays.toString(voxel) + units);
  }

  private static MessageDigest start() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java has SHA-256", e);
    }
  }

  private static String hex(MessageDigest digest) {
    return String.format("%064x", new BigInteger(1, digest.digest()));
  }
}
