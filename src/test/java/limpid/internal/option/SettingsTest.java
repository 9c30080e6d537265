package limpid.internal.option;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import limpid.LimpidException;
import limpid.Options;
import limpid.Regularizer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
  @Test
  void anOptionThatNothingReadsIsRefusedByName() {
    Settings settings = new Settings(Options.defaults().lambda(2).with("delta", 1));
    assertEquals(2, settings.positive("lambda").getAsDouble());
    LimpidException error = assertThrows(LimpidException.class, () -> settings.refuseUnread("tv"));
    assertTrue(error.getMessage().contains("'delta'"), error.getMessage());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, -1, Double.NaN, Double.POSITIVE_INFINITY})
  void aBadNumberIsRefused(double lambda) {
    Settings settings = new Settings(Options.defaults().lambda(lambda));
    assertThrows(LimpidException.class, () -> settings.positive("lambda"));
  }

  @Test
  void choicesAreReadInAnyLetterCase() {
    Settings settings = new Settings(Options.defaults().with("regularizer", "TV-Anisotropic"));
    assertEquals(Regularizer.TV_ANISOTROPIC, settings.choice("regularizer", Regularizer.TV));
  }
}
