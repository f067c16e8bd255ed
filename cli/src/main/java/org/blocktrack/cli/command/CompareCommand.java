package org.blocktrack.cli.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.blocktrack.Method;
import org.blocktrack.Solver;
import org.blocktrack.Stop;
import org.blocktrack.cli.Failures;
import org.blocktrack.cli.Json;
import org.blocktrack.cli.Progress;
import org.blocktrack.cli.report.Csv;
import org.blocktrack.cli.report.Trace;
import org.blocktrack.model.internal.fit.FittedModel;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Solves one problem with several methods. */
@Command(
    name = "compare",
    description = "Run several methods on one problem, for one table and one report.",
    abbreviateSynopsis = true,
    footer = {
      "",
      "An option that a method has no use for, such as --blocks, applies to the others.",
      "",
      "Examples:",
      "  blocktrack compare",
      "  blocktrack compare --trials 10 --graph grid --agents 16 --report all.html",
      "  blocktrack compare train.svm --methods s-diging,aug-dgm,network-dane --tolerance 1e-8"
          + " --report all.html"
    })
final class CompareCommand implements Callable<Integer> {
  /** Without it, the first method would be charged for compiling the kernels. */
  private static final double WARM_UP_SECONDS = 0.7;

  private static final int MOST_TRIALS = 10_000;

  @Spec private @Nullable CommandSpec spec;
  @Mixin private ProblemOptions problemOptions = new ProblemOptions();

  @Option(
      names = "--methods",
      paramLabel = "NAME",
      split = ",",
      description = "The methods (drbsgt,dsgt,drbsgt-memory,s-diging).")
  private List<String> methodNames = List.of("drbsgt", "dsgt", "drbsgt-memory", "s-diging");

  @Option(
      names = "--trials",
      paramLabel = "T",
      description =
          "Run each method with T seeds from --seed on, for means and 95%% intervals (1).")
  private int trials = 1;

  @Mixin private SolverOptions solverOptions = new SolverOptions();
  @Mixin private OutputOptions outputs = new OutputOptions();

  /** The run with the lowest objective so far, which speaks for the problem. */
  private @Nullable Finished best;

  private record Finished(RunResult result, FittedModel model) {}

  @Override
  public Integer call() {
    var commandLine = Objects.requireNonNull(spec).commandLine();
    Job job = Job.alone(commandLine.getOut(), commandLine.getErr());
    List<Method> methods = methodNames.stream().map(Method::of).distinct().toList();
    Arguments.check("--methods", !methods.isEmpty(), "empty", "at least one method");
    Arguments.check(
        "--trials", trials >= 1 && trials <= MOST_TRIALS, trials, "from 1 to " + MOST_TRIALS);
    outputs.check(problemOptions, Stream.empty());
    try (Problem problem = problemOptions.load(solverOptions, job, false);
        TestSet test = outputs.loadTest(problemOptions, problem, job)) {
      var runner = new Runner(solverOptions, problem, job, true);
      // This also refuses a method that does not fit before any has been run in full.
      methods.forEach(method -> warmUp(runner, method));
      List<Trial> runs = runAll(runner, methods, test);
      var finding = new OptimumSearch(problem, runs, convergedPoint()).run(job);
      publish(job, test, new Comparison(problem, Trials.byMethod(runs), finding));
      return runs.stream().allMatch(run -> run.result().succeeded()) ? 0 : Failures.FAILED;
    }
  }

  private void warmUp(Runner runner, Method method) {
    Deadline deadline = new Deadline(WARM_UP_SECONDS, _ -> {});
    try (Solver solver = runner.builder(method).build()) {
      runner.tolerance().run(solver, solverOptions.budget(), deadline);
    }
  }

  /** The methods take turns, so that a slow spell of the machine falls on all alike. */
  private List<Trial> runAll(Runner runner, List<Method> methods, @Nullable TestSet test) {
    List<Trial> runs = new ArrayList<>();
    try (Progress progress = new Progress(runner.job().err(), "compare")) {
      for (int trial = 0; trial < trials; trial++) {
        if (trial > 0) {
          progress.update((double) trial / trials, "trial " + (trial + 1) + " of " + trials);
        }
        for (Method method : methods) {
          Trial run = run(runner, method, solverOptions.seed + trial, test);
          runs.add(run);
          if (!run.result().succeeded()) {
            reportFailure(run, progress, runner.job());
          }
        }
      }
    }
    return runs;
  }

  private void reportFailure(Trial run, Progress progress, Job job) {
    // This wipes the bar, which the next update draws again.
    progress.close();
    String name = run.method().id() + (trials == 1 ? "" : ", seed " + run.seed());
    job.err().println(name + ": " + run.result().outcome().message());
  }

  private Trial run(Runner runner, Method method, long seed, @Nullable TestSet test) {
    Problem problem = runner.problem();
    long started = System.nanoTime();
    try (Solver solver = runner.builder(method).seed(seed).build()) {
      Trace trace = new Trace();
      RunResult result =
          runner.run(solver, method, started, outputs.traces() ? List.of(trace) : List.of());
      trace.record(solver);
      Map<String, Object> json = result.json();
      FittedModel model = problem.task().model(solver.mean());
      problem.countNonzero(model.weights(), json);
      if (test != null) {
        test.score(model, json);
      }
      if (result.leavesAModel()
          && (best == null || result.metrics().objective() < best.result().metrics().objective())) {
        best = new Finished(result, model);
      }
      return new Trial(method, seed, result, json, trace);
    }
  }

  /** Any other run may have ended farther from the minimum than it began. */
  private double @Nullable [] convergedPoint() {
    return best != null && best.result().outcome().stop() == Stop.CONVERGED
        ? best.model().weights()
        : null;
  }

  private void publish(Job job, @Nullable TestSet test, Comparison comparison) {
    Map<String, String> facts = comparison.facts();
    if (outputs.json) {
      Json.print(job.out(), comparison.json(test));
      if (comparison.optimum().isEmpty()) {
        job.warn(comparison.finding().description());
      }
    } else {
      OutputOptions.print(job.out(), facts);
      job.out().println();
      comparison.table().print(job.out());
    }
    if (best != null) {
      WeakFit.report(comparison.problem(), best.result(), best.model(), job, facts);
    }
    if (outputs.trace != null) {
      Csv.write(outputs.trace, comparison.traceRecords());
    }
    if (outputs.report != null) {
      comparison.page(facts).write(outputs.report);
    }
  }
}
