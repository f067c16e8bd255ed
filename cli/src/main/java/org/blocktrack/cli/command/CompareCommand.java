package org.blocktrack.cli.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.blocktrack.Method;
import org.blocktrack.cli.Failures;
import org.blocktrack.cli.Json;
import org.blocktrack.cli.OutputFile;
import org.blocktrack.cli.report.Csv;
import org.blocktrack.model.internal.text.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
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
      "  blocktrack compare --loss squared --batch all --vary blocks=2,10 --link 1ms,1Gbit",
      "  blocktrack compare train.svm --methods s-diging,aug-dgm,network-dane --tolerance 1e-8"
          + " --report all.html"
    })
final class CompareCommand implements Callable<Integer> {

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

  @Option(
      names = "--vary",
      paramLabel = "NAME=A,B",
      description =
          "A run for each value of an option, as in blocks=1,4,16 or graph=ring,complete. It may be"
              + " repeated. Put ; between values that have commas.")
  private List<String> varied = new ArrayList<>();

  @Option(
      names = "--link",
      paramLabel = "LATENCY,BANDWIDTH",
      description = "Add a modelled clock for such links, as in 20ms,10Mbit.")
  private @Nullable String link;

  @Option(names = "--figures", paramLabel = "DIR", description = "Write each chart as an SVG file.")
  private @Nullable Path figures;

  @Mixin private SolverOptions solverOptions = new SolverOptions();
  @Mixin private OutputOptions outputs = new OutputOptions();

  @Override
  public Integer call() {
    CommandLine commandLine = Objects.requireNonNull(spec).commandLine();
    Job job = Job.alone(commandLine.getOut(), commandLine.getErr());
    List<Method> methods = methodNames.stream().map(Method::of).distinct().toList();
    Arguments.check("--methods", !methods.isEmpty(), "empty", "at least one method");
    Arguments.check(
        "--trials", trials >= 1 && trials <= MOST_TRIALS, trials, "from 1 to " + MOST_TRIALS);
    var plan =
        new HeatRunner.Plan(
            methods,
            trials,
            outputs.traces() || figures != null,
            Optional.ofNullable(link).map(LinkModel::parse));
    ParseResult given = commandLine.getParseResult();
    List<Variant> variants =
        Variant.combinations(varied, given).stream().map(values -> variant(values, given)).toList();
    Collection<List<Variant>> byProblem =
        variants.stream()
            .collect(
                Collectors.groupingBy(
                    Variant::valuesOfProblem, LinkedHashMap::new, Collectors.toList()))
            .values();
    variants.forEach(variant -> check(variant, byProblem.size() > 1));
    makeFolderOfFigures();
    List<Heat> heats = new ArrayList<>();
    var comparison = new Comparison(heats, variants.getFirst().values().keySet(), plan.link());
    try {
      byProblem.forEach(alike -> heats.add(run(alike, job, plan)));
    } finally {
      // A later problem may be refused once it is loaded, which must not lose the finished ones.
      if (!heats.isEmpty()) {
        publish(job, comparison);
      }
    }
    return comparison.entrants().stream()
            .flatMap(entrant -> entrant.all().stream())
            .allMatch(run -> run.result().succeeded())
        ? 0
        : Failures.FAILED;
  }

  /** The command's arguments, read once more with these values added. */
  private Variant variant(Map<String, String> values, ParseResult given) {
    if (values.isEmpty()) {
      return new Variant(values, problemOptions, solverOptions);
    }
    List<String> arguments = new ArrayList<>();
    values.forEach((name, value) -> arguments.add("--" + name + "=" + value));
    arguments.addAll(given.originalArgs().subList(1, given.originalArgs().size()));
    CompareCommand again = new CompareCommand();
    try {
      Arguments.parser(new CommandLine(again)).parseArgs(arguments.toArray(String[]::new));
    } catch (CommandLine.ParameterException refused) {
      throw new BadInputException("--vary: " + refused.getMessage() + "; mend that value", refused);
    }
    return new Variant(values, again.problemOptions, again.solverOptions);
  }

  /** Before any run, so that a bad value at the end of a list is refused at once. */
  private void check(Variant variant, boolean readsAgain) {
    outputs.check(variant.problem(), Stream.empty());
    variant.problem().check(variant.solver());
    if (readsAgain) {
      for (Path input : outputs.inputs(variant.problem())) {
        Arguments.requireFile(input, "--vary reads", "once for each problem");
      }
      variant.problem().network.load(variant.solver().seed);
    }
  }

  private void makeFolderOfFigures() {
    if (figures == null) {
      return;
    }
    try {
      OutputFile.checkWritable(Files.createDirectories(figures).resolve("any.svg"), List.of());
    } catch (IOException e) {
      throw new BadInputException(
          "--figures: " + figures + " cannot be made a folder; name another", e);
    }
  }

  private Heat run(List<Variant> alike, Job job, HeatRunner.Plan plan) {
    Variant first = alike.getFirst();
    try (Problem problem = first.problem().load(first.solver(), job, false);
        TestSet test = outputs.loadTest(first.problem(), problem, job)) {
      return new HeatRunner(problem, job, test, plan).run(alike);
    }
  }

  private void publish(Job job, Comparison comparison) {
    if (outputs.json) {
      Json.print(job.out(), comparison.json());
      comparison.heats().stream()
          .map(Heat::finding)
          .filter(finding -> finding.optimum().isEmpty())
          .map(OptimumSearch.Finding::description)
          .distinct()
          .forEach(job::warn);
    } else {
      OutputOptions.print(job.out(), comparison.facts());
      job.out().println();
      comparison.table().print(job.out());
      job.out().println();
      Stream.of(comparison.noteOnWork(), comparison.winner().sentence())
          .filter(line -> !line.isEmpty())
          .forEach(job.out()::println);
    }
    if (outputs.trace != null) {
      Csv.write(outputs.trace, comparison.traceRecords());
    }
    if (outputs.report != null) {
      comparison.page().write(outputs.report);
    }
    if (figures != null) {
      comparison.charts().writeEach(figures, comparison.winner().byTime());
    }
  }
}
