package limpid;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import ij.ImageStack;
import java.util.Arrays;
import limpid.internal.command.Commands;
import limpid.internal.command.LimpidCommand;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.option.MacroText;
import limpid.internal.stack.Hyperstack;
import limpid.testing.Specimens;
import net.imagej.ImgPlus;
import net.imagej.axis.CalibratedAxis;
import net.imglib2.Cursor;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The ops take what the commands take, and give the same pixels. */
class PipelineTest {
  private static final Shape SHAPE = new Shape(90, 40, 6);
  private static final Options QUICK = Options.defaults().gain(1).lambda(5).iterations(10);

  /** Two channels of six slices, of which the second is ten times as bright. */
  private static Img<FloatType> twoChannels() {
    Img<FloatType> image = ArrayImgs.floats(SHAPE.nx, SHAPE.ny, 2, SHAPE.nz);
    for (int c = 0; c < 2; c++) {
      Volume counts = Specimens.counts(SHAPE, c);
      Cursor<FloatType> cursor = Views.flatIterable(Views.hyperSlice(image, 2, c)).cursor();
      for (float[] row : counts.rows) {
        for (float count : row) {
          cursor.next().set(count * (1 + 9 * c));
        }
      }
    }
    return image;
  }

  private static float[] flat(RandomAccessibleInterval<FloatType> image) {
    float[] values = new float[(int) image.size()];
    int i = 0;
    for (FloatType value : Views.flatIterable(image)) {
      values[i++] = value.get();
    }
    return values;
  }

  @Test
  void anOpWithOpticsAndTilesGivesTheCommandsPixels() {
    Img<FloatType> image = twoChannels();
    float[] values = flat(image);
    int plane = SHAPE.nx * SHAPE.ny;
    ImageStack stack = new ImageStack(SHAPE.nx, SHAPE.ny);
    for (int start = 0; start < values.length; start += plane) {
      stack.addSlice(null, Arrays.copyOfRange(values, start, start + plane));
    }
    ImagePlus plus = new ImagePlus("cells", stack);
    plus.setDimensions(2, SHAPE.nz, 1);
    String words =
        "na=1.2 wavelength=461;520 immersion=water microscope=confocal pixel_size=0.1 z_step=0.3 tile=45";
    LimpidCommand command = Commands.named("restore").create(MacroText.parse(words), name -> null);
    command.setInput("image", plus);
    command.run(name -> null);

    Options options =
        Options.defaults()
            .axes("XYCZ")
            .na(1.2)
            .wavelength(461, 520)
            .immersion("water")
            .microscope(Microscope.CONFOCAL)
            .pixelSize(0.1)
            .zStep(0.3)
            .tile(45);
    Result result = Limpid.restore(image, null, options);
    assertEquals(2.0, result.figures().get("tiles"));
    assertArrayEquals(
        flat(Hyperstack.of((ImagePlus) command.getOutput("result"))), flat(result.image()));
    assertArrayEquals(
        flat(result.image()), flat(Limpid.restore(image, null, result.chosen()).image()));
  }

  @Test
  void eachChannelIsRestoredAloneInAnyOrderOfAxes() {
    Img<FloatType> image = twoChannels();
    RandomAccessibleInterval<FloatType> shuffled =
        Views.translate(Views.permute(Views.permute(image, 0, 2), 1, 3), 3, -4, 5, 6);
    RandomAccessibleInterval<FloatType> all =
        Limpid.poisson(shuffled, null, QUICK.axes("czxy")).image();
    assertArrayEquals(shuffled.minAsLongArray(), all.minAsLongArray());
    RandomAccessibleInterval<FloatType> back =
        Views.permute(Views.permute(Views.zeroMin(all), 1, 3), 0, 2);
    for (int c = 0; c < 2; c++) {
      Result alone = Limpid.poisson(Views.hyperSlice(image, 2, c), null, QUICK);
      assertArrayEquals(flat(alone.image()), flat(Views.hyperSlice(back, 2, c)));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"XYZ", "XYCZT", "XYQZ", "XYZZ"})
  void axesThatDoNotFitAreRefused(String axes) {
    String message =
        assertThrows(
                LimpidException.class, () -> Limpid.poisson(twoChannels(), null, QUICK.axes(axes)))
            .getMessage();
    assertTrue(message.contains("'axes'"), message);
  }

  @Test
  void aDatasetGivesItsAxesAndCalibrationAndGetsThemBack() {
    Img<FloatType> image = twoChannels();
    ImgPlus<FloatType> dataset =
        new ImgPlus<>(
            image,
            "cells",
            new CalibratedAxis("X", 100, "nm"),
            new CalibratedAxis("Y", 100, "nm"),
            new CalibratedAxis("Channel", 1, null),
            new CalibratedAxis("Z", 0.3, "micron"));
    Options optics =
        QUICK.na(1.2).wavelength(520).immersion("water").microscope(Microscope.CONFOCAL);
    RandomAccessibleInterval<FloatType> restored = Limpid.poisson(dataset, null, optics).image();
    Result typed = Limpid.poisson(image, null, optics.axes("XYCZ").pixelSize(0.1).zStep(0.3));
    assertArrayEquals(flat(typed.image()), flat(restored));
    assertEquals(0.3, ((ImgPlus<?>) restored).axis(3).averageScale(0, 1));
  }

  @Test
  void aDatasetWithAForeignAxisIsNotSmoothedAlongIt() {
    ImgPlus<FloatType> lifetimes =
        new ImgPlus<>(
            ArrayImgs.floats(8, 8, 4),
            "flim",
            new CalibratedAxis("X", 1, null),
            new CalibratedAxis("Y", 1, null),
            new CalibratedAxis("Lifetime", 1, null));
    String message =
        assertThrows(LimpidException.class, () -> Limpid.restore(lifetimes, null, QUICK))
            .getMessage();
    assertTrue(message.contains("Lifetime"), message);
  }

  @Test
  void aComputedPsfHasTheAiryWidthAndServesAnotherOp() {
    Options lens = Options.defaults().na(0.3).wavelength(450, 600).pixelSize(0.1);
    Result psf = Limpid.psf(lens);
    assertEquals(0.5145 * 0.6 / 0.3, (Double) psf.volumes().get(1).get("fwhm_x"), 0.02);
    RandomAccessibleInterval<FloatType> plane = Views.hyperSlice(twoChannels(), 3, 2);
    Options options = QUICK.axes("XYC");
    assertArrayEquals(
        flat(
            Limpid.poisson(plane, null, options.na(0.3).wavelength(450, 600).pixelSize(0.1))
                .image()),
        flat(Limpid.poisson(plane, psf.image(), options).image()),
        0.05f);
  }

  @Test
  void theNoiseOpFindsEachChannelsGain() {
    NoiseFigures noise = Limpid.noise(twoChannels(), Options.defaults().axes("XYCZ"));
    assertEquals(1, noise.gain(), 0.1);
    assertEquals(10, (Double) noise.volumes().get(1).get("gain"), 1);
  }
}
