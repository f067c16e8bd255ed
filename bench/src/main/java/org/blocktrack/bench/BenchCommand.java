package org.blocktrack.bench;

import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.blocktrack.bench.harness.RowGroup;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.bench.report.Markdown;
import org.blocktrack.bench.report.Report;
import org.blocktrack.bench.report.Table;
import org.blocktrack.bench.suite.Suites;
import org.blocktrack.cli.Failures;
import org.blocktrack.cli.Json;
import org.blocktrack.cli.Progress;
import org.blocktrack.cli.StandardStreams;
import org.blocktrack.model.internal.text.BadInputException;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.runner.RunnerException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Unmatched;

/** The {@code bench} command. */
@Command(
    name = "blocktrack bench",
    sortOptions = false,
    customSynopsis = "blocktrack bench [OPTIONS] [PATTERN...] [JMH OPTIONS]",
    description = {
      "Times the kernel and its peers with JMH, and prints tables of ratios. A full run takes over"
          + " half an hour; keep the machine idle. A missed target is shown, and is no"
          + " error. A peer that gives another iterate is: the status is then 1.",
      ""
    },
    footer = {
      "",
      "Other arguments go to JMH. A PATTERN is a regular expression that picks rows by"
          + " suite/heat/row, and -e leaves rows out. The rows of a heat take turns in one JVM: -f"
          + " sets the JVMs, -i and -wi each row's turns, and -r a turn's time. The variables"
          + " PYTHON, RSCRIPT and CC choose the peers' tools, and BLOCKTRACK_BASELINE another"
          + " launcher to race.",
      "",
      "Examples:",
      "  blocktrack bench --quick",
      "  blocktrack bench --data ~/datasets --out results",
      "  blocktrack bench --suite peers,threads -f 3",
      "  blocktrack bench 'peers/A float/(Blocktrack|fused C)' -i 30",
      "  blocktrack bench 'steps/C float/DRBSGT' -r 1s -prof stack"
    })
public final class BenchCommand implements Callable<Integer> {
  @Option(
      names = "--suite",
      split = ",",
      paramLabel = "NAME",
      description = "The suites to run (all). --list names them.")
  private List<String> suiteNames = new ArrayList<>();

  @Option(
      names = "--quick",
      description =
          "Fewer and shorter turns. Unless rows are picked, only the paper's settings, the"
              + " quadratic's blocks and the peers in float: about two minutes.")
  private boolean quick;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description =
          "A folder with mnist/train-images-idx3-ubyte.gz, mnist/t10k-images-idx3-ubyte.gz and"
              + " their labels, libsvm/a9a, libsvm/w8a, libsvm/reuters.trn.bz2, libsvm/heart_scale,"
              + " libsvm/news20-multiclass.gz and derived/farm-ads.svm.xz. Rows whose file is not"
              + " there are named and skipped.")
  private @Nullable Path data;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where tables.md, peers.svg, jmh.json and jmh.log go (bench-results).")
  private Path folder = Path.of("bench-results");

  @Option(names = "--list", description = "Name the rows that would run, and stop.")
  private boolean list;

  @Option(names = "--json", description = "Print one JSON object in place of the tables.")
  private boolean json;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @Unmatched private List<String> forJmh = new ArrayList<>();

  private final PrintWriter out;
  private final PrintWriter err;

  private BenchCommand(PrintWriter out, PrintWriter err) {
    this.out = out;
    this.err = err;
  }

  public static void main(String[] arguments) {
    System.exit(StandardStreams.run((out, err) -> run(out, err, arguments)));
  }

  static int run(PrintWriter out, PrintWriter err, String... arguments) {
    return new CommandLine(new BenchCommand(out, err))
        .setOut(out)
        .setErr(err)
        .setPosixClusteredShortOptionsAllowed(false)
        .setParameterExceptionHandler(
            (failure, _) -> {
              err.println(failure.getMessage() + ". See --help.");
              return Failures.BAD_INPUT;
            })
        .setExecutionExceptionHandler(
            (failure, _, _) -> {
              err.println(Failures.message(failure));
              return Failures.status(failure);
            })
        .execute(arguments);
  }

  @Override
  public Integer call() throws IOException {
    if (data != null && !Files.isDirectory(data)) {
      throw new BadInputException(
          "--data: " + data + " is not a folder. Give one, or leave it out.");
    }
    Path dataFolder = data == null ? Path.of("") : data.toAbsolutePath();
    JmhArguments arguments =
        new JmhArguments(forJmh, quick, quick && suiteNames.isEmpty() ? Suites.QUICK : "");
    List<Suite> suites = chosen(arguments, dataFolder);
    if (list) {
      list(suites);
      return 0;
    }
    Files.createDirectories(folder);
    try (var log = new PrintStream(folder.resolve("jmh.log").toFile(), StandardCharsets.UTF_8);
        var progress = new Progress(err, "bench")) {
      var runner = new GroupRunner(arguments, dataFolder, log);
      return measure(new SuiteRunner(runner, suites, progress, err), suites, progress);
    } catch (RunnerException e) {
      err.println("JMH could not start: " + e.getMessage());
      return Failures.FAILED;
    }
  }

  private List<Suite> chosen(JmhArguments arguments, Path dataFolder) {
    Stream<Suite> whole =
        suiteNames.isEmpty()
            ? Suites.suites(dataFolder).stream()
            : suiteNames.stream().distinct().map(name -> Suites.named(name, dataFolder));
    List<Suite> suites = whole.map(arguments::narrow).filter(s -> !s.groups().isEmpty()).toList();
    if (suites.isEmpty()) {
      throw new BadInputException("The patterns pick no row. --list without them names every row.");
    }
    return suites;
  }

  private void list(List<Suite> suites) {
    List<String> rows = new ArrayList<>();
    for (Suite suite : suites) {
      for (RowGroup group : suite.groups()) {
        group.specs().forEach(spec -> rows.add(suite.name() + "/" + Table.key(group, spec.name())));
      }
    }
    if (json) {
      Json.print(out, Map.of("rows", rows));
    } else {
      rows.forEach(out::println);
    }
  }

  /** The files are written after every suite, so that a run that is cut short leaves its work. */
  private int measure(SuiteRunner suiteRunner, List<Suite> suites, Progress progress)
      throws IOException {
    Report report = new Report();
    if (!json) {
      out.println(report.heading());
    }
    for (Suite suite : suites) {
      Table table = suiteRunner.run(suite);
      report.add(table);
      report.write(folder);
      suiteRunner.writeJmhJson(folder.resolve("jmh.json"));
      progress.close();
      if (!json) {
        out.println(Markdown.of(table));
      }
    }
    if (json) {
      Json.print(out, report.json());
    } else {
      out.println(report.summary());
    }
    err.println("The results are in " + folder + ".");
    return suiteRunner.failed() ? Failures.FAILED : 0;
  }
}
