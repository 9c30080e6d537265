package limpid.internal.option;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import limpid.LimpidException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NumbersTest {
  @Test
  void aDecimalCommaIsADecimalPoint() {
    assertEquals(1.515, Numbers.parse("immersion", "1,515"));
    assertEquals(-0.05, Numbers.parse("offset", " -,5E-1 "));
    assertArrayEquals(new double[] {520.5, 610}, Numbers.parseList("wavelength", "520,5; 610"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"461,520", "461, 520", "461;520", "461 520", "461.0,520"})
  void listsTakeAnyClearSeparator(String text) {
    assertArrayEquals(new double[] {461, 520}, Numbers.parseList("wavelength", text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"520,5", "1,000", "1.2.3", "NaN", "1e999", "0x10", "2f", "", "5;;6"})
  void whatHasNoOneReadingIsRefusedByName(String text) {
    String message =
        assertThrows(LimpidException.class, () -> Numbers.parseList("wavelength", text))
            .getMessage();
    assertTrue(message.contains("'wavelength'"), message);
  }

  @Test
  void thousandsAreNotTakenForADecimalComma() {
    assertThrows(LimpidException.class, () -> Numbers.parse("tau", "2,500"));
  }

  @Test
  void exactTextGivesTheSameDouble() {
    Random random = new Random(3);
    for (int trial = 0; trial < 2000; trial++) {
      double value = random.nextGaussian() * Math.pow(10, random.nextInt(60) - 30);
      assertEquals(value, Numbers.parse("x", Numbers.exact(value)));
    }
    assertEquals("1000", Numbers.exact(1000));
    assertEquals("0.33333", Numbers.rounded(1.0 / 3));
  }
}
