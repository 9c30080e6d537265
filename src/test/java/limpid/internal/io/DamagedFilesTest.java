package limpid.internal.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.io.FileSaver;
import ij.plugin.FITS_Writer;
import ij.plugin.PNM_Writer;
import ij.plugin.filter.AVI_Writer;
import ij.process.ShortProcessor;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import limpid.LimpidException;
import limpid.internal.file.UnreadableException;
import limpid.internal.grid.Volume;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever is wrong with a file, the reader gives an image or a message that names the file. */
class DamagedFilesTest {
  private static final int TRIALS = Integer.getInteger("limpid.trials", 80);
  private static final int[] EXTREMES = {0, 1, -1, 0xffff, 0x10000, Integer.MAX_VALUE, 1 << 31};

  @TempDir Path folder;

  static List<Path> fixtures() throws IOException {
    try (Stream<Path> files = Files.list(Fixtures.FOLDER)) {
      return files.filter(file -> file.toString().endsWith(".tif")).collect(Collectors.toList());
    }
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  void changedBytesGiveAnImageOrAClearError(Path fixture) throws IOException {
    byte[] whole = Files.readAllBytes(fixture);
    Random random = new Random(fixture.getFileName().toString().hashCode());
    int refused = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      ByteBuffer bytes = ByteBuffer.wrap(whole.clone());
      bytes.order(random.nextBoolean() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
      for (int hit = random.nextInt(3); hit >= 0; hit--) {
        // Headers lie at either end.
        int depth = random.nextInt(random.nextBoolean() ? 300 : whole.length - 4);
        int at = random.nextBoolean() ? depth : whole.length - 4 - depth;
        if (random.nextBoolean()) {
          bytes.put(at, (byte) random.nextInt());
        } else {
          bytes.putInt(at, EXTREMES[random.nextInt(EXTREMES.length)]);
        }
      }
      refused += readOrNull(bytes.array(), "damaged.tif") == null ? 1 : 0;
    }
    assertTrue(refused > 0);
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  void aCutFileNeverGivesOtherPixels(Path fixture) throws IOException {
    assertCutsAreNoticed(Files.readAllBytes(fixture), "cut.tif", TRIALS / 4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"png", "jpg", "gif", "bmp", "pgm", "fits", "zip", "avi"})
  void otherFormatsAreReadWholeOrRefused(String format) throws IOException {
    ImagePlus image = Fixtures.open("u8-packbits.tif");
    ImagePlus plane = new ImagePlus("plane", image.getStack().getProcessor(1));
    Path file = folder.resolve("whole." + format);
    write(plane, format, file.toString());
    Volume read = Fixtures.pixels(ImageFiles.open(file));
    assertEquals(30 + 3 * 5, read.get(30, 5, 0), format.equals("jpg") ? 2 : 0);
    assertCutsAreNoticed(Files.readAllBytes(file), "cut." + format, 12);
  }

  @Test
  void aHeaderThatClaimsMoreThanTheFileHoldsIsRefused() throws IOException {
    Path file = folder.resolve("small.tif");
    IJ.save(new ImagePlus("small", new ShortProcessor(16, 16)), file.toString());
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file));
    // ImageJ's second and third fields are the width and the height.
    for (int field : new int[] {1, 2}) {
      bytes.putInt(10 + 12 * field + 8, 40_000);
    }
    assertRefused(bytes.array(), "damaged or incomplete");
    assertRefused(replaced("imagej-one-directory.tif", "images=12", "images=99"), "claims more");
    assertRefused(replaced("axes.ome.tif", "SizeZ=\"3\"", "SizeZ=\"9\""), "claims 36 planes");
  }

  @Test
  void omeXmlMayNotDeclareEntities() throws IOException {
    Path secret = Files.write(folder.resolve("secret"), new byte[] {'7'});
    String xml =
        "<!DOCTYPE OME [<!ENTITY e SYSTEM '"
            + secret.toUri()
            + "'>]><OME><Pixels>&e;</Pixels></OME>";
    String message = assertThrows(UnreadableException.class, () -> OmeXml.parse(xml)).getMessage();
    assertTrue(message.contains("DOCTYPE"), message);
  }

  @Test
  void otherFilesAreRefusedForTheirOwnReason() throws IOException {
    assertRefused(new byte[0], "empty");
    assertRefused("ZISRAWFILE".getBytes(StandardCharsets.US_ASCII), "Bio-Formats");
    assertTrue(refusal(folder).contains("is a folder"));
    assertTrue(refusal(folder.resolve("absent.tif")).contains("no such file"));
  }

  private static void write(ImagePlus plane, String format, String path) throws IOException {
    if (format.equals("zip")) {
      new FileSaver(plane).saveAsZip(path);
    } else if (format.equals("avi")) {
      new AVI_Writer().writeImage(plane, path, AVI_Writer.NO_COMPRESSION, 0);
    } else if (format.equals("pgm") || format.equals("fits")) {
      WindowManager.setTempCurrentImage(plane);
      (format.equals("pgm") ? new PNM_Writer() : new FITS_Writer()).run(path);
      WindowManager.setTempCurrentImage(null);
    } else {
      ImageIO.write(plane.getProcessor().getBufferedImage(), format, new File(path));
    }
  }

  private void assertCutsAreNoticed(byte[] whole, String name, int trials) throws IOException {
    Volume expected = readOrNull(whole, name);
    Random random = new Random(3);
    for (int trial = 0; trial < trials; trial++) {
      int length = trial < 3 ? whole.length - 1 - 9 * trial : random.nextInt(whole.length);
      Volume read = readOrNull(Arrays.copyOf(whole, length), name);
      if (read != null) {
        assertArrayEquals(expected.rows, read.rows, "Cut to " + length + " bytes");
      }
    }
  }

  private Volume readOrNull(byte[] bytes, String name) throws IOException {
    Path file = Files.write(folder.resolve(name), bytes);
    try {
      return Fixtures.pixels(ImageFiles.open(file));
    } catch (LimpidException e) {
      assertTrue(e.getMessage().startsWith("'" + file + "' "), e.getMessage());
      assertFalse(e.getMessage().matches("(?s).*(Exception|null|\n).*"), e.getMessage());
      return null;
    }
  }

  private static byte[] replaced(String fixture, String from, String to) throws IOException {
    byte[] bytes = Files.readAllBytes(Fixtures.FOLDER.resolve(fixture));
    String text = new String(bytes, StandardCharsets.ISO_8859_1);
    return text.replace(from, to).getBytes(StandardCharsets.ISO_8859_1);
  }

  private void assertRefused(byte[] bytes, String reason) throws IOException {
    String message = refusal(Files.write(folder.resolve("bad.czi"), bytes));
    assertTrue(message.contains(reason), message);
  }

  private static String refusal(Path file) {
    return assertThrows(LimpidException.class, () -> ImageFiles.open(file)).getMessage();
  }
}
