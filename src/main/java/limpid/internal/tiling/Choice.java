package limpid.internal.tiling;

import java.util.List;
import limpid.Options;
import limpid.internal.finding.Finding;
import limpid.internal.finding.Findings;
import limpid.internal.model.Restoration;

/** Parameters chosen from a sample, with findings that the runs which use them cannot repeat. */
public final class Choice {
  private final Options options;
  private final Findings findings;

  /** Takes what was chosen, and found on the way. */
  public Choice(Options options, Findings findings) {
    this.options = options;
    this.findings = findings;
  }

  Choice(Restoration ofSample) {
    this(ofSample.chosen(), ofSample.findings());
  }

  /** Returns the options, with nothing left to estimate. */
  public Options options() {
    return options;
  }

  /** Returns what the model found in the sample. */
  public Findings findings() {
    return findings;
  }

  /** Adds the choice's notes, and the warnings that a restoration lacks even with other numbers. */
  public Restoration warn(Restoration restoration) {
    List<Finding> own = restoration.findings().all();
    for (Finding finding : findings.all()) {
      boolean onlyOfSample =
          finding.severity == Finding.Severity.NOTE && finding.kind != Finding.Kind.CHOICE;
      if (!onlyOfSample && own.stream().noneMatch(it -> it.wording().endsWith(finding.wording()))) {
        restoration.findings().add(finding);
      }
    }
    return restoration;
  }
}
