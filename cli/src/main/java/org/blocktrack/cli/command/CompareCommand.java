package org.blocktrack.cli.command;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.Method;
import org.blocktrack.Solver;
import org.blocktrack.SolverBuilder;
import org.blocktrack.cli.Failures;
import org.blocktrack.cli.Json;
import org.blocktrack.cli.data.input.MessageText;
import org.blocktrack.cli.model.Model;
import org.blocktrack.cli.report.RunReport;
import org.blocktrack.cli.report.Trace;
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
      "  blocktrack compare train.svm --methods s-diging,aug-dgm,network-dane --tolerance 1e-8"
          + " --report all.html"
    })
final class CompareCommand implements Callable<Integer> {
  /** Without it, the first method would be charged for compiling the kernels. */
  private static final long WARM_UP_NANOS = 700_000_000;

  @Spec private @Nullable CommandSpec spec;
  @Mixin private ProblemOptions problemOptions = new ProblemOptions();

  @Option(
      names = "--methods",
      paramLabel = "NAME",
      split = ",",
      description = "The methods (drbsgt,dsgt,drbsgt-memory,s-diging).")
  private List<String> methodNames = List.of("drbsgt", "dsgt", "drbsgt-memory", "s-diging");

  @Mixin private SolverOptions solverOptions = new SolverOptions();
  @Mixin private OutputOptions outputs = new OutputOptions();

  private final List<List<String>> table = new ArrayList<>();
  private final List<Map<String, Object>> results = new ArrayList<>();
  private final Map<String, Trace> traces = new LinkedHashMap<>();

  /** The run with the lowest objective so far, which speaks for the problem. */
  private @Nullable Finished best;

  private record Finished(RunResult result, Model model) {}

  @Override
  public Integer call() {
    var commandLine = Objects.requireNonNull(spec).commandLine();
    Job job = Job.alone(commandLine.getOut(), commandLine.getErr());
    List<Method> methods = methodNames.stream().map(Method::of).distinct().toList();
    outputs.check(problemOptions, Stream.empty());
    try (Problem problem = problemOptions.load(solverOptions, job);
        TestSet test = outputs.loadTest(problemOptions, problem, job)) {
      // This also refuses a method that does not fit before any has been run in full.
      methods.forEach(
          method ->
              warmUp(
                  solverOptions.builder(problem, method, job, true),
                  solverOptions.tolerance(problem)));
      table.add(headings(problem, test));
      Map<String, String> facts = problem.facts();
      boolean succeeded = true;
      for (Method method : methods) {
        RunResult result = run(problem, method, test, job);
        facts.merge(
            "Methods",
            method.id()
                + (method == result.method() ? "" : ", which picks " + result.method().id())
                + ": "
                + result.settings(),
            (earlier, line) -> earlier + "\n" + line);
        succeeded &= result.succeeded();
      }
      publish(job, problem, test, facts);
      return succeeded ? 0 : Failures.FAILED;
    }
  }

  private static List<String> headings(Problem problem, @Nullable TestSet test) {
    List<String> headings =
        new ArrayList<>(
            List.of(
                "method",
                "stop",
                "iterations",
                "gradient work",
                "numbers sent",
                "seconds",
                "objective",
                "gap bound"));
    if (problem.penalty().l1() > 0) {
      headings.add("nonzero weights");
    }
    if (test != null) {
      headings.add("test");
    }
    return headings;
  }

  private void warmUp(SolverBuilder builder, Tolerance tolerance) {
    long deadline = System.nanoTime() + WARM_UP_NANOS;
    try (Solver solver = builder.build()) {
      tolerance.run(
          solver,
          solverOptions.budget(),
          running -> {
            if (System.nanoTime() > deadline) {
              running.cancel();
            }
            return 1;
          });
    }
  }

  private RunResult run(Problem problem, Method method, @Nullable TestSet test, Job job) {
    long started = System.nanoTime();
    try (Solver solver = solverOptions.builder(problem, method, job, true).build()) {
      Trace trace = new Trace();
      RunResult result =
          RunMonitor.run(
              solver,
              method,
              solverOptions.advice(problem, job),
              job,
              started,
              outputs.traces() ? List.of(trace) : List.of(),
              true);
      trace.record(solver);
      traces.put(method.id(), trace);
      if (!result.succeeded()) {
        job.err().println(method.id() + ": " + result.outcome().message());
      }
      Map<String, Object> json = result.json();
      Model model = problem.model(solver.mean());
      List<String> cells =
          new ArrayList<>(
              List.of(
                  method.id(),
                  Arguments.name(result.outcome().stop()),
                  MessageText.number(solver.iteration()),
                  RunResult.brief(result.gradientWork()),
                  RunResult.brief(result.numbersSent()),
                  RunResult.brief(result.seconds()),
                  result.objective(),
                  RunResult.brief(result.metrics().gapBound())));
      problem.countNonzero(model.weights(), json).ifPresent(cells::add);
      if (test != null) {
        cells.add(test.score(model, json).describe());
      }
      results.add(json);
      table.add(cells);
      if (result.leavesAModel()
          && (best == null || result.metrics().objective() < best.result().metrics().objective())) {
        best = new Finished(result, model);
      }
      return result;
    }
  }

  private void publish(
      Job job, Problem problem, @Nullable TestSet test, Map<String, String> facts) {
    if (outputs.json) {
      Map<String, Object> json = problem.json();
      if (test != null) {
        test.describe(json);
      }
      json.put("results", results);
      Json.print(job.out(), json);
    } else {
      OutputOptions.print(job.out(), facts);
      job.out().println();
      printTable(job.out());
    }
    if (best != null) {
      WeakFit.report(problem, best.result(), best.model(), job, facts);
    }
    if (outputs.trace != null) {
      Trace.writeCsv(outputs.trace, traces);
    }
    if (outputs.report != null) {
      RunReport.write(outputs.report, "Blocktrack compare", facts, table, traces);
    }
  }

  private void printTable(PrintWriter out) {
    String format =
        IntStream.range(0, table.getFirst().size())
            .mapToObj(
                column ->
                    (column < 2 ? "%-" : "%")
                        + table.stream()
                            .mapToInt(row -> row.get(column).length())
                            .max()
                            .orElseThrow()
                        + "s")
            .collect(Collectors.joining("  ", "", "%n"));
    table.forEach(row -> out.printf(Locale.ROOT, format, row.toArray()));
  }
}
