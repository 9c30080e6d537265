package limpid.internal.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import limpid.Options;
import limpid.internal.pipeline.Caller;
import limpid.internal.stack.Hyperstack;
import org.junit.jupiter.api.Test;

class PaceTest {
  @Test
  void theStagesShareOneBarAndTheTimeLeftComesTrue() {
    ImagePlus stack = IJ.createImage("", "32-bit black", 100, 100, 30);
    Forecast forecast = Forecast.of(Hyperstack.of(stack).volumes(), true, Options.defaults());
    long[] nanos = {0};
    Pace pace = new Pace(forecast, () -> nanos[0]);
    // A machine on which the whole takes 60 s.
    double share = forecast.testing / forecast.seconds();
    for (int second = 1; second <= 40; second++) {
      nanos[0] = second * 1_000_000_000L;
      double done = second / 60.0;
      if (done < share) {
        assertEquals(done, pace.advance(Caller.TESTING, done / share), 1e-9);
      } else {
        assertEquals(done, pace.advance("Restoring", (done - share) / (1 - share)), 0.02);
      }
      assertEquals(second < 2, pace.timeLeft().isEmpty());
    }
    assertEquals(", about 20 s left", pace.timeLeft());
    assertTrue(pace.advance("Restoring", 0) > 0.6, "the bar never goes back");
  }
}
