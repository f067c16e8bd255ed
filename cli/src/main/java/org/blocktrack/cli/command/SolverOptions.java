package org.blocktrack.cli.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.blocktrack.Ability;
import org.blocktrack.Engine;
import org.blocktrack.Method;
import org.blocktrack.Objective;
import org.blocktrack.Precision;
import org.blocktrack.Solver;
import org.blocktrack.SolverBuilder;
import org.blocktrack.Steps;
import org.blocktrack.model.internal.fit.Tolerance;
import org.blocktrack.model.internal.text.MessageText;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say how to solve, whatever the method. */
final class SolverOptions {

  private static final String STEP_FORM = "a positive step G, or G,OFFSET for G/(k + OFFSET)";

  @Option(
      names = "--blocks",
      paramLabel = "B",
      description = "The number of blocks (as many as pay).")
  @Nullable Integer blocks;

  @Option(
      names = "--even-blocks",
      description = "Move the blocks' boundaries so that they hold equal shares of the data.")
  boolean evenBlocks;

  @Option(
      names = "--batch",
      paramLabel = "E|all",
      description =
          "The rows that an agent draws (100; all for the exact-gradient methods; planned by"
              + " acc-vr).")
  private @Nullable String batch;

  @Option(
      names = "--step",
      paramLabel = "G[,OFFSET]",
      description =
          "A constant step, or G/(k + OFFSET) (chosen from the data, the network and the method).")
  private @Nullable String step;

  @Option(
      names = "--damping",
      paramLabel = "D",
      description = "The damping of ${bundle:DAMPING} (chosen like the step).")
  private @Nullable Double damping;

  @Option(
      names = "--mixing-rounds",
      paramLabel = "K",
      description = "How often ${bundle:MIXING_ROUNDS} mixes in an iteration (1).")
  private int mixingRounds = 1;

  @Option(
      names = "--chebyshev",
      paramLabel = "K|auto",
      description =
          "Accelerate each mixing with K exchanges, on an undirected graph (auto for acc-vr).")
  private @Nullable String chebyshev;

  @Mixin private MessageOptions messages = new MessageOptions();

  @Option(
      names = "--iterations",
      paramLabel = "K",
      description = "Alone: make exactly K. With --tolerance: the budget (10,000,000).")
  private @Nullable Long iterations;

  @Option(
      names = "--tolerance",
      paramLabel = "T",
      description =
          "Stop once a bound on the gap to the optimum is at most T (1e-3, or less where the"
              + " objective or what the features gain is small).")
  private @Nullable Double tolerance;

  @Option(
      names = "--relative-tolerance",
      paramLabel = "R",
      description = "Stop once that bound is at most R times the objective.")
  private @Nullable Double relativeTolerance;

  @Option(names = "--precision", paramLabel = "P", description = "float or double (double).")
  Precision precision = Precision.DOUBLE;

  @Option(names = "--engine", paramLabel = "E", description = "auto, eager or deferred (auto).")
  private Engine engine = Engine.AUTO;

  @Option(
      names = "--threads",
      paramLabel = "T",
      description = "The most threads to use (as many as pay; 1 a rank with --mpi).")
  private @Nullable Integer threads;

  @Option(names = "--seed", paramLabel = "S", description = "Fixes every random choice (0).")
  long seed;

  /** Fails before the data is read. */
  void check() {
    Arguments.check("--blocks", blocks == null || blocks >= 1, blocks, "at least 1");
    Arguments.check(
        "--batch",
        batch == null || batch.matches("all|[1-9]\\d{0,8}"),
        batch,
        "a number of rows from 1, or all");
    Arguments.check(
        "--damping",
        damping == null || (damping >= 0 && Double.isFinite(damping)),
        damping,
        "a number from 0");
    Arguments.check("--mixing-rounds", mixingRounds >= 1, mixingRounds, "at least 1");
    Arguments.check("--iterations", budget() >= 0, budget(), "a number from 0");
    Arguments.checkPositive("--tolerance", tolerance);
    Arguments.checkPositive("--relative-tolerance", relativeTolerance);
    Arguments.check(
        "--chebyshev",
        chebyshev == null || chebyshev.matches("auto|[1-9]\\d{0,5}"),
        chebyshev,
        "a number of rounds from 1 to 999999, or auto");
    Arguments.check(
        "--threads",
        threads == null || (threads >= 1 && threads <= 1024),
        threads,
        "from 1 to 1024");

    steps();
    messages.check();
  }

  boolean givesSteps() {
    return step != null;
  }

  boolean plansSteps(Solver solver) {
    return !givesSteps() && solver.method().has(Ability.PLANNED_STEPS);
  }

