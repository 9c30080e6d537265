package limpid.internal.finding;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import limpid.Verdict;
import limpid.internal.finding.Finding.Kind;
import limpid.internal.finding.Finding.Severity;
import org.junit.jupiter.api.Test;

class FindingsTest {
  @Test
  void theWorstComesFirstAndACauseHidesItsSymptoms() {
    Findings findings = new Findings();
    findings.note("A step.");
    findings.add(Finding.of(Kind.OTHER, Severity.MINOR, "Coarse."));
    assertEquals(Verdict.GOOD, findings.verdict());
    findings.add(Finding.of(Kind.MISFIT, Severity.CHECK, "A misfit of 1.5 times. Look."));
    assertEquals("A misfit of 1.5 times.", findings.reason());
    findings.add(Finding.of(Kind.DEFECT, Severity.UNRELIABLE, "A dead line. Repair it."));
    assertEquals(Arrays.asList("A dead line. Repair it.", "Coarse."), findings.warnings());
    assertEquals(Verdict.UNRELIABLE, findings.verdict());
  }
}
