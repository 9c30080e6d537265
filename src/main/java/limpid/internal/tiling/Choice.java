package limpid.internal.tiling;

import java.util.ArrayList;
import java.util.List;
import limpid.Options;
import limpid.internal.model.Restoration;

/** Parameters chosen from a sample, with warnings that the runs which use them cannot repeat. */
public final class Choice {
  private final Options options;
  private final List<String> warnings;

  Choice(Restoration ofSample) {
    options = ofSample.chosen();
    warnings = ofSample.warnings();
  }

  /** Returns the options, with nothing left to estimate. */
  public Options options() {
    return options;
  }

  /** Returns what the model warned of in the sample. */
  public List<String> warnings() {
    return warnings;
  }

  /** Adds those warnings that a restoration does not have already, with its own numbers. */
  public Restoration warn(Restoration restoration) {
    List<String> missing = new ArrayList<>(warnings);
    for (String own : restoration.warnings()) {
      missing.removeIf(warning -> kind(own).endsWith(kind(warning)));
    }
    return restoration.warn(missing);
  }

  /** Returns a warning without its numbers. */
  static String kind(String warning) {
    return warning.replaceAll("\\d[\\d.,]*(?i:e[-+]?\\d+)?", "");
  }
}
