package limpid.internal.option;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import ij.IJ;
import ij.Macro;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import limpid.LimpidException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MacroTextTest {
  private static final String AWKWARD = "ab =[]'\"\\&,;\t\n\u00e9\u7d30";

  @Test
  void readsWhatImageJReads() {
    String text = "psf=[my psf [2].tif]  Boundary=mirror amplitude path=C:\\data\\x.tif ";
    Map<String, String> options = MacroText.parse(text);
    assertEquals(Macro.getValue(text, "psf", ""), options.get("psf"));
    assertEquals(Macro.getValue(text, "path", ""), options.get("path"));
    assertEquals("mirror", options.get("boundary"));
    assertEquals("true", options.get("amplitude"));
  }

  @Test
  void anyTextSurvivesFormattingEvenAmongVariables() {
    Random random = new Random(1);
    for (int trial = 0; trial < 5000; trial++) {
      Map<String, String> options = new LinkedHashMap<>();
      options.put("psf", awkward(random));
      options.put("other", awkward(random));
      assertEquals(options, MacroText.parse(MacroText.format(options), name -> "a variable"));
    }
  }

  @Test
  void imageJReadsALiteralBack() {
    Random random = new Random(2);
    for (int trial = 0; trial < 200; trial++) {
      String text = "x" + awkward(random);
      assertEquals(text, IJ.runMacro("return " + MacroText.literal(text) + ";"));
    }
  }

  @Test
  void anAmpersandNamesAVariable() {
    assertEquals(
        Collections.singletonMap("lambda", "2.5"),
        MacroText.parse("lambda=&weight", name -> name.equals("weight") ? "2.5" : null));
  }

  @ParameterizedTest
  @ValueSource(strings = {"psf=[a", "psf='a", "psf=[a]b", "a=1 A=2", "lambda = 2", "=2"})
  void brokenTextIsRefused(String text) {
    assertThrows(LimpidException.class, () -> MacroText.parse(text));
  }

  private static String awkward(Random random) {
    StringBuilder text = new StringBuilder();
    for (int n = random.nextInt(8); n > 0; n--) {
      text.append(AWKWARD.charAt(random.nextInt(AWKWARD.length())));
    }
    return text.toString();
  }
}
