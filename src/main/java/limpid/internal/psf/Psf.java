package limpid.internal.psf;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import limpid.internal.grid.Volume;

/** A point spread function as the models take it, and what was done to get it. */
public final class Psf {
  private final List<String> notes = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private Volume volume;

  Psf() {}

  /** Returns values that are not negative and sum to 1, with the origin at {@code size / 2}. */
  public Volume volume() {
    return volume;
  }

  /** Returns the steps that were taken, as whole sentences. */
  public List<String> notes() {
    return Collections.unmodifiableList(notes);
  }

  /** Returns what the user must know before trusting this PSF, as whole sentences. */
  public List<String> warnings() {
    return Collections.unmodifiableList(warnings);
  }

  /** Returns the full widths at half maximum along x, y and z, in voxels. */
  public double[] widths() {
    return Spot.brightest(volume).widths;
  }

  /** Takes the final values, and scales them to sum 1. */
  Psf finish(Volume values) {
    double sum = values.statistics().getSum();
    volume = values.map(value -> value / sum);
    return this;
  }

  void note(String sentence) {
    notes.add(sentence);
  }

  void warn(String sentence) {
    warnings.add(sentence);
  }

  /** Formats a message whatever the locale. */
  static String text(String format, Number... figures) {
    return String.format(Locale.ROOT, format, (Object[]) figures);
  }
}
