package org.blocktrack.cli.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.blocktrack.Method;
import org.blocktrack.Solver;
import org.blocktrack.cli.Run;
import org.blocktrack.cli.report.Trace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class CompareCommandTest {
  @TempDir private Path folder;

  private static Run run(String words, Object... more) {
    return Run.of(Stream.concat(Stream.of(words.split(" +")), Stream.of(more)).toArray());
  }

  private static Run compare(String options, Object... more) {
    return run("compare --synthetic 200x8 " + options, more);
  }

  private static double[] each(JsonNode result, String key, Predicate<JsonNode> kept) {
    return result
        .get("trials")
        .valueStream()
        .filter(kept)
        .mapToDouble(t -> t.get(key).asDouble())
        .toArray();
  }

  @Test
  void trialsGiveMeansAndStudentsIntervals() {
    JsonNode result =
        compare("--methods dsgt --batch 2 --iterations 20 --trials 3 --seed 7 --json")
            .json()
            .at("/results/0");
    double[] gaps = each(result, "gap", _ -> true);
    double mean = (gaps[0] + gaps[1] + gaps[2]) / 3;
    double squares = Stream.of(0, 1, 2).mapToDouble(k -> Math.pow(gaps[k] - mean, 2)).sum();
    assertNotEquals(gaps[0], gaps[1]);
    assertEquals(mean, result.get("gap").asDouble(), 1e-14);
    // The tabulated 97.5% point for 2 degrees of freedom is 4.302653.
    assertEquals(
        mean + 4.302653 * Math.sqrt(squares / 6), result.at("/intervals/gap/1").asDouble(), 1e-8);
    assertEquals(9, result.at("/trials/2/seed").asLong());
    assertEquals("[20.0,20.0]", result.at("/intervals/iterations").toString());
  }

  @Test
  void severalTrialsKeepTheKeysAndTypesOfOne() {
    String options = "--methods dsgt --batch 2 --iterations 20 --json";
    JsonNode one = compare(options).json().at("/results/0");
    JsonNode several = compare(options + " --trials 2").json().at("/results/0");
    one.forEachEntry(
        (key, value) -> assertEquals(value.getClass(), several.get(key).getClass(), key));
    assertEquals(one.get("objective"), several.at("/trials/0/objective"));
    assertFalse(one.has("trials") || one.has("intervals"));
  }

  @Test
  void theDataTheSplitAndTheNetworkStayTheSame() {
    JsonNode result =
        compare(
                "--methods extra --graph random:0.5 --split shuffled --iterations 9 --trials 3"
                    + " --json")
            .json()
            .at("/results/0");
    assertEquals(result.get("consensus"), result.at("/intervals/consensus/0"));
    assertEquals(result.get("consensus"), result.at("/trials/2/consensus"));
  }

  @Test
  void trialsOutOfBudgetStayOutOfTheMean() throws IOException {
    String options = "--methods dsgt --batch 2 --tolerance 6e-3 --iterations 100 --trials 8";
    Run run = compare(options + " --json");
    JsonNode result = JsonMapper.shared().readTree(run.out()).at("/results/0");
    double[] bounds = each(result, "gapBound", t -> t.get("stop").asString().equals("converged"));
    int reached = bounds.length;
    assertTrue(reached > 0 && reached < 8, run.out());
    assertEquals(1, run.status());
    assertTrue(run.err().contains("dsgt, seed "), run.err());
    assertEquals("budget", result.get("stop").asString());
    assertEquals(reached, result.get("converged").asInt());
    assertEquals(Arrays.stream(bounds).sum() / reached, result.get("gapBound").asDouble(), 1e-15);

    Path html = folder.resolve("page.html");
    String table = compare(options, "--report", html).out();
    assertTrue(
        table.matches("(?s).*Student's t.*\\d of 8 converged.*± .*\\d of 8 budget.*"), table);
    assertTrue(table.contains("No method reached the tolerance in every trial."), table);
    assertTrue(Files.readString(html).matches("(?s).*>dsgt, \\d of 8 budget</text>.*<polygon.*"));
  }

  @Test
  void divergedTrialsAreNamedAndTheOptimumStands() throws IOException {
    Path html = folder.resolve("page.html");
    Run run =
        compare(
            "--methods dsgt --loss squared --step 1e3 --iterations 500 --trials 2",
            "--report",
            html);
    assertEquals(1, run.status());
    assertTrue(run.out().matches("(?s).*f\\* = .*2 of 2 diverged.*"), run.out());
    assertFalse(Files.readString(html).matches("(?s).*(NaN|Infinity).*"));
  }

  @Test
  void theOptimumOfARidgeRegressionIsItsClosedForm() throws IOException {
    // f(x) = ((x − 1)² + (2x − 4)²)/4 + x²/4 is least at x = 3/2, where it is 7/8.
    Path data = Files.writeString(folder.resolve("rows.svm"), "1 1:1\n4 1:2\n");
    JsonNode json =
        run("compare --loss squared --mu 0.5 --agents 2 --methods dsgt --iterations 0 --json", data)
            .json();
    double accuracy = json.get("optimumAccuracy").asDouble();
    assertTrue(accuracy < 1e-12);
    assertEquals(7 / 8.0, json.get("optimum").asDouble(), accuracy);
    assertEquals(17 / 4.0 - 7 / 8.0, json.at("/results/0/gap").asDouble(), accuracy);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--split by-label --precision float",
        "--loss squared-hinge --box -0.1,0.2",
        "--loss huber --l1 0.02",
        "--loss softmax --free-intercept --class-weights balanced"
      })
  void theGapLiesUnderItsBoundAndAgreesWithALongRun(String problem) {
    JsonNode json = compare(problem + " --methods extra --iterations 5 --json").json();
    double gap = json.at("/results/0/gap").asDouble();
    assertTrue(gap > 0 && gap <= json.at("/results/0/gapBound").asDouble(), json.toString());
    JsonNode fit =
        run("fit --synthetic 200x8 --method extra --tolerance 1e-10 --json " + problem).json();
    assertEquals(fit.get("objective").asDouble(), json.get("optimum").asDouble(), 1e-10);
  }

  @Test
  void aGapWithinTheAccuracyIsNotGiven() {
    String options = "--methods extra --tolerance 1e-20 --trials 2";
    JsonNode json = compare(options + " --json").json();
    assertTrue(json.get("optimum").isDouble());
    assertTrue(json.at("/results/0/gap").isNull());
    assertEquals("[null,null]", json.at("/results/0/intervals/gap").toString());
    assertTrue(compare(options).out().contains("≤ "));
  }

  @Test
  void withoutMuTheOptimumIsOnlyEstimated() {
    Run run = compare("--methods extra --mu 0 --iterations 5");
    assertTrue(run.out().contains("to within an estimated"), run.out());
  }

  @Test
  void aSearchOutOfTimeGivesNoOptimum() {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    Job job = Job.alone(nowhere, nowhere);
    SolverOptions options = new SolverOptions();
    try (Problem problem =
            CommandLine.populateCommand(new ProblemOptions(), "--synthetic", "200x8")
                .load(options, job, false);
        Solver solver = new Runner(options, problem, job, true).builder(Method.DSGT).build()) {
      RunResult result = RunResult.of(solver, Method.DSGT, "", solver.run(5), "", true, 0, 0);
      Trial trial =
          new Trial(
              new Entrant(Method.DSGT, Map.of()),
              0,
              result,
              result.json(),
              new Trace(),
              0,
              Optional.empty());
      var finding = new OptimumSearch(problem, List.of(trial), null).run(job, 0);
      assertTrue(finding.optimum().isEmpty());
      assertTrue(finding.description().contains("too wide"), finding.description());
    }
  }

  @Test
  void theTraceAddsItsColumnsLastAndThePageStandsAlone() throws IOException {
    Path csv = folder.resolve("trace.csv");
    Path html = folder.resolve("page.html");
    JsonNode last =
        compare("--methods dsgt --iterations 3 --trials 2 --json", "--trace", csv, "--report", html)
            .json()
            .at("/results/0/trials/1");
    List<String> lines = Files.readAllLines(csv);
    assertEquals(
        "method,iteration,gradientWork,numbersSent,seconds,objective,gradientNorm,gapBound,"
            + "consensus,bytesSent,rounds,gap,seed,blocksReadLess,gapIsEstimated",
        lines.getFirst());
    assertEquals(1 + 2 * 4, lines.size());
    assertTrue(
        lines.getLast().endsWith(",3840.0,3," + last.get("gap").asDouble() + ",1,false,false"),
        lines.getLast());
    String page = Files.readString(html);
    for (String image : List.of("gap against iterations", "gap against seconds", "The network")) {
      assertTrue(page.contains("aria-label=\"" + image), image);
    }
    assertFalse(page.matches("(?s).*(src=|href=|url\\(|<script).*"));
  }

  @Test
  void theSummaryGivesAutoNoOptionThatItDidNotTake() {
    String summary = compare("--methods auto,acc-vr --step 0.25 --iterations 3").out();
    assertTrue(summary.matches("(?s).*auto, which picks newton: [^\\n]*spanning tree.*"), summary);
    assertTrue(summary.matches("(?s).*  acc-vr: [^\\n]*step 0.25.*"), summary);
  }

  @Test
  void eachVariedValueGivesTheRunThatFitWouldMake() {
    JsonNode results =
        compare("--methods drbsgt,dsgt --vary blocks=2,4 --vary mu=0.1,1 --iterations 7 --json")
            .json()
            .get("results");
    assertEquals(6, results.size());
    for (JsonNode result : results) {
      JsonNode values = result.get("vary");
      String options =
          " --method "
              + result.get("method").asString()
              + " --mu "
              + values.get("mu").asString()
              + (values.has("blocks") ? " --blocks " + values.get("blocks").asString() : "");
      assertEquals(
          run("fit --synthetic 200x8 --iterations 7 --json" + options).json().get("objective"),
          result.get("objective"));
      assertEquals(
          result.get("objective").asDouble() - result.at("/problem/optimum").asDouble(),
          result.get("gap").asDouble());
    }
  }

  @Test
  void theModelledClockAddsTheLatencyAndTheBytesOfOneLink() throws IOException {
    Path figures = folder.resolve("figures");
    Path html = folder.resolve("page.html");
    JsonNode result =
        compare(
                "--methods dsgt --iterations 10 --link 20ms,1kB --json",
                "--figures",
                figures,
                "--report",
                html)
            .json()
            .at("/results/0");
    // In each round, a link carries x and y, of eight doubles each.
    assertEquals(
        10 * (0.02 + 0.128),
        result.get("modelledSeconds").asDouble() - result.get("seconds").asDouble(),
        1e-12);
    assertTrue(
        Files.readString(figures.resolve("gap-against-modelled-seconds.svg")).startsWith("<svg"));
    assertTrue(
        Files.readString(html)
            .matches(
                "(?s).*</h1>\\s*<p class=.lead.>dsgt ended nearest.*a model, and no"
                    + " measurement.*"));
  }

  @Test
  void theSummarySaysWhoWonAndWhetherBlocksReadLess() {
    String ridge = "--loss squared --methods drbsgt-memory,dsgt --blocks 4 --tolerance 1e-3";
    assertTrue(compare(ridge).out().contains("still read whole rows"));
    String exact = compare(ridge + " --batch all --link 1s,1Gbit").out();
    assertTrue(exact.contains("really read only that share"), exact);
    assertTrue(exact.contains("On the modelled links, dsgt would reach it first"), exact);
  }

  @Test
  void badVariationsAndLinksAreRefusedBeforeAnyRun() {
    compare("--vary blocks").assertRefused("NAME=A,B");
    compare("--vary report=a,b").assertRefused("an option for the problem or the solver");
    compare("--vary method=dsgt,extra").assertRefused("--methods");
    compare("--vary blocks=2,x").assertRefused("--vary: Invalid value");
    compare("--vary blocks=2,0").assertRefused("--blocks is 0");
    compare("--vary blocks=2,3 --blocks 4").assertRefused("only once");
    compare("--link 20,10").assertRefused("as in 20ms,10Mbit");
    compare("--link 1ms,0bit").assertRefused("--link");
  }

  @Test
  void theNumberOfTrialsIsChecked() {
    compare("--trials 0").assertRefused("--trials is 0; give from 1");
  }
}
