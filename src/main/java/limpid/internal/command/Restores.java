package limpid.internal.command;

import ij.ImagePlus;
import java.awt.image.BufferedImage;
import java.util.List;
import limpid.Options;
import limpid.internal.finding.Findings;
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

  /** Returns the same as {@link #choose}, once the command has run. */
  List<Options> chosen();

  /** Returns what is known before a run, or throws what it would at its start. */
  Findings foresee(Host host);

  /** Returns how long a run should take; null where the command has no forecast. */
  Forecast forecast();

  /** Tells whether the options spell out all that the image states of its optics. */
  boolean spellsOutTheFile();

  /** Makes the run keep the residuals and the PSF, where it has any, for {@link #page}. */
  void preparePage();

  /** Draws the run for a lab notebook. */
  BufferedImage page(Report report);
}
