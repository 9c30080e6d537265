package limpid.internal.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.Collections;
import org.junit.jupiter.api.Test;

class ReportTest {
  private static final String TITLE = "a \"b\" \\ <c> \u7d30";

  private final Report report =
      new Report("poisson", "Limpid Poisson...", Collections.singletonMap("psf", TITLE));

  @Test
  void jsonKeepsTextAndHasNoNumberThatIsNotFinite() {
    report.figure("psnr", Double.POSITIVE_INFINITY);
    report.volume(1, 2, Collections.singletonMap("lambda", Double.NaN));
    JsonObject json = JsonParser.parseString(report.json()).getAsJsonObject();
    assertEquals(TITLE, json.getAsJsonObject("options").get("psf").getAsString());
    assertTrue(json.getAsJsonObject("figures").get("psnr").isJsonNull());
    assertTrue(json.getAsJsonArray("volumes").get(0).getAsJsonObject().get("lambda").isJsonNull());
  }

  @Test
  void infoLeavesOutTheTime() {
    report.volume(1, 1, Collections.singletonMap("seconds", 1.25));
    assertTrue(report.info().contains("Limpid volume = channel=1 frame=1\n"), report.info());
    assertFalse(report.info().contains("1.25"));
  }

  @Test
  void aMacroWithNoOptionsStillHasAnOptionString() {
    assertEquals("run(\"X\", \" \");", Report.macro("X", Collections.emptyMap()));
  }
}
