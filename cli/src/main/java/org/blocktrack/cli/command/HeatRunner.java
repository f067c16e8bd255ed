package org.blocktrack.cli.command;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import org.blocktrack.Method;
import org.blocktrack.Solver;
import org.blocktrack.Stop;
import org.blocktrack.cli.Progress;
import org.blocktrack.cli.report.Optimum;
import org.blocktrack.cli.report.Trace;
import org.blocktrack.model.internal.fit.FittedModel;
import org.jspecify.annotations.Nullable;

/** Runs every method and variant of one problem. */
final class HeatRunner {
  /** Without it, the first method would be charged for compiling the kernels. */
  private static final double WARM_UP_SECONDS = 0.7;

  /** A run is made again if the JIT worked for this long during it, and for this share of it. */
  private static final double COMPILING_SECONDS = 0.1;

  private static final double COMPILING_SHARE = 0.25;
  private static final int MOST_REPEATS = 3;

  private final Problem problem;
  private final Job job;
  private final @Nullable TestSet test;
  private final Plan plan;

  /** The run with the lowest objective so far, which speaks for the problem. */
  private @Nullable Finished best;

  /** What all heats have in common. */
  record Plan(List<Method> methods, int trials, boolean traces, Optional<LinkModel> link) {}

  private record Finished(RunResult result, FittedModel model) {}

  HeatRunner(Problem problem, Job job, @Nullable TestSet test, Plan plan) {
    this.problem = problem;
    this.job = job;
    this.test = test;
    this.plan = plan;
  }

  Heat run(List<Variant> variants) {
    Map<Entrant, Runner> entrants = new LinkedHashMap<>();
    for (Method method : plan.methods) {
      for (Variant variant : variants) {
        entrants.putIfAbsent(
            new Entrant(method, variant.valuesFor(method)),
            new Runner(variant.solver(), problem, job, true));
      }
    }
    // This also refuses a method that does not fit before any has been run in full.
    entrants.forEach((entrant, runner) -> warmUp(runner, entrant.method()));
    List<Trial> runs = runAll(entrants);
    var finding = new OptimumSearch(problem, runs, convergedPoint()).run(job);
    Map<String, Object> json = problem.json();
    if (test != null) {
      test.describe(json);
    }
    json.put("optimum", finding.optimum().map(Optimum::value).orElse(Double.NaN));
    json.put("optimumAccuracy", finding.optimum().map(Optimum::accuracy).orElse(Double.NaN));
    Map<String, String> warnings = new LinkedHashMap<>();
    if (best != null) {
      WeakFit.report(problem, best.result(), best.model(), job, warnings);
    }
    return new Heat(
        variants.getFirst().valuesOfProblem(),
        problem.facts(),
        json,
        warnings,
        problem.topology(),
        Trials.byEntrant(runs, finding.optimum()),
        finding);
  }

  private static void warmUp(Runner runner, Method method) {
    Deadline deadline = new Deadline(WARM_UP_SECONDS, _ -> {});
    try (Solver solver = runner.builder(method).build()) {
      runner.tolerance().run(solver, runner.options().budget(), deadline);
    }
  }

  /** The entrants take turns, so that a slow spell of the machine falls on all alike. */
  private List<Trial> runAll(Map<Entrant, Runner> entrants) {
    List<Trial> runs = new ArrayList<>();
    try (Progress progress = new Progress(job.err(), "compare")) {
      for (int trial = 0; trial < plan.trials; trial++) {
        if (trial > 0) {
          progress.update(
              (double) trial / plan.trials, "trial " + (trial + 1) + " of " + plan.trials);
        }
        for (Map.Entry<Entrant, Runner> entrant : entrants.entrySet()) {
          Runner runner = entrant.getValue();
          Trial run = undisturbed(runner, entrant.getKey(), runner.options().seed + trial);
          runs.add(run);
          if (!run.result().succeeded()) {
            reportFailure(run, progress);
          }
        }
      }
    }
    return runs;
  }

  private void reportFailure(Trial run, Progress progress) {
    // This wipes the bar, which the next update draws again.
    progress.close();
    String name = run.entrant().name() + (plan.trials == 1 ? "" : ", seed " + run.seed());
    job.err().println(name + ": " + run.result().outcome().message());
  }

  /**
   * A warm-up may end before the JIT does. The seed makes a repeated run the same but for its time.
   */
  private Trial undisturbed(Runner runner, Entrant entrant, long seed) {
    for (int repeat = 0; ; repeat++) {
      double before = compilingSeconds();
      Trial run = run(runner, entrant, seed);
      double compiling = compilingSeconds() - before;
      if (repeat == MOST_REPEATS
          || compiling < Math.max(COMPILING_SECONDS, COMPILING_SHARE * run.result().seconds())) {
        return run;
      }
    }
  }

  private static double compilingSeconds() {
    CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
    return jit == null ? 0 : jit.getTotalCompilationTime() / 1e3;
  }

  private Trial run(Runner runner, Entrant entrant, long seed) {
    long started = System.nanoTime();
    try (Solver solver = runner.builder(entrant.method()).seed(seed).build()) {
      Trace trace = new Trace();
      RunResult result =
          runner.run(solver, entrant.method(), started, plan.traces ? List.of(trace) : List.of());
      trace.record(solver);
      Map<String, Object> json = result.json();
      Optional<DoubleBinaryOperator> onLinks =
          plan.link.map(link -> link.on(problem.topology(), result.method()));
      onLinks.ifPresent(
          model ->
              json.put(
                  LinkModel.KEY,
                  result.seconds()
                      + model.applyAsDouble((double) result.rounds(), result.bytesSent())));
      FittedModel model = problem.task().model(solver.mean());
      problem.countNonzero(model.weights(), json);
      if (test != null) {
        test.score(model, json);
      }
      if (result.leavesAModel()
          && (best == null || result.metrics().objective() < best.result().metrics().objective())) {
        best = new Finished(result, model);
      }
      return new Trial(
          entrant, seed, result, json, trace, result.seconds() - solver.stepSeconds(), onLinks);
    }
  }

  /** Any other run may have ended farther from the minimum than it began. */
  private double @Nullable [] convergedPoint() {
    return best != null && best.result().outcome().stop() == Stop.CONVERGED
        ? best.model().weights()
        : null;
  }
}
