package limpid.internal.command;

import ij.IJ;
import ij.ImagePlus;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import limpid.LimpidException;
import limpid.Options;
import limpid.internal.io.OmeZarrWriter;
import limpid.internal.io.Origin;
import limpid.internal.option.MacroText;
import limpid.internal.report.Report;
import org.scijava.command.Command;

/**
 * The base of every command. A subclass declares {@code @Parameter} fields and {@link #execute};
 * the dialog, the macro keys, the command line and the reference all follow from the fields.
 */
public abstract class LimpidCommand implements Command {
  private Map<String, String> given = Collections.emptyMap();
  private CommandSpec spec;

  /** Does the job: reads the input fields, sets the output fields and fills the report. */
  protected abstract void execute(Host host, Report report);

  /** Runs for SciJava. Warnings go to ImageJ's log, and figures to the result's properties. */
  @Override
  public final void run() {
    run(new ScriptHost()).warnings().forEach(warning -> IJ.log("Limpid warning: " + warning));
  }

  /** Checks the inputs, runs, and writes the report into each output image's Info. */
  public final Report run(Host host) {
    Report report = new Report(spec().name(), spec().menuLabel(), checkedOptions());
    checkSeries();
    execute(host, report);
    for (Option output : spec().outputs()) {
      Object value = output.get(this);
      if (value instanceof ImagePlus) {
        stamp((ImagePlus) value, report);
      }
    }
    return report;
  }

  /** Returns this command's names and options. */
  public final CommandSpec spec() {
    if (spec == null) {
      spec = new CommandSpec(getClass());
    }
    return spec;
  }

  /** Sets an input, by its key, to a value that is not text, such as an image in memory. */
  public final void setInput(String key, Object value) {
    spec().input(key).orElseThrow(() -> new IllegalArgumentException(key)).set(this, value);
  }

  /** Returns an output, by its field's name. */
  public final Object getOutput(String name) {
    for (Option output : spec().outputs()) {
      if (output.name().equals(name)) {
        return output.get(this);
      }
    }
    throw new IllegalArgumentException(name);
  }

  /** Returns the inputs that are set, but for the images, as an op takes them. */
  protected final Options options() {
    Options options = Options.defaults();
    List<Option> inputs = spec().inputs();
    inputs.addAll(spec().foreign());
    for (Option input : inputs) {
      if (input.type() != ImagePlus.class && !input.is(Style.SERIES) && !input.is(Style.SHARD)) {
        options = options.with(input.key(), input.get(this));
      }
    }
    return options;
  }

  /** Returns the options as the user wrote them; none where a script has set the fields. */
  protected final Map<String, String> given() {
    return given;
  }

  void given(Map<String, String> texts) {
    given = new LinkedHashMap<>(texts);
  }

  /** Returns the options that differ from their defaults, with images as the user named them. */
  private Map<String, Object> checkedOptions() {
    Map<String, Object> options = new LinkedHashMap<>();
    for (Option option : spec().inputs()) {
      Object value = option.get(this);
      if (value == null) {
        if (option.isRequired()) {
          throw new LimpidException(
              "The option '" + option.key() + "' is needed. " + option.description());
        }
      } else if (option.is(Style.FORWARDED)) {
        options.putAll(MacroText.parse(value.toString()));
      } else if (value instanceof ImagePlus) {
        if (!option.is(Style.CURRENT)) {
          options.put(option.key(), given.getOrDefault(option.key(), option.format(value)));
        }
      } else {
        String text = option.format(value);
        // A script sets fields without the parser, and so without its checks.
        option.set(this, option.parse(text, name -> null));
        if (!text.equals(option.initialText()) && !option.is(Style.SHARD)) {
          boolean plain = value instanceof Number || value instanceof Boolean;
          options.put(option.key(), plain ? value : text);
        }
      }
    }
    return options;
  }

  /** The series is chosen when a file is opened, which an open image is past. */
  private void checkSeries() {
    Object series = spec().styled(Style.SERIES).map(option -> option.get(this)).orElse(null);
    Object image = spec().styled(Style.CURRENT).map(option -> option.get(this)).orElse(null);
    if (series != null
        && (image == null || !series.equals(Origin.of((ImagePlus) image).series()))) {
      throw new LimpidException(
          "The option 'series' chooses from a file, and has no effect on an image that is open. Leave it out, and open that series.");
    }
  }

  private static void stamp(ImagePlus image, Report report) {
    String earlier = image.getInfoProperty();
    image.setProperty("Info", report.info() + (earlier == null ? "" : "\n" + earlier));
    image.setProperty(OmeZarrWriter.REPORT, report.jsonLater());
    Map<String, String> figures = report.flatFigures();
    // Equal runs are to give equal files.
    figures.remove("seconds");
    figures.forEach((key, value) -> image.setProp("limpid." + key, value));
  }
}
