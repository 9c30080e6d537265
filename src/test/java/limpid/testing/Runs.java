package limpid.testing;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import limpid.LimpidException;
import limpid.Progress;
import limpid.internal.grid.Volume;
import limpid.internal.model.Model;
import limpid.internal.model.Restoration;

/** Runs a model with options in words. */
public final class Runs {
  private Runs() {}

  /** Returns the restoration. */
  public static Restoration run(Model model, Volume image, Volume psf, String options) {
    return model.restore(image, psf, Volumes.options(options), Progress.NONE);
  }

  /** Asserts that the model refuses, with these words in its message. */
  public static void assertRefused(
      String words, Model model, Volume image, Volume psf, String options) {
    String message =
        assertThrows(LimpidException.class, () -> run(model, image, psf, options)).getMessage();
    assertTrue(message.contains(words), message);
  }

  /** Asserts that a warning has these words. */
  public static void assertWarns(String words, Restoration restoration) {
    String warnings = restoration.warnings().toString();
    assertTrue(warnings.contains(words), warnings);
  }
}
