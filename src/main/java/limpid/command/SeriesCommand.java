package limpid.command;

import limpid.internal.command.LimpidCommand;
import limpid.internal.command.Style;
import org.scijava.plugin.Parameter;

/** A command whose image may be one series of a file. */
@SuppressWarnings("UnusedVariable") // The field is read by reflection.
abstract class SeriesCommand extends LimpidCommand {
  @Parameter(
      label = "Series of the file",
      description =
          "Which series of a file to read, from 1. Default: the only one, or in a batch all.",
      required = false,
      min = "1",
      style = Style.EXPERT + Style.SERIES)
  private Integer series;
}
