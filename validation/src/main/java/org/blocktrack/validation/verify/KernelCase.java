package org.blocktrack.validation.verify;

import java.lang.foreign.Arena;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.blocktrack.Compression;
import org.blocktrack.LossFunction;
import org.blocktrack.Method;
import org.blocktrack.Network;
import org.blocktrack.Objective;
import org.blocktrack.Samples;
import org.blocktrack.Script;
import org.blocktrack.Solver;
import org.blocktrack.SolverBuilder;
import org.blocktrack.Steps;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Definitions;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.internal.rule.SteppingMethod;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.validation.reference.Case;
import org.blocktrack.validation.reference.Choices;
import org.blocktrack.validation.reference.Compressor;
import org.blocktrack.validation.reference.LinearProblem;
import org.blocktrack.validation.reference.Matrices;
import org.blocktrack.validation.reference.MethodParameters;
import org.blocktrack.validation.reference.Polynomial;
import org.blocktrack.validation.reference.RowLoss;
import org.blocktrack.validation.reference.State;
import org.blocktrack.validation.reference.Traffic;
import org.blocktrack.validation.reference.Weighting;

/** A case in the kernel's terms, run through its public API. */
record KernelCase(Case run, Network network, RowStorage layout) {
  private static final int NEWTON_STEPS = 60;

  /** Where the kernel ended, and what it really used. */
  record Result(State state, KernelSettings settings, boolean fromMatrices) {}

  /** Refuses an unknown name. */
  static Definition definition(String method) {
    if (Method.of(method) == Method.AUTO) {
      throw new BadInputException(
          "A case leaves nothing to choose, so its method cannot be auto. Name one.");
    }
    return Definitions.of(Method.of(method).id());
  }

  /** Every method whose single steps can be compared. */
  static List<Definition> definitions() {
    return Stream.of(Method.values())
        .filter(method -> method != Method.AUTO)
        .map(Method::id)
        .map(Definitions::of)
        .filter(SteppingMethod.class::isInstance)
        .toList();
  }

  /** The same case, stopped early. */
  KernelCase first(int iterations) {
    return new KernelCase(run.first(iterations), network, layout);
  }

  String describe(NetworkPair topology) {
    LinearProblem problem = run.problem();
    return String.format(
        Locale.ROOT,
        "%s network, m = %d, n = %d, N = %d, b = %d, batch %s, %s loss, %s",
        topology.name(),
        problem.agents(),
        problem.features()[0].length,
        problem.labels().length,
        run.choices().blockSizes().length,
        run.sampled() ? run.choices().longestBatch() : "all",
        problem.loss().name(),
        layout);
  }

  Objective builtInObjective(Arena arena) {
    return objective(this::builtInLoss, arena);
  }

  /** Runs the built-in objective on the case's choices. */
  Result builtIn(KernelSettings settings) {
    return finish(settings, this::builtInLoss, solver -> result(solver, settings));
  }

  /** The same, with the reference's loss given to the kernel as the host's. */
  State byHostsLoss(KernelSettings settings) {
    RowLoss loss = run.problem().loss();
    return finish(
        settings,
        samples ->
            Objective.ofMargin(
                samples,
                (margin, label) -> loss.value(new double[] {margin}, label),
                (margin, label) -> loss.slopes(new double[] {margin}, label)[0],
                loss.curvature(),
                run.problem().mu()),
        solver -> result(solver, settings).state());
  }

  /**
   * How far the objective that the kernel reports is from the reference's, at the kernel's mean.
   */
  double objectiveError(KernelSettings settings) {
    return finish(
        settings,
        this::builtInLoss,
        solver -> {
          double[] mean = solver.mean();
          return Math.abs(
              solver.metrics().objective() - run.problem().value(mean) - run.l1Term(mean));
        });
  }

  private <T> T finish(
      KernelSettings settings, Function<Samples, Objective> loss, Function<Solver, T> reading) {
    try (Arena arena = Arena.ofShared();
        Solver solver =
            builder(objective(loss, arena), settings).script(script(run.sampled())).build()) {
      // Newton's twin gives only the end.
      for (int k = 0;
          k < (solver.method() == Method.NEWTON ? NEWTON_STEPS : run.iterations());
          k++) {
        solver.step();
      }
      return reading.apply(solver);
    }
  }

  private Objective builtInLoss(Samples samples) {
    RowLoss twin = run.problem().loss();
    LossFunction loss = LossFunction.of(twin.name());
    return (loss.delta().isPresent() ? loss.withDelta(twin.delta()) : loss)
        .objective(samples, twin.classes(), run.problem().mu());
  }

  private Objective objective(Function<Samples, Objective> loss, Arena arena) {
    LinearProblem problem = run.problem();
    Weighting weighting = problem.weighting();
    Objective objective = loss.apply(layout.samples(problem, arena)).withOwners(problem.owners());
    objective =
        weighting.given().length > 0 ? objective.withRowWeights(weighting.given()) : objective;
    objective = weighting.balanced() ? objective.withBalancedClasses() : objective;
    return problem.freeIntercept() ? objective.withFreeIntercept() : objective;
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
    if (!Double.isNaN(parameters.consensusStep())) {
      builder.consensusStep(parameters.consensusStep());
    }
    if (method.takes(Feature.COMPRESSION)) {
      builder.compression(
          switch (parameters.compressor()) {
            case Compressor.Top(int entries) -> Compression.top(entries);
            case Compressor.Quantize(int bits) -> Compression.quantize(bits);
          });
    }
    scheduleOutages(builder);
    return run.sampled() ? builder.batch(run.choices().longestBatch()) : builder.fullBatch();
  }

  /** The shares are 0, since they only set default steps. */
  private void scheduleOutages(SolverBuilder builder) {
    Traffic traffic = run.traffic();
    if (traffic.downLinks().length > 0) {
      // The kernel promises to name the lower agent first, and gets a wrong answer if it does not.
      builder.linkFailures(0, (k, from, to) -> from < to && traffic.isUp((int) k, from, to));
    }
    if (traffic.lostMessages().length > 0) {
      builder.messageLoss(0, (k, from, to) -> !traffic.loses((int) k, from, to));
    }
  }

  Script script(boolean withBatches) {
    Choices choices = run.choices();
    Script script = withBatches ? Script.empty().withBatches(choices.batches()) : Script.empty();
    if (choices.blocks().length > 0) {
      script = script.withBlocks(choices.blocks());
    }
    if (run.traffic().exchanges().length > 0) {
      script = script.withExchanges(run.traffic().exchanges());
    }
    return choices.contacts().length > 0 ? script.withContacts(choices.contacts()) : script;
  }

  Result result(Solver solver, KernelSettings asked) {
    int agents = network.agents();
    return new Result(
        new State(Matrices.rows(agents, solver::x), Matrices.rows(agents, solver::y)),
        new KernelSettings(asked.precision(), solver.engine(), solver.threads()),
        solver.usesQuadraticForm());
  }
}
