package limpid.internal.model;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import limpid.Iteration;
import limpid.Options;
import limpid.internal.finding.Findings;
import limpid.internal.grid.Volume;

/** A restored volume in the input's units, with what was found on the way. */
public final class Restoration {
  private final Volume image;
  private final Options chosen;
  private final List<Iteration> history;
  private final boolean converged;
  private final Map<String, Double> figures = new LinkedHashMap<>();
  private final Findings findings = new Findings();
  private Volume residuals;

  /** Starts with no figures and no warnings. */
  public Restoration(Volume image, Options chosen, List<Iteration> history, boolean converged) {
    this.image = image;
    this.chosen = chosen;
    this.history = Collections.unmodifiableList(history);
    this.converged = converged;
  }

  /** Returns the restored volume. */
  public Volume image() {
    return image;
  }

  /** Returns the options with all that was estimated fixed, as {@link Model#choose} does. */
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

  /**
   * Returns figures under the report's keys: lambda, tau, data_term, seminorm, gain, offset,
   * read_noise, seconds, and any that are the model's own. One that does not apply is absent.
   */
  public Map<String, Double> figures() {
    return Collections.unmodifiableMap(figures);
  }

  /** Records a figure, unless it is NaN or infinite. */
  public Restoration figure(String key, double value) {
    if (Double.isFinite(value)) {
      figures.put(key, value);
    }
    return this;
  }

  /** Returns what the user must know before trusting the image, as whole sentences. */
  public List<String> warnings() {
    return findings.warnings();
  }

  /** Returns all that was found, to read or to add to. */
  public Findings findings() {
    return findings;
  }

  /** Records findings. */
  public Restoration with(Findings more) {
    findings.addAll(more, "");
    return this;
  }

  /** Returns (data - prediction) / noise where {@code residuals=true} asked for it, or null. */
  public Volume residuals() {
    return residuals;
  }

  /** Records the normalised residuals. */
  public Restoration residuals(Volume normalised) {
    residuals = normalised;
    return this;
  }
}
