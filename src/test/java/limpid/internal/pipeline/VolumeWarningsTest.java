package limpid.internal.pipeline;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class VolumeWarningsTest {
  @Test
  void aLongSeriesGivesEachKindOnce() {
    VolumeWarnings warnings = new VolumeWarnings(100);
    for (int frame = 1; frame <= 100; frame++) {
      warnings.add("frame " + frame, "Not photon noise.");
      if (frame > 10) {
        warnings.add("frame " + frame, "The residual is " + frame + ".5e-3 now.");
      }
    }
    warnings.add("frame 7", "3 pixels are hot.");
    assertEquals(
        Arrays.asList(
            "Not photon noise.",
            "In 90 of 100 volumes, such as frame 11: The residual is 11.5e-3 now.",
            "In frame 7: 3 pixels are hot."),
        warnings.sentences());
  }
}
