package limpid.internal.pipeline;

import java.util.OptionalDouble;
import limpid.LimpidException;
import limpid.Options;
import limpid.internal.image.Hypervolume;
import limpid.internal.option.Numbers;
import limpid.internal.option.Settings;

/** A run's voxel size: the options' where they give one, and else the image's. */
final class VoxelSize {
  static final String UNSET_STEP =
      "The z step is exactly 1 um, as ImageJ has it when none is set. Check 'z_step'.";

  /** Null where it is unknown. */
  final double[] micrometres;

  /** The sides in any one unit. */
  final double[] proportions;

  private final boolean isStack;
  private final boolean hasStep;
  private final Account account;

  VoxelSize(Hypervolume image, Options options, Account account) {
    this.account = account;
    Settings settings = new Settings(options);
    isStack = image.shape().nz > 1;
    double[] given = settings.sizes("voxel_size");
    double[] stated = image.metadata().scale.micrometres();
    boolean needsUnit = !Keys.ofOptics(options).asMap().isEmpty() && !settings.has("pixel_size");
    if (given != null && needsUnit) {
      account.notes.add("The 'voxel_size' was taken to be in micrometres.");
      stated = given;
    }
    hasStep = settings.has("z_step") || given != null;
    micrometres = typedOver(stated, settings.positive("pixel_size"), settings.positive("z_step"));
    proportions =
        given != null
            ? given
            : micrometres != null ? micrometres : image.metadata().scale.proportions();
  }

  /** Returns the size in micrometres, for a job that cannot do without it. */
  double[] required() {
    if (micrometres == null) {
      throw unknown();
    }
    if (isStack && !hasStep && micrometres[2] == 1) {
      account.warnings.add(UNSET_STEP);
    }
    return micrometres;
  }

  private double[] typedOver(double[] stated, OptionalDouble pixelSize, OptionalDouble zStep) {
    double[] size = stated;
    if (size == null) {
      if (!pixelSize.isPresent() && !zStep.isPresent()) {
        return null;
      }
      if (!pixelSize.isPresent() || (isStack && !zStep.isPresent())) {
        throw unknown();
      }
      size = new double[] {0, 0, pixelSize.getAsDouble()};
    } else {
      warnIfOther("pixel_size", pixelSize, size[0]);
      warnIfOther("z_step", isStack ? zStep : OptionalDouble.empty(), size[2]);
    }
    if (zStep.isPresent() && !isStack) {
      account.warnings.add(
          "The option 'z_step' was not used: the planes are not slices of a volume.");
    }
    return new double[] {
      pixelSize.orElse(size[0]), pixelSize.orElse(size[1]), zStep.orElse(size[2])
    };
  }

  private void warnIfOther(String key, OptionalDouble given, double calibrated) {
    if (Math.abs(given.orElse(calibrated) / calibrated - 1) > 0.01) {
      account.warnings.add(
          "The option '"
              + key
              + "' was used in place of the image's own "
              + Numbers.rounded(calibrated)
              + " um. The result keeps the image's calibration.");
    }
  }

  private LimpidException unknown() {
    String keys = isStack ? "'pixel_size' and 'z_step'" : "'pixel_size'";
    return new LimpidException(
        "The image does not state its pixel size in a microscope's units. Give "
            + keys
            + " in micrometres.");
  }
}
