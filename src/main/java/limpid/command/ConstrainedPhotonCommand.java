package limpid.command;

import static limpid.internal.command.Style.CAMERA;

import org.scijava.plugin.Parameter;

/**
 * A constrained model that needs the camera's calibration. Parameters are inherited fields, so
 * these repeat {@link PhotonCommand}'s.
 */
@SuppressWarnings("UnusedVariable") // The fields are read by reflection.
abstract class ConstrainedPhotonCommand extends ConstrainedCommand {
  @Parameter(
      label = "Gain (grey values per photon)",
      description =
          "Pixel units per photon. Where it is given, offset and read noise are 0 unless they are"
              + " given too. Default: estimated.",
      required = false,
      style = CAMERA)
  private Double gain;

  @Parameter(
      label = "Offset (grey values)",
      description = "The pixel value without light. Default: estimated.",
      required = false,
      style = CAMERA)
  private Double offset;

  @Parameter(
      label = "Read noise (grey values)",
      description = "The standard deviation without light, in pixel units. Default: estimated.",
      required = false,
      style = CAMERA)
  private Double readNoise;

  @Parameter(
      label = "Background (photons)",
      description = "A known background in photons, which the result leaves out. Default: 0.",
      required = false,
      style = CAMERA)
  private Double background;
}
