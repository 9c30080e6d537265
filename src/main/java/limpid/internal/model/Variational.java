package limpid.internal.model;

import java.util.List;
import java.util.OptionalDouble;
import limpid.Solver;
import limpid.internal.grid.Volume;
import limpid.internal.operator.Blur;
import limpid.internal.operator.PatchDistance;
import limpid.internal.option.Settings;
import limpid.internal.solver.Method;
import limpid.internal.solver.Problem;
import limpid.internal.solver.Weighting;
import limpid.internal.term.Absolute;
import limpid.internal.term.DataTerm;
import limpid.internal.term.Fidelity;
import limpid.internal.term.Observation;
import limpid.internal.term.Penalty;

/**
 * What the papers' models share: {@code seminorm + lambda data_term}, with a choice of regulariser
 * and solver. A model reads its options, calls {@link #pose}, finds lambda, and reports.
 */
final class Variational {
  final Job job;
  final SolverChoice solver;
  private final RegularizerChoice regularizer;
  private final OptionalDouble givenLambda;
  private Units units;
  private Blur blur;
  private Fidelity fidelity;
  private Penalty penalty;
  private boolean nonNegative;
  private long started;

  /** Reads the options that all these models have. */
  Variational(Job job, List<Solver> offered, PatchDistance distance, boolean background) {
    this.job = job;
    givenLambda = job.settings.positive("lambda");
    regularizer = new RegularizerChoice(job, distance);
    solver = new SolverChoice(job, offered, regularizer.kind, background);
  }

  /** Refuses the options that nothing has read. */
  void refuseUnread() {
    job.settings.refuseUnread(
        job.model
            + " with the regularizer "
            + Settings.label(regularizer.kind)
            + (givenLambda.isPresent() ? ", a given lambda" : "")
            + " and the solver "
            + Settings.label(solver.kind));
  }

  /** Builds the operators and terms; the background is in the solver's units. */
  void pose(DataTerm term, Units solverUnits, double background, boolean positive) {
    started = System.nanoTime();
    job.warnOfUnobserved();
    // Impulses are such defects, and what that model removes.
    if (!(term instanceof Absolute)) {
      job.warnOfDefects();
    }
    units = solverUnits;
    nonNegative = positive;
    Observation data = new Observation(job.domain, job.image, units::toSolver);
    fidelity = new Fidelity(term, data, background, job.workers);
    job.loop.showLambdaTimes(units.unit / termUnit());
    blur = Blur.of(job.domain, job.psf, job.workers);
    penalty = regularizer.build(data, units);
  }

  Fidelity fidelity() {
    return fidelity;
  }

  Units units() {
    return units;
  }

  /** Returns the paper's data term per solver unit of it. */
  double termUnit() {
    return Math.pow(units.unit, fidelity.term.degree());
  }

  boolean hasLambda() {
    return givenLambda.isPresent();
  }

  /** Returns the given lambda in the solver's units. */
  double lambda() {
    return givenLambda.getAsDouble() * termUnit() / units.unit;
  }

  Problem problem(Weighting weighting) {
    return new Problem(blur, fidelity, penalty, weighting, nonNegative, job.workers);
  }

  Method method(Weighting weighting) {
    return solver.create(problem(weighting), units);
  }

  /** Runs a method to the end, and measures what it found. */
  Solution run(Method method) {
    boolean converged = job.loop.run(method, solver.stopping);
    return measure(method.image(), converged);
  }

  /** Measures an image on the grid. */
  Solution measure(Volume image, boolean converged) {
    return new Solution(image, problem(null).measure(image), converged);
  }

  /** Returns the flat image that fits the data best. */
  Solution flat() {
    double level = fidelity.term.bestConstant(fidelity.data.stream()) - fidelity.background;
    level = nonNegative ? Math.max(0, level) : level;
    return measure(new Volume(job.domain.grid).fill((float) level), true);
  }

  /**
   * Returns the result in the image's units; lambda and tau are in the solver's, and may be NaN.
   */
  Restoration report(Solution solution, double lambda, double tau) {
    double paperLambda = hasLambda() ? givenLambda.getAsDouble() : lambda * units.unit / termUnit();
    if (paperLambda > 0) {
      job.choose("lambda", paperLambda);
      for (String key : new String[] {"tau", "tau_scale", "looks", "sigma", "impulses"}) {
        job.choose(key, null);
      }
    }
    job.warnUnless(solution.converged, solver.stopping);
    Volume result = job.domain.crop(solution.image, units::toPixel);
    return job.finish(result, solution.converged)
        .figure("lambda", paperLambda)
        .figure("tau", tau * termUnit())
        .figure("data_term", solution.measures.dataTerm * termUnit())
        .figure("seminorm", solution.measures.seminorm * units.unit)
        .figure("seconds", (System.nanoTime() - started) * 1e-9);
  }

  /** An image on the grid, in the solver's units. */
  static final class Solution {
    final Volume image;
    final Problem.Measures measures;
    final boolean converged;

    Solution(Volume image, Problem.Measures measures, boolean converged) {
      this.image = image;
      this.measures = measures;
      this.converged = converged;
    }
  }
}
