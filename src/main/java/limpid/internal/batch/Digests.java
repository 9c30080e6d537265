package limpid.internal.batch;

import ij.ImagePlus;
import ij.measure.Calibration;
import java.awt.Rectangle;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import limpid.internal.file.FileErrors;
import limpid.internal.io.StackReader;

/** SHA-256 sums, by which a batch knows that something has changed. Dates of files can lie. */
public final class Digests {
  private Digests() {}

  static String of(String text) {
    MessageDigest digest = start();
    digest.update(text.getBytes(StandardCharsets.UTF_8));
    return hex(digest);
  }

  static String of(Path file) {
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
    ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * all.width);
    int colours = image.getBitDepth() == 24 ? 3 : 1;
    for (int i = 0; i < image.getStackSize() * colours; i++) {
      for (float[] row :
          StackReader.read(image, new int[] {1 + i / colours}, i % colours, all).rows) {
        bytes.asFloatBuffer().put(row);
        digest.update(bytes.array());
      }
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
