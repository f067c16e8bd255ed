package org.blocktrack.validation.verify;

import java.lang.foreign.Arena;
import java.util.List;
import java.util.stream.Stream;
import org.blocktrack.Method;
import org.blocktrack.Network;
import org.blocktrack.Objective;
import org.blocktrack.Samples;
import org.blocktrack.Script;
import org.blocktrack.Solver;
import org.blocktrack.SolverBuilder;
import org.blocktrack.Steps;
import org.blocktrack.cli.BadInputException;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Definitions;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.validation.reference.Case;
import org.blocktrack.validation.reference.Choices;
import org.blocktrack.validation.reference.LinearProblem;
import org.blocktrack.validation.reference.Matrices;
import org.blocktrack.validation.reference.MethodParameters;
import org.blocktrack.validation.reference.Polynomial;
import org.blocktrack.validation.reference.State;

/** A case in the kernel's terms, run through its public API. */
record KernelCase(Case run, Network network, RowStorage layout) {
  /** Where the kernel ended, and what it really used. */
  record Result(State state, KernelSettings settings) {}

  /** Refuses an unknown name. */
  static Definition definition(String method) {
    if (Method.of(method) == Method.AUTO) {
      throw new BadInputException(
          "A case leaves nothing to choose, so its method cannot be auto. Name one.");
    }
    return Definitions.of(Method.of(method).id());
  }

  /** Every method that has a rule of its own. */
  static List<Definition> definitions() {
    return Stream.of(Method.values())
        .filter(method -> method != Method.AUTO)
        .map(Method::id)
        .map(Definitions::of)
        .toList();
  }

  /** Runs the built-in objective on the case's choices. */
  Result builtIn(KernelSettings settings) {
    try (Arena arena = Arena.ofShared();
        Solver solver = builtIn(settings, arena).script(script(run.sampled())).build()) {
      for (int k = 0; k < run.iterations(); k++) {
        solver.step();
      }
      return result(solver, settings);
    }
  }

  SolverBuilder builtIn(KernelSettings settings, Arena arena) {
    LinearProblem problem = run.problem();
    Samples samples = layout.samples(problem, arena);
    Objective objective =
        problem.logistic()
            ? Objective.logistic(samples, problem.mu())
            : Objective.squared(samples, problem.mu());
    return builder(objective.withOwners(problem.owners()), settings);
  }

  /** Every setting but the script. */
  SolverBuilder builder(Objective smooth, KernelSettings settings) {
    MethodParameters parameters = run.parameters();
    Definition method = definition(run.method());
    SolverBuilder builder =
        Solver.builder(
                smooth.withL1(parameters.l1()).withBox(parameters.lower(), parameters.upper()),
                network)
            .method(Method.of(method.id()))
            .precision(settings.precision())
            .engine(settings.engine())
            .threads(settings.threads())
            .mixingRounds(parameters.mixingRounds())
            .start(agent -> run.x0()[agent]);
    if (method.takes(Feature.BLOCKS)) {
      builder.blockSizes(run.choices().blockSizes());
    }
    if (method.takes(Feature.STEPS)) {
      // The kernel may ask for a step beyond the last, which then moves nothing that is reported.
      builder.steps(Steps.of(k -> k < run.iterations() ? run.steps()[(int) k] : 0));
    }
    Polynomial chebyshev = parameters.chebyshev();
    if (!chebyshev.equals(Polynomial.NONE)) {
      builder.chebyshev(chebyshev.rounds(), chebyshev.lowest(), chebyshev.highest());
    }
    if (!Double.isNaN(parameters.damping())) {
      builder.damping(parameters.damping());
    }
    return run.sampled() ? builder.batch(run.choices().longestBatch()) : builder.fullBatch();
  }

  Script script(boolean withBatches) {
    Choices choices = run.choices();
    Script script = withBatches ? Script.empty().withBatches(choices.batches()) : Script.empty();
    if (choices.blocks().length > 0) {
      script = script.withBlocks(choices.blocks());
    }
    return choices.contacts().length > 0 ? script.withContacts(choices.contacts()) : script;
  }

  Result result(Solver solver, KernelSettings asked) {
    int agents = network.agents();
    return new Result(
        new State(Matrices.rows(agents, solver::x), Matrices.rows(agents, solver::y)),
        new KernelSettings(asked.precision(), solver.engine(), solver.threads()));
  }
}
