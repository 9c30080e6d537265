package limpid.command;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.Roi;
import ij.io.FileSaver;
import ij.process.ColorProcessor;
import ij.process.ImageProcessor;
import ij.process.LUT;
import ij.process.ShortProcessor;
import java.awt.Color;
import java.nio.file.Path;
import java.util.Locale;
import limpid.LimpidException;
import limpid.internal.grid.Shape;
import limpid.internal.stack.Results;
import limpid.internal.stack.VoxelSizes;
import limpid.testing.Specimens;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every kind of image must give what its volumes give when each is restored alone. */
class RestorationCommandTest {
  private static final String QUICK = "gain=1 lambda=5 iterations=10 ";
  private static final Shape PLANE = new Shape(24, 20, 1);

  @Test
  void aHyperstackKeepsAllButItsNoise() {
    ImagePlus plain = stack(12);
    plain.setDimensions(2, 3, 2);
    CompositeImage image = new CompositeImage(plain, IJ.COLOR);
    image.setChannelLut(LUT.createLutFromColor(Color.MAGENTA), 2);
    image.setTitle("my [cells] \u00e9.ome.tif");
    image.setProperty("Info", "Objective = 60x");
    VoxelSizes.set(image, new double[] {0.1, 0.1, 0.3});
    image.getCalibration().frameInterval = 2.5;
    float[] before = pixels(image, 8).clone();

    Run run = new Run("poisson", image, QUICK);

    assertEquals("my [cells] \u00e9 restored", run.result.getTitle());
    assertArrayEquals(image.getDimensions(), run.result.getDimensions());
    assertEquals(0.3, run.result.getCalibration().pixelDepth);
    assertEquals(2.5, run.result.getCalibration().frameInterval);
    assertEquals("plane 8", run.result.getStack().getSliceLabel(8));
    assertEquals(Color.MAGENTA.getRGB(), run.result.getLuts()[1].getRGB(255));
    assertTrue(run.result.getInfoProperty().contains("Objective = 60x"));
    assertEquals(4, run.report.volumes().size());
    assertArrayEquals(before, pixels(image, 8));
    ImagePlus alone = planes(image, 8, 10, 12);
    alone.setCalibration(image.getCalibration());
    assertArrayEquals(pixels(new Run("poisson", alone, QUICK).result, 2), pixels(run.result, 10));
  }

  @Test
  void theVoxelsShapeCounts() {
    ImagePlus tall = stack(3);
    tall.getCalibration().pixelDepth = 4;
    float[] calibrated = pixels(new Run("poisson", tall, QUICK).result, 1);
    String stated = QUICK + "pixel_size=0,25 z_step=1";
    assertArrayEquals(calibrated, pixels(new Run("poisson", stack(3), stated).result, 1), 1e-3f);
    assertNotEquals(calibrated[0], pixels(new Run("poisson", stack(3), QUICK).result, 1)[0]);
  }

  @Test
  void rgbIsThreeChannels() {
    ImagePlus grey = stack(3);
    ColorProcessor rgb = new ColorProcessor(PLANE.nx, PLANE.ny);
    for (int c = 1; c <= 3; c++) {
      rgb.setChannel(c, grey.getStack().getProcessor(c).convertToByteProcessor(false));
    }
    ImagePlus result = new Run("poisson", new ImagePlus("rgb", rgb), QUICK).result;
    assertEquals(3, result.getNChannels());
    assertEquals(Color.BLUE.getRGB(), result.getLuts()[2].getRGB(255));
    assertArrayEquals(alone(grey, 3), pixels(result, 3));
  }

  @Test
  void signedPixelsKeepTheirSign() {
    ImageProcessor shifted = stack(1).getProcessor();
    shifted.add(32768 - 500);
    ShortProcessor stored = shifted.convertToShortProcessor(false);
    ImagePlus image = new ImagePlus("signed", stored);
    image.getCalibration().setSigned16BitCalibration();
    ImagePlus result = new Run("poisson", image, QUICK + "offset=-500").result;
    assertFalse(result.getCalibration().calibrated());
    assertEquals(alone(stack(1), 1)[50] - 500, pixels(result, 1)[50], 0.01);
  }

  @Test
  void aVirtualStackIsAStack(@TempDir Path folder) {
    String file = folder.resolve("stack.tif").toString();
    new FileSaver(stack(3)).saveAsTiff(file);
    assertArrayEquals(
        pixels(new Run("poisson", stack(3), QUICK).result, 2),
        pixels(new Run("poisson", IJ.openVirtual(file), QUICK).result, 2));
  }

