package limpid.command;

import limpid.Limpid;
import limpid.Options;
import limpid.Progress;
import limpid.Result;
import limpid.Solver;
import limpid.internal.stack.Hyperstack;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Least squares after the Anscombe transform, constrained or penalised. */
@Plugin(
    type = Command.class,
    label = "Limpid Anscombe...",
    description = "Removes photon noise and blur from bright images, by the Anscombe constraint.",
    headless = true,
    visible = false)
@SuppressWarnings("UnusedVariable") // The fields are read by reflection.
public final class AnscombeCommand extends ConstrainedCommand {
  @Parameter(
      label = "Solver",
      description = "The algorithm. auto takes the fastest that applies. Default: auto.",
      choices = {"auto", "admm", "pdhg"},
      required = false,
      style = STEPS)
  private Solver solver;

  @Override
  Result op(Hyperstack source, Hyperstack spread, Options options, Progress progress) {
    return Limpid.anscombe(source, spread, options, progress);
  }
}
