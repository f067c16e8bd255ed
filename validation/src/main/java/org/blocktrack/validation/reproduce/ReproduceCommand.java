package org.blocktrack.validation.reproduce;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.blocktrack.cli.Json;
import org.blocktrack.cli.OutputFile;
import org.blocktrack.cli.Progress;
import org.blocktrack.cli.data.DataRequest;
import org.blocktrack.cli.data.Synthetic;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.data.TargetRun;
import org.blocktrack.model.internal.text.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code blocktrack reproduce}. A claim that fails is a result, so the exit status is still 0. */
@Command(
    name = "reproduce",
    description = "Run the paper's experiments and judge its claims.",
    footer = {
      "",
      "Writes report.html, with its figures as SVG and its numbers as CSV. The full run takes",
      "some minutes, and its Gaussian set takes 400 MB of memory.",
      "",
      "Examples:",
      "  blocktrack reproduce --quick",
      "  blocktrack reproduce --mnist data/mnist --out reproduction"
    })
public final class ReproduceCommand implements Callable<Integer> {
  /** Of the JSON object and the CSV files. */
  private static final int FORMAT_VERSION = 1;

  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Option(
      names = "--mnist",
      paramLabel = "DIR",
      description =
          "The folder with " + MnistFiles.NAMES + ". Without it, only the Gaussian set is run.")
  private @Nullable Path mnist;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for the report, which replaces an earlier one (reproduction).")
  private Path folder = Path.of("reproduction");

  @Option(names = "--quick", description = "Smaller data, shorter runs and three paths.")
  private boolean quick;

  @Option(names = "--json", description = "Print the results and verdicts as one JSON object.")
  private boolean json;

  private final ExperimentSizes full;

  public ReproduceCommand() {
    this(ExperimentSizes.PAPER);
  }

  ReproduceCommand(ExperimentSizes full) {
    this.full = full;
  }

  @Override
  public Integer call() {
    PrintWriter err = spec.commandLine().getErr();
    MnistFiles files = mnist == null ? null : MnistFiles.in(mnist);
    Path html = prepareFolder();
    List<String> notes = notes();
    notes.forEach(err::println);
    long started = System.nanoTime();
    List<SettingResults> results = runAll(quick ? ExperimentSizes.QUICK : full, files, err);
    List<ClaimResult> claims = ClaimResult.all(results);
    ResultRecords records = new ResultRecords(results, claims);
    Tables tables = new Tables(results, claims);
    records.write(folder);
    new Report(tables, new Plots(results), notes).write(html);

    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      Map<String, Object> object = new LinkedHashMap<>();
      object.put("version", FORMAT_VERSION);
      object.put("report", html.toString());
      object.put("quick", quick);
      object.put("seconds", (System.nanoTime() - started) / 1e9);
      object.put("results", records.finals());
      object.put("verdicts", records.verdicts());
      Json.print(out, object);
    } else {
      tables.summary().forEach(out::println);
      out.println("The figures, Table 3 and the evidence are in " + html);
    }
    return 0;
  }

  /** Before the runs, so that their time is not lost. */
  private Path prepareFolder() {
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw new BadInputException(
          "--out: " + folder + " is not a folder and cannot be made one; name another", e);
    }
    Path html = folder.resolve("report.html");
    OutputFile.checkWritable(html, List.of());
    return html;
  }

  private List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (quick) {
      notes.add("A quick run: the sizes are not the paper's, and the verdicts may differ.");
    }
    if (mnist == null) {
      notes.add("MNIST is left out. Give --mnist a folder with " + MnistFiles.NAMES + ".");
    }
    return notes;
  }

  /** Runs every setting, holding one data set at a time. */
  private static List<SettingResults> runAll(
      ExperimentSizes sizes, @Nullable MnistFiles mnist, PrintWriter err) {
    ExperimentSizes.Size size = sizes.gaussian();
    int settings = size.agents().size() + (mnist == null ? 0 : sizes.mnist().agents().size());
    List<SettingResults> results = new ArrayList<>();
    if (mnist != null) {
      runOn("MNIST", sizes.mnist(), mnist.load(sizes.mnist()), results, settings, err);
    }
    DataRequest gaussian = DataRequest.of(Synthetic.gaussian(size.rows(), size.features(), 5, 0.5));
    runOn("Gaussian", size, gaussian.load(new TargetRun(true, true, 1, 0)), results, settings, err);
    return results;
  }

  private static void runOn(
      String name,
      ExperimentSizes.Size size,
      Dataset data,
      List<SettingResults> results,
      int settings,
      PrintWriter err) {
    try (data) {
      err.println(name + ": finding the minimum");
      Problem problem = Problem.of(name, size, data.samples());
      for (int agents : size.agents()) {
        PaperSetting setting = new PaperSetting(problem, agents);
        String title = "%s (%s of %s)".formatted(setting.name(), results.size() + 1, settings);
        try (Progress progress = new Progress(err, title)) {
          results.add(new Experiment(setting, progress).run());
        }
        err.println(title + ": done");
      }
    }
  }
}
