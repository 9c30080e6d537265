package limpid.internal.imagej;

import ij.IJ;
import ij.ImagePlus;
import ij.Macro;
import ij.WindowManager;
import ij.macro.Interpreter;
import ij.plugin.frame.Recorder;
import java.awt.GraphicsEnvironment;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import limpid.LimpidException;
import limpid.internal.command.CommandSpec;
import limpid.internal.command.Commands;
import limpid.internal.command.Failures;
import limpid.internal.command.LimpidCommand;
import limpid.internal.command.MacroState;
import limpid.internal.command.Option;
import limpid.internal.command.Style;
import limpid.internal.option.MacroText;
import limpid.internal.report.Report;

/** One use of a menu item: by a macro, with its options, or by a person, with the dialog. */
final class MenuRun {
  private static final String MORE_MEMORY = "raise Edit > Options > Memory & Threads";
  private static final int MESSAGE_COLUMNS = 80;

  private final CommandSpec spec;
  private final Optional<Option> current;
  private final ImagePlus image = WindowManager.getCurrentImage();

  private MenuRun(CommandSpec spec) {
    this.spec = spec;
    current = spec.styled(Style.CURRENT);
  }

  static void start(String name) {
    String options = Macro.getOptions();
    boolean scripted = options != null || !DesktopHost.hasWindows();
    MacroState.latest(null);
    try {
      if (name.equals("sample")) {
        Outputs.showSample();
      } else if (scripted) {
        Map<String, String> texts =
            MacroText.parse(options == null ? "" : options, MenuRun::variable);
        new MenuRun(Commands.named(name)).run(texts, true);
      } else {
        converseUnrecorded(new MenuRun(Commands.named(name)));
      }
    } catch (CancellationException e) {
      IJ.showStatus("Limpid: cancelled");
      Interpreter.abort();
    } catch (RuntimeException | OutOfMemoryError e) {
      stop(Failures.message(e, MORE_MEMORY), Failures.status(e), scripted);
      return;
    }
    Report report = MacroState.latest();
    if (report != null && report.failure() != null) {
      stop(report.failure(), Failures.OTHER, scripted);
    }
  }

  /**
   * ImageJ's own line for the command is dropped only at the end: while that line is pending, the
   * recorder ignores windows that come to the front, such as the preview's.
   */
  private static void converseUnrecorded(MenuRun run) {
    try {
      run.converse();
    } finally {
      Recorder.disableCommandRecording();
    }
  }

  /** Shows the dialog again after an error, with the user's entries. */
  private void converse() {
    requireImage();
    Entries entries = Entries.remembered(spec);
    while (new MainDialog(spec, image, entries).ask()) {
      entries.remember(spec);
      try {
        run(entries.asOptions(), false);
        record(entries.asOptions());
        return;
      } catch (LimpidException | OutOfMemoryError e) {
        tell(spec, e);
        requireImage();
      }
    }
    throw new CancellationException();
  }

  private void run(Map<String, String> options, boolean scripted) {
    try (DesktopHost host = new DesktopHost(spec.menuLabel())) {
      LimpidCommand command = spec.create(options, host);
      if (current.isPresent() && current.get().get(command) == null) {
        requireImage();
        current.get().set(command, image);
      }
      Report report = runLocked(command, host);
      host.checkCancelled();
      MacroState.latest(report);
      Outputs.show(command, report, image, scripted);
    }
  }

  /** ImageJ stays in use during a run, and the lock keeps other commands off the input. */
  private Report runLocked(LimpidCommand command, DesktopHost host) {
    ImagePlus input = (ImagePlus) current.map(option -> option.get(command)).orElse(null);
    boolean locked = input != null && input.lockSilently();
    try {
      return command.run(host);
    } catch (RuntimeException e) {
      if (input != null && input.getProcessor() == null && !host.isCancelled()) {
        throw new LimpidException("The image was closed during the run. Keep it open.", e);
      }
      throw e;
    } finally {
      if (locked) {
        input.unlock();
      }
    }
  }

  private void requireImage() {
    boolean needed = current.isPresent() && current.get().isRequired();
    if (needed && (image == null || image.getProcessor() == null)) {
      throw new LimpidException(
          "No image is open. Open one, or try Plugins > Limpid > Limpid Open Sample.");
    }
  }

  /** Recorder.recordOption neither escapes quotes nor keeps brackets, so the line is our own. */
  private void record(Map<String, String> options) {
    if (Recorder.record) {
      boolean othersRanMeanwhile = !spec.menuLabel().equals(Recorder.getCommand());
      if (othersRanMeanwhile && current.isPresent() && image != null && !Recorder.scriptMode()) {
        Recorder.recordString("selectImage(" + MacroText.literal(image.getTitle()) + ");\n");
      }
      String line = Report.macro(spec.menuLabel(), options);
      Recorder.recordString((Recorder.scriptMode() ? "IJ." : "") + line + "\n");
    }
  }

  private static String variable(String name) {
    Interpreter interpreter = Interpreter.getInstance();
    return interpreter == null ? null : interpreter.getVariableAsString(name);
  }

  /** Shows a failure to a person, with options named as the dialog has them. Stops nothing. */
  static void tell(CommandSpec spec, Throwable failure) {
    String message = Failures.message(failure, MORE_MEMORY);
    for (Option option : spec.inputs()) {
      String page = option.group().isEmpty() ? "" : option.group() + " > ";
      message = message.replace("'" + option.key() + "'", '"' + page + option.label() + '"');
    }
    IJ.showMessage("Limpid", wrapped(message));
  }

  private static void stop(String message, int status, boolean scripted) {
    if (scripted && MacroState.exitsOnError()) {
      System.err.println("Limpid: " + message);
      System.exit(status);
    }
    IJ.error("Limpid", GraphicsEnvironment.isHeadless() ? message : wrapped(message));
  }

  /** ImageJ's messages do not wrap. */
  static String wrapped(String message) {
    return message.replaceAll("(.{1," + MESSAGE_COLUMNS + "})( +|$)", "$1\n").trim();
  }
}
