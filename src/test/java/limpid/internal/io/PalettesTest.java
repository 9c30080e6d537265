package limpid.internal.io;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.Random;
import limpid.internal.file.UnreadableException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PalettesTest {
  @ParameterizedTest
  @ValueSource(ints = {4, 16, 256, 65_536})
  void randomColoursAreRefusedAndARampIsNot(int levels) {
    long[] random = new Random(levels).longs(3L * levels, 0, 65_536).toArray();
    assertThrows(UnreadableException.class, () -> Palettes.requireScale(random));
    long[] green = new long[3 * levels];
    Arrays.setAll(green, i -> i / levels == 1 ? 65_535L * (i % levels) / (levels - 1) : 0);
    assertDoesNotThrow(() -> Palettes.requireScale(green));
  }

  @Test
  void aFewLabelsPaddedWithBlackAreRefused() {
    long[] map = new long[3 * 256];
    map[1] = 65_535;
    map[256 + 2] = 65_535;
    map[512 + 3] = 65_535;
    assertThrows(UnreadableException.class, () -> Palettes.requireScale(map));
  }
}
