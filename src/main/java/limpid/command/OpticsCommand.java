package limpid.command;

import static limpid.internal.command.Style.OPTICS;

import limpid.Microscope;
import limpid.PsfModel;
import org.scijava.plugin.Parameter;

/** A command that can compute a PSF from the optics. */
@SuppressWarnings("UnusedVariable") // The fields are read by reflection.
abstract class OpticsCommand extends SeriesCommand {
  @Parameter(
      label = "Numerical aperture",
      description = "The objective's NA. A PSF from the optics needs this and the wavelength.",
      required = false,
      style = OPTICS)
  private Double na;

  @Parameter(
      label = "Emission wavelength (nm)",
      description = "Emission wavelength in nm. A list, such as 461;520, has one for each channel.",
      required = false,
      style = OPTICS)
  private double[] wavelength;

  @Parameter(
      label = "Immersion (air, water, oil, or index)",
      description =
          "The immersion medium: air, water, silicone, glycerol, oil, or its refractive index."
              + " Default: guessed from the NA.",
      required = false,
      style = OPTICS)
  private String immersion;

  @Parameter(
      label = "Microscope",
      description = "The kind of microscope. Default: widefield.",
      required = false,
      style = OPTICS)
  private Microscope microscope;

  @Parameter(
      label = "Pixel size (\u00b5m)",
      description = "The pixel's side in the specimen, in micrometres. Default: from the image.",
      required = false,
      style = OPTICS)
  private Double pixelSize;

  @Parameter(
      label = "Z step (\u00b5m)",
      description = "The distance between slices, in micrometres. Default: from the image.",
      required = false,
      style = OPTICS)
  private Double zStep;

  @Parameter(
      label = "Pinhole (Airy units)",
      description = "A confocal pinhole's diameter, in Airy units. Default: 1.",
      required = false,
      style = OPTICS)
  private Double pinhole;

  @Parameter(
      label = "Excitation wavelength (nm)",
      description =
          "For a scanning microscope, in nm: one, or one for each channel. Default: from the"
              + " emission.",
      required = false,
      style = OPTICS)
  private double[] excitation;

  @Parameter(
      label = "Pinhole spacing (diameters)",
      description =
          "For spinning-disk: the distance between the pinholes, over their diameter. Default: 5.",
      required = false,
      style = OPTICS)
  private Double pinholeSpacing;

  @Parameter(
      label = "Sheet thickness (\u00b5m)",
      description = "For light-sheet: the full width at half maximum, in micrometres.",
      required = false,
      style = OPTICS)
  private Double sheetThickness;

  @Parameter(
      label = "STED saturation factor",
      description = "For sted: (confocal width / STED width)^2 - 1.",
      required = false,
      style = OPTICS)
  private Double depletion;

  @Parameter(
      label = "PSF model",
      description = "The theory by which the PSF is computed. Default: vectorial.",
      required = false,
      style = OPTICS)
  private PsfModel psfModel;

  @Parameter(
      label = "Sample's refractive index",
      description =
          "The mounting medium's refractive index, where there is a depth. Default: 1.33.",
      required = false,
      style = OPTICS)
  private Double sampleIndex;

  @Parameter(
      label = "Depth in the sample (\u00b5m)",
      description = "The depth below the coverslip in micrometres. Default: 0.",
      required = false,
      style = OPTICS)
  private Double depth;

  @Parameter(
      label = "Other optics from",
      description =
          "file takes the optics that are not typed from the image's metadata. Default: none.",
      required = false,
      choices = "file",
      style = OPTICS)
  private String optics;
}
