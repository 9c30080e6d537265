package limpid.command;

import static limpid.internal.command.Style.EXPERT;

import limpid.Regularizer;
import limpid.Solver;
import limpid.internal.model.Model;
import limpid.internal.model.Models;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** The I-divergence models, constrained or penalised. */
@Plugin(
    type = Command.class,
    label = "Limpid Poisson...",
    description = "Removes photon noise, and blur if there is a PSF, down to the noise level.",
    headless = true)
@SuppressWarnings("UnusedVariable")
public final class PoissonCommand extends PhotonCommand {
  @Parameter(
      label = "Regulariser",
      description = "The measure of roughness that is kept small. Default: tv.",
      required = false,
      style = EXPERT)
  private Regularizer regularizer;

  @Parameter(
      label = "Lambda (higher is sharper)",
      description = "The weight of the data term. Default: automatic.",
      required = false,
      style = EXPERT)
  private Double lambda;

  @Parameter(
      label = "Tau (bound on the misfit)",
      description = "The bound on the data term. Default: from the noise.",
      required = false,
      style = EXPERT)
  private Double tau;

  @Parameter(
      label = "Tau scale (lower is sharper)",
      description = "A factor on tau. Default: 1.",
      required = false,
      style = EXPERT)
  private Double tauScale;

  @Parameter(
      label = "Solver",
      description = "The algorithm. auto takes the fastest that applies. Default: auto.",
      required = false,
      style = EXPERT)
  private Solver solver;

  @Override
  Model model() {
    return Models.POISSON;
  }
}
