package limpid.internal.pipeline;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import limpid.Options;
import limpid.internal.model.Model;
import limpid.internal.psf.Optics;

/** Which stage of the pipeline reads an option. */
public final class Keys {
  /** Those that say how the image is cut into volumes, and how large its voxels are. */
  private static final List<String> LAYOUT =
      Arrays.asList("axes", "planes", "tile", "pixel_size", "z_step");

  private Keys() {}

  /** Returns the options that describe the optics. */
  static Options ofOptics(Options options) {
    return select(options, Keys::isOptics);
  }

  static boolean isOptics(String key) {
    return Optics.KEYS.contains(key) || key.equals(FileOptics.KEY);
  }

  /** Returns the options that a model reads, or refuses. */
  static Options ofModel(Options options, Model model) {
    return select(options, key -> !isOwn(key, model));
  }

  /** Returns a model's options with those of the pipeline, but for how to prepare a PSF. */
  static Options rejoined(Options ofModel, Options given, Model model) {
    Options all = select(given, key -> isOwn(key, model) && !key.equals("psf_prepare"));
    for (Map.Entry<String, Object> option : ofModel.asMap().entrySet()) {
      all = all.with(option.getKey(), option.getValue());
    }
    return all.with("voxel_size", given.asMap().get("voxel_size"));
  }

  /** Returns options that were chosen on another image, for a run that was given its own. */
  public static Options carriedOver(Options chosen, Options given) {
    Options all = chosen.with("voxel_size", null).with("residuals", null);
    for (Map.Entry<String, Object> option : given.asMap().entrySet()) {
      String key = option.getKey();
      boolean ofThisRun =
          LAYOUT.contains(key)
              || key.equals("psf_prepare")
              || key.equals("residuals")
              || key.equals(AcrossTime.KEY);
      // Format 1 stores only a model's options.
      if (ofThisRun || (isOptics(key) && !chosen.asMap().containsKey(key))) {
        all = all.with(key, option.getValue());
      }
    }
    return all;
  }

  private static boolean isOwn(String key, Model model) {
    return LAYOUT.contains(key)
        || isOptics(key)
        || key.equals("psf_prepare")
        || (PsfCheck.KEYS.contains(key) && model.fitsPsf())
        || ((key.equals("share") || AcrossTime.isKey(key)) && model.sharesParameters());
  }

  static Options select(Options options, Predicate<String> kept) {
    Options selected = options;
    for (String key : options.asMap().keySet()) {
      selected = kept.test(key) ? selected : selected.with(key, null);
    }
    return selected;
  }
}
