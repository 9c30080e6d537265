package limpid.internal.command;

import ij.ImagePlus;
import java.util.List;
import limpid.Options;
import limpid.internal.report.Report;

/** A command that restores its {@code image} into its {@code result}, as a batch needs it. */
public interface Restores {
  /** Returns the restored image, once the command has run. */
  ImagePlus result();

  /** Refuses the options that no image could take. It needs no image. */
  void check(Host host);

  /**
   * Returns, for each channel of the image, the model's options with all that would be estimated
   * fixed, so that other images can be treated alike. Restores nothing.
   */
  List<Options> choose(Host host, Report report);

  /** Makes the run use what {@link #choose} returned for another image. */
  void fix(List<Options> perChannel);
}
