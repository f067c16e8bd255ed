package org.blocktrack.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.blocktrack.bench.harness.RowGroup;
import org.blocktrack.bench.harness.RowSpec;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.bench.harness.TimedStep;
import org.blocktrack.bench.report.Table;
import org.blocktrack.bench.report.Timing;
import org.blocktrack.cli.Progress;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.results.format.ResultFormatFactory;
import org.openjdk.jmh.results.format.ResultFormatType;
import org.openjdk.jmh.runner.RunnerException;

/** Runs suites one after the other. A group that fails is reported, and the others still run. */
final class SuiteRunner {
  private final GroupRunner runner;
  private final Progress progress;
  private final PrintWriter err;
  private final int totalRows;
  private final List<RunResult> results = new ArrayList<>();
  private final double harnessBytes;
  private int doneRows;
  private boolean failed;

  SuiteRunner(GroupRunner runner, List<Suite> suites, Progress progress, PrintWriter err)
      throws RunnerException {
    this.runner = runner;
    this.progress = progress;
    this.err = err;
    totalRows =
        suites.stream()
            .mapToInt(s -> s.forks() * s.groups().stream().mapToInt(h -> h.specs().size()).sum())
            .sum();
    harnessBytes =
        Timing.median(
            runner.idle().getIterationResults().stream()
                .mapToDouble(turn -> turnOf(turn).allocated()));
  }

  Table run(Suite suite) throws IOException {
    Map<String, String> skipped = new HashMap<>();
    Map<String, List<GroupRunner.RowIterations>> shares = new LinkedHashMap<>();
    // Forks are outermost, so that rows which need different JVMs still alternate.
    for (int fork = 0; fork < suite.forks(); fork++) {
      for (RowGroup group : suite.groups()) {
        progress.update((double) doneRows / totalRows, suite.name() + "/" + group.name());
        doneRows += group.specs().size();
        runFork(suite, group, shares, skipped);
      }
    }
    Map<String, Timing> timings = new HashMap<>();
    shares.forEach(
        (key, forks) -> {
          Optional<TimedStep.Details> untimed =
              forks.stream()
                  .map(GroupRunner.RowIterations::details)
                  .filter(each -> !each.timed())
                  .findFirst();
          untimed.ifPresent(details -> skipped.put(key, details.note()));
          if (!skipped.containsKey(key)) {
            timings.put(key, record(forks));
          }
        });
    return Table.of(suite, timings, skipped);
  }

  private void runFork(
      Suite suite,
      RowGroup group,
      Map<String, List<GroupRunner.RowIterations>> shares,
      Map<String, String> skipped)
      throws IOException {
    List<RowSpec> present = new ArrayList<>();
    for (RowSpec spec : group.specs()) {
      spec.missing()
          .get()
          .ifPresentOrElse(
              why -> skipped.put(Table.key(group, spec.name()), "skipped: " + why),
              () -> present.add(spec));
    }
    if (present.isEmpty()) {
      return;
    }
    try {
      List<GroupRunner.RowIterations> fork = runner.run(suite, group.withSpecs(present));
      for (int row = 0; row < present.size(); row++) {
        String key = Table.key(group, present.get(row).name());
        shares.computeIfAbsent(key, _ -> new ArrayList<>()).add(fork.get(row));
      }
    } catch (RunnerException e) {
      failed = true;
      err.println(suite.name() + "/" + group.name() + " failed: " + rootCause(e));
      err.flush();
      present.forEach(spec -> skipped.put(Table.key(group, spec.name()), "failed: see jmh.log"));
    }
  }

  private static Throwable rootCause(Throwable failure) {
    if (failure.getSuppressed().length > 0) {
      return failure.getSuppressed()[0];
    }
    return failure.getCause() == null ? failure : rootCause(failure.getCause());
  }

  private Timing record(List<GroupRunner.RowIterations> forks) {
    List<BenchmarkResult> parts = forks.stream().map(GroupRunner.RowIterations::result).toList();
    results.add(new RunResult(parts.getFirst().getParams(), parts));
    List<Timing.Turn> turns =
        parts.stream()
            .flatMap(part -> part.getIterationResults().stream())
            .map(SuiteRunner::turnOf)
            .toList();
    return new Timing(turns, harnessBytes, forks.getFirst().details());
  }

  private static Timing.Turn turnOf(IterationResult turn) {
    long steps = turn.getMetadata().getAllOps();
    var allocated = turn.getSecondaryResults().get("gc.alloc.rate.norm");
    return new Timing.Turn(
        turn.getPrimaryResult().getScore() / 1e6,
        steps,
        allocated == null ? Double.NaN : allocated.getScore() * steps);
  }

  boolean failed() {
    return failed;
  }

  void writeJmhJson(Path file) {
    ResultFormatFactory.getInstance(ResultFormatType.JSON, file.toString()).writeOut(results);
  }
}