  @Test
  void aSelectionIsRestoredAloneAndStaysInPlace() {
    ImagePlus image = stack(1);
    image.setRoi(new Roi(4, 6, 30, 8));
    Run run = new Run("poisson", image, QUICK);
    assertEquals(20, run.result.getWidth());
    assertEquals(4, run.result.getCalibration().getX(0));
    assertTrue(run.result.getInfoProperty().contains("makeRectangle(4, 6, 20, 8)"));
    assertArrayEquals(alone(image.crop(), 1), pixels(run.result, 1));
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "17, 1", "1, 17"})
  void oneRowOrOnePixelIsAnImage(int width, int height) {
    ImagePlus image = Results.image("thin", Specimens.counts(new Shape(width, height, 1), 1));
    ImagePlus result = new Run("poisson", image, Specimens.psf(1), "").result;
    assertArrayEquals(image.getDimensions(), result.getDimensions());
    double mean = image.getStatistics().mean;
    assertEquals(mean, result.getStatistics().mean, 0.2 * mean);
  }

  @ParameterizedTest
  @CsvSource({"TIME", "Unrelated"})
  void planesThatAreNotSlicesAreRestoredApart(String planes) {
    Run run = new Run("poisson", stack(3), QUICK + "planes=" + planes);
    assertEquals(3, run.result.getNSlices());
    assertArrayEquals(alone(stack(3), 2), pixels(run.result, 2));
  }

  @ParameterizedTest
  @CsvSource({"3, 1", "1, 3"})
  void channelsOrFramesCanBeSlices(int channels, int frames) {
    ImagePlus image = stack(3);
    image.setDimensions(channels, 1, frames);
    assertArrayEquals(
        pixels(new Run("poisson", stack(3), QUICK).result, 2),
        pixels(new Run("poisson", image, QUICK + "planes=z").result, 2));
  }

  @Test
  void aFlatPsfWorksPlaneByPlane() {
    assertArrayEquals(
        pixels(new Run("poisson", planes(stack(3), 2), Specimens.psf(1), QUICK).result, 1),
        pixels(new Run("poisson", stack(3), Specimens.psf(1), QUICK).result, 2));
  }

  @Test
  void eachChannelGetsItsOwnWavelength() {
    ImagePlus image = stack(2);
    image.setDimensions(2, 1, 1);
    String optics = QUICK + "na=1,2 immersion=Water pixel_size=0.08 wavelength=";
    ImagePlus both = new Run("poisson", image, optics + "450,650").result;
    assertArrayEquals(
        pixels(new Run("poisson", planes(image, 2), optics + "650").result, 1), pixels(both, 2));
  }

  @Test
  void eachChannelGetsItsOwnPsf() {
    ImagePlus image = stack(2);
    image.setDimensions(2, 1, 1);
    ImagePlus psfs =
        Specimens.image(
            "two",
            new Shape(15, 15, 2),
            (x, y, z) -> Specimens.spot(7, 7, 0, 1 + z * 0.8).at(x, y, 0));
    psfs.setDimensions(2, 1, 1);
    assertArrayEquals(
        pixels(new Run("poisson", planes(image, 2), planes(psfs, 2), QUICK).result, 1),
        pixels(new Run("poisson", image, psfs, QUICK).result, 2));
    assertThrows(LimpidException.class, () -> new Run("poisson", stack(1), psfs, QUICK));
  }

  @ParameterizedTest
  @CsvSource({
    "na=1.2 wavelength=500, 'pixel_size'",
    "na=1.2 pixel_size=0.1, 'wavelength'",
    "na=1.2 pixel_size=0.1 wavelength=500;600, 2 values",
    "psf_prepare=none, 'psf_prepare'",
    "tau=100, 'tau'"
  })
  void whatCannotWorkIsNamed(String options, String expected) {
    String message =
        assertThrows(LimpidException.class, () -> new Run("poisson", stack(1), QUICK + options))
            .getMessage();
    assertTrue(message.contains(expected), message);
  }

  @Test
  void theLocaleChangesNothing() {
    String options = "gain=1,5 iterations=10 BOUNDARY=PERIODIC";
    ImagePlus expected = new Run("poisson", stack(1), options).result;
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag("tr-TR"));
    try {
      ImagePlus result = new Run("poisson", stack(1), options).result;
      assertArrayEquals(pixels(expected, 1), pixels(result, 1));
      assertEquals(expected.getInfoProperty(), result.getInfoProperty());
    } finally {
      Locale.setDefault(before);
    }
  }

  private static ImagePlus stack(int planes) {
    ImageStack stack = new ImageStack(PLANE.nx, PLANE.ny);
    for (int n = 1; n <= planes; n++) {
      stack.addSlice("plane " + n, Results.plane(Specimens.counts(PLANE, n), 0));
    }
    return new ImagePlus("cells", stack);
  }

  private static ImagePlus planes(ImagePlus image, int... indices) {
    ImageStack stack = new ImageStack(image.getWidth(), image.getHeight());
    for (int index : indices) {
      stack.addSlice(image.getStack().getProcessor(index));
    }
    return new ImagePlus("part", stack);
  }

  private static float[] alone(ImagePlus image, int index) {
    return pixels(new Run("poisson", planes(image, index), QUICK).result, 1);
  }

  private static float[] pixels(ImagePlus image, int index) {
    return (float[]) image.getStack().getPixels(index);
  }
}
