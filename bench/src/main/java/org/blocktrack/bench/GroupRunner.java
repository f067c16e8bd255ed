package org.blocktrack.bench;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.blocktrack.bench.harness.RowGroup;
import org.blocktrack.bench.harness.RowSpec;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.bench.harness.TimedStep;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.WorkloadParams;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;
import tools.jackson.databind.json.JsonMapper;

/** Runs one fork of a group under JMH, and gives each row its own iterations. */
final class GroupRunner {
  /** The JIT's thresholds are lowered so that it finishes within the warm-up of a slow step. */
  private static final List<String> FLAGS =
      List.of(
          "--add-modules=jdk.incubator.vector",
          "--enable-native-access=ALL-UNNAMED",
          "-XX:CompileThresholdScaling=0.25");

  private final JmhArguments arguments;
  private final Path data;
  private final PrintStream log;

  /** One row's share of a fork. */
  record RowIterations(BenchmarkResult result, TimedStep.Details details) {}

  GroupRunner(JmhArguments arguments, Path data, PrintStream log) {
    this.arguments = arguments;
    this.data = data;
    this.log = log;
  }

  /** The turns of a row that does nothing, whose allocation is all JMH's own. */
  BenchmarkResult idle() throws RunnerException {
    return fork(options(List.of(), 1, 5));
  }

  List<RowIterations> run(Suite suite, RowGroup group) throws IOException, RunnerException {
    List<String> names = group.specs().stream().map(RowSpec::name).toList();
    Path detailsFile = Files.createTempFile("blocktrack-bench", ".json");
    try {
      BenchmarkResult whole =
          fork(
              options(group.flags(), names.size(), suite.rounds())
                  .param("suite", suite.name())
                  .param("group", group.name())
                  .param("rows", String.join("/", names))
                  .param("data", data.toString())
                  .param("details", detailsFile.toString()));
      TimedStep.Details[] details =
          JsonMapper.shared().readValue(detailsFile, TimedStep.Details[].class);
      List<RowIterations> shares = new ArrayList<>();
      for (int row = 0; row < names.size(); row++) {
        BenchmarkParams params = paramsOfRow(whole.getParams(), suite, group, names.get(row));
        List<IterationResult> turns = turnsOf(whole.getIterationResults(), row, names.size());
        shares.add(new RowIterations(new BenchmarkResult(params, turns), details[row]));
      }
      return shares;
    } finally {
      Files.delete(detailsFile);
    }
  }

  static <T> List<T> turnsOf(Collection<T> iterations, int row, int rows) {
    List<T> all = List.copyOf(iterations);
    return IntStream.iterate(row, at -> at < all.size(), at -> at + rows)
        .mapToObj(all::get)
        .toList();
  }

  private ChainedOptionsBuilder options(List<String> groupFlags, int rows, int rounds) {
    Options given = arguments.options();
    List<String> flags = new ArrayList<>(FLAGS);
    flags.addAll(given.getJvmArgsAppend().orElse(List.of()));
    flags.addAll(groupFlags);
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .parent(given)
            .include(Pattern.quote(InterleavedBenchmark.class.getName()))
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.MICROSECONDS)
            .forks(1)
            .warmupIterations(rows * given.getWarmupIterations().orElse(1))
            .warmupTime(given.getWarmupTime().orElse(arguments.turn()))
            .measurementIterations(rows * rounds)
            .measurementTime(arguments.turn())
            .jvmArgsAppend(flags.toArray(String[]::new))
            .shouldFailOnError(true);
    boolean profiled =
        given.getProfilers().stream()
            .anyMatch(each -> List.of("gc", GCProfiler.class.getName()).contains(each.getKlass()));
    return profiled ? options : options.addProfiler(GCProfiler.class);
  }

  private BenchmarkResult fork(ChainedOptionsBuilder options) throws RunnerException {
    VerboseMode verbosity = arguments.options().verbosity().orElse(VerboseMode.NORMAL);
    // JMH closes the stream that it is given.
    PrintStream kept =
        new PrintStream(log, true, StandardCharsets.UTF_8) {
          @Override
          public void close() {
            flush();
          }
        };
    return new Runner(options.build(), OutputFormatFactory.createFormatInstance(kept, verbosity))
        .runSingle()
        .getBenchmarkResults()
        .iterator()
        .next();
  }

  /** So that JMH's JSON has a record for each row, as tools that read it expect. */
  private static BenchmarkParams paramsOfRow(
      BenchmarkParams fork, Suite suite, RowGroup group, String row) {
    WorkloadParams names = new WorkloadParams();
    names.put("suite", suite.name(), 0);
    names.put("heat", group.name(), 0);
    names.put("row", row, 0);
    return new BenchmarkParams(
        fork.getBenchmark(),
        fork.generatedBenchmark(),
        fork.shouldSynchIterations(),
        fork.getThreads(),
        fork.getThreadGroups(),
        fork.getThreadGroupLabels(),
        suite.forks(),
        fork.getWarmupForks(),
        shareOf(fork.getWarmup(), group),
        shareOf(fork.getMeasurement(), group),
        fork.getMode(),
        names,
        fork.getTimeUnit(),
        fork.getOpsPerInvocation(),
        fork.getJvm(),
        fork.getJvmArgs(),
        fork.getJdkVersion(),
        fork.getVmName(),
        fork.getVmVersion(),
        fork.getJmhVersion(),
        fork.getTimeout());
  }

  private static IterationParams shareOf(IterationParams all, RowGroup group) {
    return new IterationParams(
        all.getType(), all.getCount() / group.specs().size(), all.getTime(), all.getBatchSize());
  }
}
