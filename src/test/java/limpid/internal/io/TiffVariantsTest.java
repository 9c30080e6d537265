package limpid.internal.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.twelvemonkeys.imageio.plugins.tiff.TIFFImageWriterSpi;
import ij.ImagePlus;
import ij.measure.Calibration;
import ij.process.ShortProcessor;
import java.awt.Rectangle;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Random;
import java.util.zip.CRC32;
import javax.imageio.IIOImage;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.FileImageOutputStream;
import limpid.LimpidException;
import limpid.internal.grid.Volume;
import limpid.testing.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

/** Files from other writers come with the pixels and axes that those writers were given. */
class TiffVariantsTest {
  @ParameterizedTest
  @CsvSource({
    "u8-packbits.tif, 1, 2, 1, 1, 0, 0",
    "i8.tif, 1, 2, 1, 1, -100, 0",
    "u16-lzw-predictor-big-endian.tif, 1, 2, 1, 300, 0, 0",
    "i16-deflate.tif, 1, 2, 1, 300, -20000, 0",
    "u16-tiled-bigtiff.tif, 1, 2, 1, 300, 0, 0",
    "u32-tiled-lzw.tif, 1, 2, 1, 65536, 0, 0",
    "i32.tif, 1, 2, 1, 65536, -20000, 0",
    "f16.tif, 1, 2, 1, 0.25, -10, 0",
    "f32-predictor.tif, 1, 2, 1, 0.25, -10, 0",
    "f64-tiled-predictor.tif, 1, 2, 1, 0.25, -10, 0",
    "rgb-u16.tif, 3, 1, 1, 300, 0, 0",
    "rgb-planar.tif, 3, 1, 1, 1, 0, 0",
    "cropped-in-centimetres.tif, 1, 2, 1, 1, 0, 0",
    "jpeg.tif, 1, 2, 1, 1, 0, 1",
    "axes-ctz.tif, 2, 3, 2, 1, 0, 0",
    "imagej-one-directory.tif, 2, 3, 2, 1, 0, 0",
    "axes.ome.tif, 2, 3, 2, 1, 0, 0"
  })
  void everyRegionHoldsTheRamp(
      String name, int channels, int slices, int frames, double times, double plus, double loss) {
    Random random = new Random(1);
    for (long inMemory : new long[] {0, Long.MAX_VALUE}) {
      ImagePlus image = ImageFiles.open(Fixtures.FOLDER.resolve(name), inMemory);
      assertEquals(inMemory == 0, image.getStack().isVirtual());
      assertArrayEquals(new int[] {37, 21, channels, slices, frames}, image.getDimensions());
      for (int trial = 0; trial < 6; trial++) {
        int x0 = random.nextInt(37);
        int y0 = random.nextInt(21);
        Rectangle area =
            trial == 0
                ? new Rectangle(37, 21)
                : new Rectangle(x0, y0, 1 + random.nextInt(37 - x0), 1 + random.nextInt(21 - y0));
        Volume read = Fixtures.pixels(image, area);
        for (int r = 0; r < read.rows.length; r++) {
          int n = r / area.height;
          int plane =
              5 * (n % channels) + 17 * (n / channels % slices) + 41 * (n / channels / slices);
          for (int x = 0; x < area.width; x++) {
            int ramp = area.x + x + 3 * (area.y + r % area.height) + plane;
            assertEquals(ramp * times + plus, read.rows[r][x], loss);
          }
        }
      }
    }
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/tiff/inputs.csv", numLinesToSkip = 1)
  void realFilesAgreeWithTifffile(
      String name, int width, int height, int channels, int slices, int frames, long crc32) {
    ImagePlus image = ImageFiles.open(TestData.external("inputs/" + name));
    assertArrayEquals(new int[] {width, height, channels, slices, frames}, image.getDimensions());
    CRC32 digest = new CRC32();
    for (float[] row : Fixtures.pixels(image).rows) {
      ByteBuffer bytes = ByteBuffer.allocate(4 * width);
      for (float value : row) {
        bytes.putInt(Float.floatToIntBits(value));
      }
      digest.update(bytes.array());
    }
    assertEquals(crc32, digest.getValue());
  }

  @ParameterizedTest
  @CsvSource({
    "microscopy/confocal_beads.tif, 0.0224919, 0.125, µm",
    "microscopy/redlionfish_psf_8bit.tif, 300.03, 300, nm",
    "microscopy/deconwolf_dapi_001.tif, 1, 1, pixel",
    "other/sem_zeiss_1k.tif, 2.615, 1, µm",
    "tiff/4D-series.ome.tif, 1, 1, pixel",
    "tiff/shapes_uncompressed.tif, 1, 1, pixel"
  })
  void realFilesKeepTheirVoxelSize(String name, double width, double depth, String unit) {
    Calibration calibration = ImageFiles.open(TestData.external("inputs/" + name)).getCalibration();
    assertEquals(width, calibration.pixelWidth, 1e-5 * width);
    assertEquals(depth, calibration.pixelDepth);
    assertEquals(unit, calibration.getUnit());
  }

  @ParameterizedTest
  @CsvSource({"axes.ome.tif", "imagej-one-directory.tif"})
  void theVoxelSizeIsRead(String name) {
    Calibration read = Fixtures.open(name).getCalibration();
    double[] size = {read.pixelWidth, read.pixelHeight, read.pixelDepth};
    assertArrayEquals(new double[] {0.125, 0.25, 0.5}, size);
    assertEquals("µm", read.getUnit());
  }

  @Test
  void centimetresBecomeMicrometres() {
    Calibration read = Fixtures.open("cropped-in-centimetres.tif").getCalibration();
    assertEquals(0.125, read.pixelWidth, 1e-12);
    assertEquals("µm", read.getUnit());
  }

  @Test
  void omeChannelsKeepNamesAndColours() {
    ImagePlus image = Fixtures.open("axes.ome.tif");
    assertEquals("GFP", image.getStack().getSliceLabel(4));
    assertEquals(0xff0000ff, image.getLuts()[0].getRGB(255));
    assertEquals(0xff00ff00, image.getLuts()[1].getRGB(255));
    assertEquals(2.5, image.getCalibration().frameInterval);
  }

  @ParameterizedTest
  @CsvSource({
    "axes-unnamed.tif, which axes",
    "two-series.ome.tif, 2 series",
    "numbered-colours.tif, not intensities"
  })
  void whatWouldBeRestoredWronglyIsRefused(String name, String reason) {
    String message = assertThrows(LimpidException.class, () -> Fixtures.open(name)).getMessage();
    assertTrue(message.contains(reason), message);
  }

  /** Noise fills LZW's table many times over, which the small fixtures do not. */
  @ParameterizedTest
  @CsvSource({"LZW", "PackBits", "Deflate"})
  void noiseSurvivesCompression(String compression, @TempDir Path folder) throws IOException {
    Random random = new Random(2);
    short[] pixels = new short[4000 * 30];
    for (int i = 0; i < pixels.length; i++) {
      pixels[i] = (short) (i % 4000 < 900 ? 0 : random.nextInt(3000));
    }
    ImageWriter writer = new TIFFImageWriterSpi().createWriterInstance(null);
    ImageWriteParam param = writer.getDefaultWriteParam();
    param.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
    param.setCompressionType(compression);
    Path file = folder.resolve("noise.tif");
    try (FileImageOutputStream out = new FileImageOutputStream(file.toFile())) {
      writer.setOutput(out);
      ShortProcessor plane = new ShortProcessor(4000, 30, pixels, null);
      writer.write(null, new IIOImage(plane.get16BitBufferedImage(), null, null), param);
    }
    assertArrayEquals(pixels, (short[]) ImageFiles.open(file).getProcessor().getPixels());
  }
}
