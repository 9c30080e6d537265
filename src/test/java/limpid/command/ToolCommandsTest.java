package limpid.command;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import ij.gui.Plot;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import limpid.LimpidException;
import limpid.internal.command.Commands;
import limpid.internal.command.Host;
import limpid.internal.command.LimpidCommand;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.option.MacroText;
import limpid.internal.report.Report;
import limpid.internal.stack.Hyperstack;
import limpid.internal.stack.Results;
import limpid.internal.stack.VoxelSizes;
import limpid.testing.Volumes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands that restore nothing: psf, psf-from-beads, noise, simulate and compare. */
class ToolCommandsTest {
  private final Map<String, ImagePlus> open = new HashMap<>();
  private final Host host = open::get;
  private LimpidCommand command;
  private Report report;

  private void run(String name, ImagePlus current, String options) {
    command = Commands.named(name).create(MacroText.parse(options), host);
    if (current != null) {
      command.setInput("image", current);
    }
    report = command.run(host);
  }

  private ImagePlus make(String name, ImagePlus current, String options) {
    run(name, current, options);
    return (ImagePlus) command.getOutput("result");
  }

  private double figure(int volume, String key) {
    return ((Number) report.volumes().get(volume).get(key)).doubleValue();
  }

  private static Volume pixels(ImagePlus image) {
    return Hyperstack.of(image).volumes().read(0, 0);
  }

  @Test
  void noiseFindsWhatSimulatePutIn() {
    run("noise", make("simulate", null, "blur=1.5 peak=200 gain=3 offset=100 read_noise=6"), "");
    assertEquals(3, figure(0, "gain"), 0.12);
    assertEquals(88, figure(0, "zero_level"), 2);
    assertEquals(0, figure(0, "hot"));
    Plot plot = (Plot) command.getOutput("plot");
    assertEquals(
        3 * (plot.getXValues()[1] - 88), plot.getYValues()[1], 0.05 * plot.getYValues()[1]);
  }

  @Test
  void aConstantImageHasNoGain() {
    run("noise", Results.image("flat", new Volume(new Shape(20, 20, 1)).fill(4)), "");
    assertTrue(Double.isNaN(figure(0, "gain")));
    assertEquals(1, report.warnings().size());
    assertTrue(((Plot) command.getOutput("plot")).getProcessor().getWidth() > 500);
  }

  @Test
  void compareFindsTheErrorThatSimulatePutIn() {
    ImagePlus noisy = make("simulate", null, "phantom=ramp noise=gaussian sigma=10 truth");
    open.put("truth", (ImagePlus) command.getOutput("truthImage"));
    run("compare", noisy, "truth=truth");
    assertEquals(20, figure(0, "psnr"), 0.1);
    assertEquals(10 * Math.sqrt(2 / Math.PI), figure(0, "mae"), 0.1);
    assertEquals(1, figure(0, "total_ratio"), 0.005);
    run("compare", noisy, "truth=truth peak=1000");
    assertEquals(40, figure(0, "psnr"), 0.1);
    ImagePlus smaller = make("simulate", null, "width=100");
    assertThrows(LimpidException.class, () -> run("compare", smaller, "truth=truth"));
  }

  @Test
  void simulateBlursAsTheDefinitionSays() {
    Volume object = Volumes.random(new Shape(20, 15, 1), 1).map(Math::abs);
    open.put("object", Results.image("object", object));
    Volume blurred =
        pixels(make("simulate", null, "image=object blur=1.2 noise=none boundary=periodic kernel"));
    Volume kernel = pixels((ImagePlus) command.getOutput("kernelImage"));
    assertEquals(0, Volumes.largestDifference(kernel, Volumes.gaussian(11, 1.2)), 1e-7);
    assertEquals(
        0, Volumes.largestDifference(blurred, Volumes.convolve(object, kernel, true)), 1e-5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"poisson", "gaussian", "gamma", "salt-and-pepper", "random-valued"})
  void theSeedDecidesTheNoise(String noise) {
    String options = "phantom=circles width=30 slices=3 noise=" + noise;
    Volume first = pixels(make("simulate", null, options));
    assertArrayEquals(first.rows, pixels(make("simulate", null, options)).rows);
    assertFalse(
        Arrays.deepEquals(first.rows, pixels(make("simulate", null, options + " seed=2")).rows));
  }

  @Test
  void psfTakesTheImagesVoxelsAndGivesAChannelForEachWavelength() {
    ImagePlus image = Results.image("stack", new Volume(new Shape(8, 8, 4)));
    VoxelSizes.set(image, new double[] {0.04, 0.04, 0.15});
    ImagePlus psf =
        make(
            "psf",
            image,
            "na=1.4 wavelength=450;650 immersion=oil psf_model=gibson-lanni size=32 slices=9");
    assertArrayEquals(new int[] {32, 32, 2, 9, 1}, psf.getDimensions());
    assertArrayEquals(new double[] {0.04, 0.04, 0.15}, VoxelSizes.of(psf).micrometres(), 1e-12);
    for (int channel = 0; channel < 2; channel++) {
      Volume volume = Hyperstack.of(psf).volumes().read(channel, 0);
      assertEquals(1, volume.statistics().getSum(), 1e-5);
      assertEquals(volume.statistics().getMax(), volume.get(16, 16, 4));
      assertEquals(0.5145 * (0.45 + 0.2 * channel) / 1.4, figure(channel, "fwhm_x"), 0.004);
    }
    assertEquals(1, make("psf", image, "na=1.4 wavelength=450 pixel_size=0.1").getStackSize());
  }

  @Test
  void beadsGiveBackThePsfThatBlurredThem() {
    open.put(
        "psf",
        make(
            "psf",
            null,
            "na=1.2 wavelength=520 immersion=water pixel_size=0.08 z_step=0.25 size=41 slices=13"));
    double[] widths = {figure(0, "fwhm_x"), figure(0, "fwhm_z")};
    Volume points =
        Volume.of(
            new Shape(150, 100, 17), (x, y, z) -> x % 50 == 25 && y % 50 == 25 && z == 8 ? 1 : 0);
    open.put("points", Results.image("points", points));
    VoxelSizes.set(open.get("points"), new double[] {0.08, 0.08, 0.25});
    ImagePlus beads =
        make("simulate", null, "image=points psf=psf peak=1e6 offset=100 read_noise=2");
    ImagePlus measured = make("psf-from-beads", beads, "");
    assertEquals(6, figure(0, "beads"));
    assertArrayEquals(widths, new double[] {figure(0, "fwhm_x"), figure(0, "fwhm_z")}, 0.01);
    assertEquals(0.25, measured.getCalibration().pixelDepth);
  }

  @ParameterizedTest
  @CsvSource({
    "psf, na=1.4 wavelength=500, pixel_size",
    "psf, na=1.4 wavelength=500 pixel_size=0.1 slices=5, z_step",
    "psf, na=1.4 wavelength=500 pixel_size=0.1 z_step=0.2 slices=1, z_step",
    "psf, na=1.4 wavelength=500 pixel_size=0.1 microscope=confocal excitation=400;450, excitation",
    "simulate, noise=gamma gain=2, gain",
    "simulate, density=0.2, density",
    "simulate, kernel, blur",
    "simulate, boundary=periodic, boundary",
    "simulate, peak=0, peak",
    "simulate, width=30000 slices=30000, memory"
  })
  void badOptionsAreRefusedByName(String name, String options, String named) {
    String message =
        assertThrows(LimpidException.class, () -> run(name, null, options)).getMessage();
    assertTrue(message.contains(named), message);
  }
}