  boolean givesRelativeTolerance() {
    return relativeTolerance != null;
  }

  private @Nullable Steps steps() {
    if (step == null) {
      return null;
    }
    double[] values = Arguments.numbers("--step", step, step.contains(",") ? 2 : 1, STEP_FORM);
    Arguments.check(
        "--step",
        Arrays.stream(values).allMatch(value -> value > 0 && Double.isFinite(value)),
        step,
        STEP_FORM);
    return values.length == 1 ? Steps.constant(values[0]) : Steps.diminishing(values[0], values[1]);
  }

  long budget() {
    return Objects.requireNonNullElse(iterations, Tolerance.DEFAULT_BUDGET);
  }

  String describeEnd() {
    return "--tolerance %s, --relative-tolerance %s and --iterations %s"
        .formatted(tolerance, relativeTolerance, iterations)
        .replace("null", "unset");
  }

  boolean givesTolerance() {
    return tolerance != null || relativeTolerance != null;
  }

  boolean seeksTolerance() {
    return iterations == null || givesTolerance();
  }

  Tolerance tolerance(Problem problem) {
    return Tolerance.of(problem.task(), tolerance, relativeTolerance, iterations != null);
  }

  /** Leaves out the options of the features that do not apply. */
  SolverBuilder builder(
      Problem problem, Objective objective, Method method, Job job, Predicate<Ability> applies) {
    int cores = job.ranks().size() > 1 ? 1 : Runtime.getRuntime().availableProcessors();
    SolverBuilder builder =
        Solver.builder(objective, problem.topology().network())
            .ranks(job.ranks())
            .method(method)
            .precision(precision)
            .engine(
                engine == Engine.DEFERRED && !applies.test(Ability.DEFERRED_ENGINE)
                    ? Engine.EAGER
                    : engine)
            .threads(Objects.requireNonNullElse(threads, cores))
            .seed(seed);
    int outputs = problem.dataset().preprocessing().outputs();
    long weights = (long) outputs * problem.dataset().samples().features();
    messages.apply(builder, weights, applies);
    if (blocks != null && method.usesBlocks()) {
      Arguments.check(
          "--blocks",
          blocks <= weights,
          blocks,
          "at most the " + weights + (outputs == 1 ? " features" : " weights"));
      builder.blocks(blocks);
    }

    if (evenBlocks && method.usesBlocks()) {
      builder.evenBlocks();
    }
    if (chebyshev != null && applies.test(Ability.CHEBYSHEV)) {
      builder =
          chebyshev.equals("auto")
              ? builder.chebyshev()
              : builder.chebyshev(Integer.parseInt(chebyshev));
    }
    if ("all".equals(batch) && applies.test(Ability.BATCHES)) {
      builder.fullBatch();
    } else if (batch != null && applies.test(Ability.BATCHES)) {
      builder.batch(Integer.parseInt(batch));
    }
    Steps steps = steps();
    if (steps != null && applies.test(Ability.STEPS)) {
      builder.steps(steps);
    }
    if (damping != null && applies.test(Ability.DAMPING)) {
      builder.damping(damping);
    }
    return applies.test(Ability.MIXING_ROUNDS) ? builder.mixingRounds(mixingRounds) : builder;
  }

  /** What is in force, for the summary's line on the method. */
  String describe(Solver solver, Predicate<Ability> applies) {
    Method method = solver.method();

    List<String> parts = new ArrayList<>();
    if (method.usesBlocks()) {
      parts.add(MessageText.count(solver.blocks(), "block"));
    }
    parts.add(
        solver.batch() > 0
            ? "batch " + solver.batch()
            : solver.usesQuadraticForm() ? "all rows as matrices Q" : "all rows");
    if (method.has(Ability.PLANNED_STEPS) && !(givesSteps() && applies.test(Ability.STEPS))) {
      parts.add("steps planned each epoch");
    } else if (method.has(Ability.STEPS)) {
      parts.add("step " + solver.steps());
    }
    if (solver.scalesFeatures()) {
      parts.add("larger steps for features in small units");
    }
    if (solver.chebyshevRounds() > 0) {
      parts.add("Chebyshev mixing in " + MessageText.count(solver.chebyshevRounds(), "round"));
    }
    if (solver.damping() > 0) {
      parts.add("damping " + MessageText.brief(solver.damping()));
    }
    parts.addAll(messages.describe(solver, applies));
    parts.add(
        method == Method.NEWTON
            ? "sums over a spanning tree"
            : Arguments.name(solver.engine()) + " engine");
    parts.add(MessageText.count(solver.threads(), "thread"));
    return String.join(", ", parts);
  }
}
