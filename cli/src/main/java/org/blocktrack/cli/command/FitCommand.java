package org.blocktrack.cli.command;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.blocktrack.Backend;
import org.blocktrack.Method;
import org.blocktrack.Metrics;
import org.blocktrack.RunObserver;
import org.blocktrack.Solver;
import org.blocktrack.SolverBuilder;
import org.blocktrack.Stop;
import org.blocktrack.cli.Failures;
import org.blocktrack.cli.Json;
import org.blocktrack.cli.OutputFile;
import org.blocktrack.cli.report.PathReport;
import org.blocktrack.cli.report.Trace;
import org.blocktrack.model.internal.fit.Coefficients;
import org.blocktrack.model.internal.fit.FittedModel;
import org.blocktrack.model.internal.fit.Setback;
import org.blocktrack.model.internal.fit.StartingPoint;
import org.blocktrack.model.internal.fit.Task;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.tune.Plan;
import org.blocktrack.model.internal.tune.Tuned;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Solves one problem with one method. */
@Command(
    name = "fit",
    description = "Fit a linear model over a network of agents.",
    abbreviateSynopsis = true,
    footer = {
      "",
      "Examples:",
      "  blocktrack fit",
      "  blocktrack fit train.svm --method auto --mu 1/N --test test.svm --model model.json",
      "  blocktrack fit table.csv --label-column class --standardize --intercept --graph links.txt",
      "  blocktrack fit table.csv --loss softmax --one-hot all --free-intercept --method auto",
      "  blocktrack fit table.csv --loss squared --standardize --free-intercept --mu 0 --tune l1",
      "  blocktrack fit --synthetic 100000x1000000:64 --batch 16 --iterations 20000 --report"
          + " run.html",
      "  blocktrack fit train.svm --checkpoint run.ckpt --resume",
      "  mpirun -n 4 blocktrack fit train.svm --agents 8 --mpi"
    })
