package limpid;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import limpid.internal.pipeline.Account;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;

/** What an op returns: an image, and what was found on the way. */
public final class Result {
  private final Account account;

  Result(Account account) {
    this.account = account;
  }

  /**
   * Returns the image. A restored one has the input's interval and intensity units, and is an
   * {@code ImgPlus} with the input's axes if that was one of ImageJ2's. One that is too large for
   * the memory is a read-only view of a temporary file.
   */
  public RandomAccessibleInterval<FloatType> image() {
    return account.image;
  }

  /** Returns (data - prediction) / noise, where the option {@code residuals} asked for it. */
  public Optional<RandomAccessibleInterval<FloatType>> residuals() {
    return Optional.ofNullable(account.residuals);
  }

  /** Returns Restore's PSF after preparing and fitting, where {@code psf_used} asked for it. */
  public Optional<RandomAccessibleInterval<FloatType>> psfUsed() {
    return Optional.ofNullable(account.psf);
  }

  /** Returns how far the result can be trusted. */
  public Verdict verdict() {
    return account.findings.verdict();
  }

  /** Returns the verdict's reason, in one sentence. */
  public String verdictReason() {
    return account.findings.reason();
  }

  /** Returns the first volume's weight of the data term, given or found; NaN if there is none. */
  public double lambda() {
    return figures().getOrDefault("lambda", Double.NaN);
  }

  /**
   * Returns the first volume's figures that apply, under the report's keys: lambda, tau, data_term,
   * seminorm, gain, offset, read_noise, seconds, and the op's own.
   */
  public Map<String, Double> figures() {
    return account.firstFigures();
  }

  /**
   * Returns the options with all that was estimated fixed, to treat other images alike. A value
   * that differs between channels is a list. They do not include {@code psf_prepare}.
   */
  public Options chosen() {
    return account.chosen;
  }

  /** Returns one entry for each iteration on the first volume. */
  public List<Iteration> history() {
    return Collections.unmodifiableList(account.history);
  }

  /** Tells whether the solver met its stopping rule on every volume. */
  public boolean converged() {
    return account.converged;
  }

  /** Returns the figures of each channel and frame, as the report's {@code volumes} has them. */
  public List<Map<String, Object>> volumes() {
    return Collections.unmodifiableList(account.volumes);
  }

  /** Returns what the user must know before trusting the result, the most severe first. */
  public List<String> warnings() {
    return account.findings.warnings();
  }

  /** Returns the steps that were taken and need no action, as whole sentences. */
  public List<String> notes() {
    return account.findings.notes();
  }
}
