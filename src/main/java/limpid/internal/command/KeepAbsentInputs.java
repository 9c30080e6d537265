package limpid.internal.command;

import org.scijava.Priority;
import org.scijava.module.Module;
import org.scijava.module.process.AbstractPreprocessorPlugin;
import org.scijava.module.process.PreprocessorPlugin;
import org.scijava.plugin.Plugin;

/**
 * Marks the optional inputs of Limpid's commands as resolved, before SciJava's own preprocessors
 * turn an absent number into 0 or an earlier run's value, and an absent PSF into the current image.
 */
@Plugin(type = PreprocessorPlugin.class, priority = Priority.EXTREMELY_HIGH)
public final class KeepAbsentInputs extends AbstractPreprocessorPlugin {
  @Override
  public void process(Module module) {
    if (module.getDelegateObject() instanceof LimpidCommand) {
      CommandSpec spec = ((LimpidCommand) module.getDelegateObject()).spec();
      spec.foreign().forEach(input -> module.resolveInput(input.name()));
      for (Option input : spec.inputs()) {
        if (!input.isRequired()) {
          module.resolveInput(input.name());
        }
      }
    }
  }
}