final class FitCommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;
  @Mixin private ProblemOptions problemOptions = new ProblemOptions();

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description =
          "drbsgt (the default), ${bundle:OTHERS}, which picks the one that should be soonest.")
  private @Nullable String methodName;

  @Mixin private SolverOptions solverOptions = new SolverOptions();
  @Mixin private TuneOptions tuning = new TuneOptions();
  @Mixin private OutputOptions outputs = new OutputOptions();

  @Option(
      names = "--start",
      paramLabel = "MODEL.json",
      description = "Begin at a saved model, whose columns are matched as by predict.")
  private @Nullable Path startFile;

  @Mixin private ModelOptions models = new ModelOptions();
  @Mixin private CoefficientOptions coefficients = new CoefficientOptions();
  @Mixin private CheckpointOptions checkpoints = new CheckpointOptions();

  @Option(names = "--mpi", description = "Under mpirun, spread the agents over the ranks.")
  private boolean mpi;

  private @Nullable PathReport path;

  @Override
  public Integer call() {
    var commandLine = Objects.requireNonNull(spec).commandLine();
    return mpi
        ? MpiJob.run(commandLine.getOut(), commandLine.getErr(), this::fit)
        : fit(Job.alone(commandLine.getOut(), commandLine.getErr()));
  }

  /** Fails before any data is read, or any other process is asked. */
  void check() {
    problemOptions.check(solverOptions);
    plan(_ -> {});
    if (methodName != null) {
      Method.of(methodName);
    }
  }

  private @Nullable Plan plan(Consumer<String> warn) {
    return tuning
        .plan(Objects.requireNonNull(spec).commandLine().getParseResult(), warn)
        .orElse(null);
  }

  boolean isRobust() {
    return coefficients.robust;
  }

  int fit(Job job) {
    Plan plan = plan(job::warn);
    Method method =
        methodName != null ? Method.of(methodName) : plan == null ? Method.DRBSGT : Method.AUTO;
    FittedModel start = startFile == null ? null : ModelOptions.read(startFile);
    if (job.leads()) {
      List<Path> written =
          outputs.check(
              problemOptions,
              Stream.concat(
                  models.files().stream(),
                  Stream.of(checkpoints.path, coefficients.path).filter(Objects::nonNull)));
      for (Path output : written) {
        // Only the new model may take the place of the one that its run began at.
        if (startFile != null && !output.equals(models.json)) {
          OutputFile.checkWritable(output, List.of(startFile));
        }
      }
    }
    problemOptions.files().forEach(job::requireReadableByAll);
    boolean resuming = checkpoints.resumes(job);
    if (!method.usesBlocks()) {
      String why =
          " is ignored, since "
              + method.id()
              + (method == Method.AUTO ? " chooses for itself" : " takes whole gradients");
      if (solverOptions.blocks != null && solverOptions.blocks > 1) {
        job.warn("--blocks" + why);
      }
      if (solverOptions.evenBlocks) {
        job.warn("--even-blocks" + why);
      }
    }
    try (Problem loaded =
            problemOptions.load(
                solverOptions, job, resuming && checkpoints.countsEachRowOnce(job), plan);
        TestSet test = job.leads() ? outputs.loadTest(problemOptions, loaded, job) : null) {
      models.check(loaded);
      // How the input was read is shown before anything long, but else after the last refusal.
      if (plan != null) {
        show(job, loaded.facts());
      }
      long started = System.nanoTime();
      try (Problem problem =
          plan == null
              ? loaded
              : tune(plan, new Runner(solverOptions, loaded, job, false), method)) {
        var runner = new Runner(solverOptions, problem, job, false);
        SolverBuilder builder = runner.builder(method);
        if (resuming) {
          builder.resume(Objects.requireNonNull(checkpoints.path));
        } else if (start != null) {
          double[] point = StartingPoint.of(start, problem.task(), job::warn);
          builder.start(_ -> point);
        }
        // A signal ends a site at once, and the others wait for it to come back.
        try (Solver solver = builder.build();
            InterruptHandler interrupts =
                job.site() == null ? new InterruptHandler(solver, job) : null) {
          if (plan == null) {
            show(job, loaded.facts());
          }
          if (interrupts == null) {
            return solve(runner, solver, method, test, started);
          }
          interrupts.heedUserSignal();
          return interrupts.reporting(() -> solve(runner, solver, method, test, started));
        }
      }
    }
  }

  private Problem tune(Plan plan, Runner runner, Method method) {
    if (runner.problem().dataset().preprocessing().learnsFromRows()) {
      for (Path input : problemOptions.data.files()) {
        Arguments.requireFile(
            input, "to learn its scaling or means, --tune reads", "once for each fold");
      }
    }
    Tuned tuned =
        TuneOptions.run(plan, runner, method, heldOut -> problemOptions.reload(runner, heldOut));
    tuned.warnings().forEach(runner.job()::warn);
    path = new PathReport(tuned);
    return new Problem(tuned.task(), runner.problem().topology(), runner.problem().description());
  }

  private int solve(
      Runner runner, Solver solver, Method method, @Nullable TestSet test, long started) {
    Job job = runner.job();
    Problem problem = runner.problem();
    long first = solver.iteration();
    Map<String, String> facts = problem.facts();
    Map<String, String> start = new LinkedHashMap<>();
    if (path != null) {
      start.put("Tuning", path.sentence());
    }
    if (first > 0) {
      start.put("Resumed", "from iteration " + first + " in " + checkpoints.path);
    }
    show(job, start);
    facts.putAll(start);
    Metrics resumed = first > 0 ? solver.metrics() : null;
    Trace trace = new Trace();
    RunObserver saving = running -> checkpoints.saveIfDue(running, job);
    RunResult result =
        runner.run(
            solver, method, started, outputs.traces() ? List.of(saving, trace) : List.of(saving));
    job.begin("results");
    trace.record(solver);
    FittedModel model = problem.task().model(solver.mean());
    Stop stop = result.outcome().stop();
    Coefficients table =
        result.leavesAModel() || stop == Stop.NO_OPTIMUM
            ? new Coefficients(
                problem.task(), solver, model, result.metrics(), stop, coefficients.errors(job))
            : null;
    facts.putAll(summarise(job, problem, result, test, model));
    if (table != null && result.leavesAModel()) {
      if (!outputs.json) {
        CoefficientOptions.print(job.out(), table);
      }
      table.warnings().forEach(job::warn);
    }
    WeakFit.report(problem, result, model, job, facts);
    warnOfUncompiledLoops(job);
    Optional<String> failure = failure(runner, solver, result, table);
    failure.ifPresent(job.err()::println);
    Optional<Setback> setback =
        Setback.of(
                problem.task(),
                runner.tolerance(),
                method == Method.AUTO || solverOptions.plansSteps(solver),
                Stream.concat(solver.bestMetrics().stream(), Stream.ofNullable(resumed)),
                result.metrics())
            .filter(_ -> result.leavesAModel());
    setback.ifPresent(
        found -> {
          job.warn(found.message());
          facts.put("Setback", found.message());
        });
    try {
      if (stop != Stop.DIVERGED) {
        checkpoints.save(solver);
      }
    } finally {
      if (job.leads() && result.leavesAModel()) {
        models.write(model);
        coefficients.write(Objects.requireNonNull(table));
      }
      if (job.leads()) {
        new FitRecord(result, trace, facts, result.leavesAModel() ? table : null, path)
            .write(outputs, first > 0 && solver.iteration() == first);
      }
    }
    if (stop == Stop.CANCELLED && checkpoints.path != null) {
      job.err()
          .println(
              "Saved to " + checkpoints.path + ". Run the same command with --resume to continue.");
    }
    return result.succeeded() && failure.isEmpty() && setback.filter(Setback::fails).isEmpty()
        ? 0
        : Failures.FAILED;
  }

  private static Optional<String> failure(
      Runner runner, Solver solver, RunResult result, @Nullable Coefficients table) {
    Task task = runner.problem().task();
    return switch (result.outcome().stop()) {
      case CONVERGED, CANCELLED -> Optional.empty();
      case NO_OPTIMUM -> Optional.of(Objects.requireNonNull(table).explain(result.outcome()));
      case DIVERGED, STALLED, TIME_LIMIT -> Optional.of(result.ending());
      case BUDGET ->
          task.isSeparatedAt(result.metrics())
              ? Optional.of(
                  "There is no optimum, since the classes are separable, so the weights only grow."
                      + " Set --mu above 0.")
              : result.succeeded()
                  ? Optional.empty()
                  : Optional.of(
                      result.ending() + " Raise --iterations. " + runner.advice().sentence(solver));
    };
  }

  private static void warnOfUncompiledLoops(Job job) {
    List<String> loops = Backend.current().uncompiledLoops();
    if (!loops.isEmpty()) {
      job.warn(
          "The JVM did not compile the vector form of "
              + String.join(", ", loops)
              + ", so the run was slower than it could be. The result is the same. Remove any JVM"
              + " flag that limits the JIT or its code cache, or use a less busy machine.");
    }
  }

  /** Prints the result before any file is written, so that a failed write does not lose it. */
  private Map<String, String> summarise(
      Job job, Problem problem, RunResult result, @Nullable TestSet test, FittedModel model) {
    Map<String, String> facts = result.facts();
    Map<String, Object> json = problem.json();
    json.put("ranks", job.ranks().size());
    json.putAll(result.json());
    problem
        .countNonzero(model.weights(), json)
        .ifPresent(count -> facts.put("Weights", count + " are not zero"));
    Map<String, Double> scores =
        result.leavesAModel()
            ? problem.task().scores(model, result.metrics(), job.ranks())
            : Map.of();
    json.putAll(scores);
    scores.forEach(
        (key, score) ->
            facts.put(
                key.equals("auc") ? "AUC" : "Deviance",
                MessageText.digits(score, key.equals("auc") ? 4 : 10)));
    if (path != null) {
      json.put("path", path.json());
    }
    if (test != null) {
      test.score(model, json).ifPresent(scored -> facts.put("Test", scored.describe()));
      test.describe(json);
    }
    show(job, facts);
    if (outputs.json) {
      Json.print(job.out(), json);
    }
    return facts;
  }

  private void show(Job job, Map<String, String> facts) {
    if (!outputs.json) {
      OutputOptions.print(job.out(), facts);
    }
  }
}
