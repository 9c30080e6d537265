package limpid.internal.imagej;

import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import limpid.internal.command.Commands;
import limpid.internal.command.Host;
import limpid.internal.command.LimpidCommand;
import limpid.internal.command.ScriptHost;
import limpid.internal.demo.Sample;
import limpid.internal.option.MacroText;

/**
 * Has Java compile the solver while the first dialog is read, which shortens a first preview's
 * wait.
 */
final class WarmUp {
  private static final String OPTIONS =
      "na=1.4 wavelength=520 psf_correction=none lambda=3 iterations=12 threads=1";
  private static final AtomicBoolean BEGUN = new AtomicBoolean();

  private WarmUp() {}

  /** Restores the sample roughly, on the first call only. An interrupt ends it. */
  static void once() {
    if (!BEGUN.getAndSet(true)) {
      Host host = new ScriptHost();
      LimpidCommand command = Commands.named("restore").create(MacroText.parse(OPTIONS), host);
      command.setInput("image", new Sample().image());
      try {
        command.run(host);
      } catch (CancellationException dialogWasClosed) {
        BEGUN.set(false);
      }
    }
  }
}
