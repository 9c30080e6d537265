package limpid;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import limpid.internal.model.Restoration;
import limpid.internal.psf.Psf;
import net.imglib2.Interval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;

/** What an op returns: the restored image, and what was found on the way. */
public final class Result {
  private final RandomAccessibleInterval<FloatType> image;
  private final RandomAccessibleInterval<FloatType> residuals;
  private final Map<String, Double> figures;
  private final Options chosen;
  private final List<Iteration> history;
  private final boolean converged;
  private final List<String> warnings = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  /** The PSF may be null. */
  Result(Restoration restoration, Psf psf, Interval interval) {
    image = Volumes.toImage(restoration.image(), interval);
    residuals =
        restoration.residuals() == null ? null : Volumes.toImage(restoration.residuals(), interval);
    figures = restoration.figures();
    chosen = restoration.chosen();
    history = restoration.history();
    converged = restoration.converged();
    if (psf != null) {
      notes.addAll(psf.notes());
      warnings.addAll(psf.warnings());
    }
    warnings.addAll(restoration.warnings());
  }

  /** Returns the restored image, on the input's interval and in its intensity units. */
  public RandomAccessibleInterval<FloatType> image() {
    return image;
  }

  /** Returns (data - prediction) / noise, where the option {@code residuals} asked for it. */
  public Optional<RandomAccessibleInterval<FloatType>> residuals() {
    return Optional.ofNullable(residuals);
  }

  /** Returns the weight of the data term, given or found; NaN if the model has none. */
  public double lambda() {
    return figures.getOrDefault("lambda", Double.NaN);
  }

  /**
   * Returns the figures that apply, under the report's keys: lambda, tau, data_term, seminorm,
   * gain, offset, read_noise, seconds, and the model's own.
   */
  public Map<String, Double> figures() {
    return figures;
  }

  /**
   * Returns the model's options with all that was estimated fixed, to treat other images alike.
   * They do not include {@code psf_prepare}.
   */
  public Options chosen() {
    return chosen;
  }

  /** Returns one entry for each iteration. */
  public List<Iteration> history() {
    return history;
  }

  /** Tells whether the solver met its stopping rule. */
  public boolean converged() {
    return converged;
  }

  /** Returns what the user must know before trusting the image, as whole sentences. */
  public List<String> warnings() {
    return Collections.unmodifiableList(warnings);
  }

  /** Returns what was done to the PSF, as whole sentences. */
  public List<String> notes() {
    return Collections.unmodifiableList(notes);
  }
}
