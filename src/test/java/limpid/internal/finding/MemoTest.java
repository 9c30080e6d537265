package limpid.internal.finding;

import static org.junit.jupiter.api.Assertions.assertEquals;

import limpid.Options;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import org.junit.jupiter.api.Test;

class MemoTest {
  private final Volume image = new Volume(new Shape(4, 3, 1));
  private int searches;

  @Test
  void anAnswerComesBackWithItsFindingsUntilAnInputChanges() {
    Memo memo = new Memo();
    Options options = Options.defaults().with("gain", 2.0);
    assertEquals("1 [Found.]", memo.during(() -> search(options)));
    assertEquals("1 [Found.]", memo.during(() -> search(options.with("sharpness", 1.0))));
    assertEquals("2 [Found.]", memo.during(() -> search(options.with("gain", 3.0))));
    image.set(3, 2, 0, 1);
    assertEquals("3 [Found.]", memo.during(() -> search(options)));
    assertEquals("4 [Found.]", search(options), "no memo is in use");
  }

  private String search(Options options) {
    Findings findings = new Findings();
    int answer =
        Memo.recall(
            Integer.class,
            findings,
            () -> {
              findings.warn("Found.");
              return ++searches;
            },
            image,
            options);
    return answer + " " + findings.warnings();
  }
}
