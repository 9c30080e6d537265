package limpid.internal.command;

import ij.IJ;
import ij.ImagePlus;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import limpid.LimpidException;
import limpid.internal.option.MacroText;
import limpid.internal.report.Report;
import org.scijava.command.Command;
import org.scijava.command.CommandInfo;
import org.scijava.command.CommandModuleItem;
import org.scijava.module.AbstractModule;
import org.scijava.module.ModuleInfo;

/**
 * The base of every command. A subclass declares {@code @Parameter} fields and {@link #execute};
 * the dialog, the macro keys, the command line and the reference all follow from the fields.
 *
 * <p>It is its own SciJava module, so that it can call every optional input resolved. SciJava would
 * otherwise turn an absent number into 0, or into the value of an earlier run.
 */
public abstract class LimpidCommand extends AbstractModule implements Command {
  private Map<String, String> given = Collections.emptyMap();
  private CommandSpec spec;
  private ModuleInfo info;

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

  @Override
  public final ModuleInfo getInfo() {
    if (info == null) {
      info = new Info(spec());
    }
    return info;
  }

  @Override
  public final Object getInput(String name) {
    return field(name).get(this);
  }

  @Override
  public final Object getOutput(String name) {
    return field(name).get(this);
  }

  @Override
  public final void setInput(String name, Object value) {
    Option option = field(name);
    boolean asText = value instanceof CharSequence || value instanceof Number;
    option.set(this, asText ? option.parse(value.toString(), new ScriptHost()) : value);
  }

  @Override
  public final void setOutput(String name, Object value) {
    field(name).set(this, value);
  }

  @Override
  public final void setInputs(Map<String, Object> inputs) {
    inputs.forEach(this::setInput);
  }

  @Override
  public final boolean isInputResolved(String name) {
    Option option = field(name);
    return option.get(this) != null || !option.isRequired() || option.type() != ImagePlus.class;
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
        if (!text.equals(option.initialText())) {
          boolean plain = value instanceof Number || value instanceof Boolean;
          options.put(option.key(), plain ? value : text);
        }
      }
    }
    return options;
  }

  private Option field(String name) {
    for (Option output : spec().outputs()) {
      if (output.name().equals(name)) {
        return output;
      }
    }
    for (Option input : spec().inputs()) {
      if (input.isCalled(name)) {
        return input;
      }
    }
    throw new LimpidException("The command " + spec().name() + " has no option '" + name + "'.");
  }

  private static void stamp(ImagePlus image, Report report) {
    String earlier = image.getInfoProperty();
    image.setProperty("Info", report.info() + (earlier == null ? "" : "\n" + earlier));
    report.flatFigures().forEach((key, value) -> image.setProp("limpid." + key, value));
  }

  /** Lets a script's inputs reach {@link #setInput} as they are: SciJava cannot read "mirror". */
  private static final class Info extends CommandInfo {
    private final CommandSpec spec;

    Info(CommandSpec spec) {
      super(spec.type());
      this.spec = spec;
    }

    @Override
    public CommandModuleItem<?> getInput(String name) {
      for (Option input : spec.inputs()) {
        if (input.type() != ImagePlus.class && input.isCalled(name)) {
          return new CommandModuleItem<Object>(this, super.getInput(input.name()).getField()) {
            @Override
            public Class<Object> getType() {
              return Object.class;
            }
          };
        }
      }
      return super.getInput(name);
    }
  }
}
