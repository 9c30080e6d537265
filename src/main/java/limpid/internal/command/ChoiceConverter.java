package limpid.internal.command;

import java.util.Arrays;
import java.util.List;
import limpid.LimpidException;
import limpid.internal.option.Settings;
import org.scijava.Priority;
import org.scijava.convert.AbstractConverter;
import org.scijava.convert.Converter;
import org.scijava.plugin.Plugin;

/**
 * Lets a script write a choice as a macro does. SciJava itself reads only "TV_ANISOTROPIC", and
 * would run the command without the option on any other word. Only Limpid's enums are touched.
 */
@Plugin(type = Converter.class, priority = Priority.HIGH)
public final class ChoiceConverter extends AbstractConverter<CharSequence, Object> {
  @Override
  public boolean canConvert(Class<?> source, Class<?> target) {
    return source != null
        && target != null
        && CharSequence.class.isAssignableFrom(source)
        && target.isEnum()
        && target.getName().startsWith("limpid.");
  }

  @Override
  public <T> T convert(Object word, Class<T> target) {
    List<T> choices = Arrays.asList(target.getEnumConstants());
    for (T choice : choices) {
      if (Settings.label(choice).equals(Settings.label(word))) {
        return choice;
      }
    }
    throw new LimpidException(
        "The word '" + word + "' is none of " + Settings.labels(choices) + ".");
  }

  @Override
  public Class<CharSequence> getInputType() {
    return CharSequence.class;
  }

  @Override
  public Class<Object> getOutputType() {
    return Object.class;
  }
}
