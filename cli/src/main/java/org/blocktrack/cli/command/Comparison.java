package org.blocktrack.cli.command;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.blocktrack.cli.report.Curve;
import org.blocktrack.cli.report.NetworkPicture;
import org.blocktrack.cli.report.Optimum;
import org.blocktrack.cli.report.Page;
import org.blocktrack.cli.report.RunReport;
import org.jspecify.annotations.Nullable;

/** What {@code compare} found, in each form that it is given out in. */
record Comparison(Problem problem, List<Trials> methods, OptimumSearch.Finding finding) {
  Optional<Optimum> optimum() {
    return finding.optimum();
  }

  Map<String, String> facts() {
    Map<String, String> facts = problem.facts();
    facts.put(
        "Methods",
        methods.stream()
            .map(Trials::first)
            .map(Comparison::settings)
            .collect(Collectors.joining("\n")));
    Trials any = methods.getFirst();
    if (any.count() > 1) {
      facts.put(
          "Trials",
          "seeds %s to %s, on the same data, split and network\n"
                  .formatted(any.first().seed(), any.all().getLast().seed())
              + "a row is the mean of the trials that ended alike, ± its 95% interval (Student's"
              + " t)");
    }
    facts.put("Optimum", finding.description());
    return facts;
  }

  private static String settings(Trial trial) {
    RunResult result = trial.result();
    return trial.method().id()
        + (trial.method() == result.method() ? "" : ", which picks " + result.method().id())
        + ": "
        + result.settings();
  }

  ComparisonTable table() {
    return new ComparisonTable(methods, optimum());
  }

  Map<String, Object> json(@Nullable TestSet test) {
    Map<String, Object> json = problem.json();
    if (test != null) {
      test.describe(json);
    }
    json.put("optimum", optimum().map(Optimum::value).orElse(Double.NaN));
    json.put("optimumAccuracy", optimum().map(Optimum::accuracy).orElse(Double.NaN));
    json.put("results", methods.stream().map(method -> method.json(optimum())).toList());
    return json;
  }

  List<Map<String, Object>> traceRecords() {
    return methods.stream()
        .flatMap(method -> method.all().stream())
        .flatMap(trial -> trial.records(optimum()).stream())
        .toList();
  }

  Page page(Map<String, String> facts) {
    List<Curve> curves =
        IntStream.range(0, methods.size())
            .boxed()
            .flatMap(place -> methods.get(place).curves(place).stream())
            .toList();
    Page page = new Page("Blocktrack compare").facts(facts).table(table().rows());
    page.heading("Network").network(new NetworkPicture(problem.topology()));
    return new RunReport(curves, optimum()).addTo(page);
  }
}
