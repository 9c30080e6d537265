package limpid.internal.demo;

import ij.ImagePlus;
import limpid.Boundary;
import limpid.Options;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.operator.Blur;
import limpid.internal.operator.Domain;
import limpid.internal.psf.Optics;
import limpid.internal.psf.PsfGenerator;
import limpid.internal.simulation.Noise;
import limpid.internal.simulation.Phantom;
import limpid.internal.stack.Results;
import limpid.internal.stack.VoxelSizes;

/** Simulated cells, seen through a 1.4 NA oil objective by a camera: always the same pixels. */
public final class Sample {
  private static final Shape SHAPE = new Shape(256, 256, 1);
  private static final double[] VOXEL_MICROMETRES = {0.05, 0.05, 0.05};
  private static final double APERTURE = 1.4;
  private static final double EMISSION_NM = 520;
  private static final double PEAK_PHOTONS = 200;
  private static final double BACKGROUND_PHOTONS = 3;
  private static final double GAIN = 2;
  private static final double OFFSET = 100;
  private static final double READ_NOISE = 2;
  private static final long SEED = 1;

  private final Volume photons;
  private final Volume psf;

  /** Draws the cells and computes the PSF. */
  public Sample() {
    photons = Phantom.CELLS.draw(SHAPE, SEED).map(v -> BACKGROUND_PHOTONS + PEAK_PHOTONS * v);
    Options lens = Options.defaults().with("na", APERTURE).with("wavelength", EMISSION_NM);
    Optics optics = Optics.read(lens.with("immersion", "oil"));
    psf = PsfGenerator.forImage(optics, VOXEL_MICROMETRES, SHAPE).volume();
  }

  /** Returns the camera's 16-bit image. */
  public ImagePlus image() {
    Volume blurred = photons.copy();
    Blur.of(new Domain(SHAPE, psf, Boundary.MIRROR, null), psf, new Workers(1)).apply(blurred);
    ImagePlus image = calibrated("Sample", Noise.camera(blurred, GAIN, OFFSET, READ_NOISE, SEED));
    image.setProcessor(image.getProcessor().convertToShort(false));
    image.resetDisplayRange();
    // As a microscope's file has them, so that the dialog finds the optics.
    image.setProperty(
        "Info",
        "Numerical Aperture = "
            + APERTURE
            + "\nImmersion = oil\nEmission Wavelength = "
            + EMISSION_NM
            + "\nModality = widefield\n");
    return image;
  }

  /** Returns the PSF. */
  public ImagePlus psf() {
    return calibrated("Sample PSF", psf);
  }

  /** Returns the cells without blur or noise, in the camera's units. */
  public ImagePlus truth() {
    return calibrated("Sample truth", photons.map(value -> GAIN * value + OFFSET));
  }

  private static ImagePlus calibrated(String title, Volume volume) {
    ImagePlus image = Results.image(title, volume);
    VoxelSizes.set(image, VOXEL_MICROMETRES);
    return image;
  }
}
