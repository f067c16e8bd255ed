package org.blocktrack.validation.reproduce;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.blocktrack.Method;
import org.blocktrack.cli.report.Trace.Point;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.validation.reproduce.Ensemble.RunSpec;

/** The results as tables for people, each with its header first. */
record Tables(List<SettingResults> results, List<ClaimResult> claims) {
  private static <T> List<String> row(List<String> first, List<T> items, Function<T, String> cell) {
    return Stream.concat(first.stream(), items.stream().map(cell)).toList();
  }

  /** The answers on the paper's claims in each comparison, counted over the settings. */
  List<List<String>> verdicts() {
    List<List<String>> table = new ArrayList<>();
    table.add(row(List.of("claim"), Comparison.COMPARISONS, Comparison::label));
    for (Claim claim : Stream.of(Claim.values()).filter(Claim::fromThePaper).toList()) {
      table.add(
          row(
              List.of(claim.statement),
              Comparison.COMPARISONS,
              r -> ClaimResult.summary(on(claim, r))));
    }
    return table;
  }

  /** {@link #verdicts} as lines for a terminal. */
  List<String> summary() {
    List<List<String>> table = verdicts();
    List<String> lines = new ArrayList<>();
    for (int column = 1; column < table.getFirst().size(); column++) {
      lines.add("With the " + table.getFirst().get(column) + ":");
      for (List<String> row : table.subList(1, table.size())) {
        lines.add("  %-30s %s".formatted(row.getFirst(), row.get(column)));
      }
    }
    return lines;
  }

  private List<ClaimResult> on(Claim claim, Comparison comparison) {
    return claims.stream().filter(f -> f.claim() == claim && f.comparison() == comparison).toList();
  }

  /** Empty if the claim could not be tested. */
  List<List<String>> evidence(Claim claim) {
    List<ClaimResult> cases = on(claim, claim.comparisons().getFirst());
    List<List<String>> table = new ArrayList<>();
    table.add(row(List.of(""), cases, ClaimResult::subject));
    for (Comparison comparison : claim.comparisons()) {
      table.add(
          row(List.of(comparison.label()), on(claim, comparison), f -> f.verdict().toString()));
    }
    return cases.isEmpty() ? List.of() : table;
  }

  /** The paper's Table 3 beside ours. */
  List<List<String>> objectives() {
    List<List<String>> table = new ArrayList<>();
    table.add(
        row(List.of("setting", "method", "the paper"), Comparison.COMPARISONS, Comparison::label));
    for (SettingResults column : results) {
      String name = column.setting().name();
      for (Method method : Comparison.METHODS) {
        for (Graph graph : Graph.values()) {
          String published = PublishedTable.objective(column.setting(), method, graph);
          table.add(
              row(
                  List.of(name, method + ", " + graph.id(), published),
                  Comparison.COMPARISONS,
                  comparison ->
                      NumberText.of(column.of(comparison, method, graph).last(Point::objective))));
          name = "";
        }
      }
    }
    return table;
  }

  List<List<String>> settings() {
    List<List<String>> table = new ArrayList<>();
    table.add(List.of("setting", "rows", "attributes", "blocks", "paths", "start", "f*"));
    for (SettingResults column : results) {
      Problem problem = column.setting().problem();
      table.add(
          List.of(
              column.setting().name(),
              MessageText.number(problem.size().rows()),
              MessageText.number(problem.size().features()),
              MessageText.number(problem.size().blocks()),
              MessageText.number(problem.size().paths()),
              NumberText.of(problem.start()),
              NumberText.of(problem.optimum(), 9)));
    }
    return table;
  }

  List<List<String>> tunedSteps() {
    List<List<String>> table = new ArrayList<>();
    table.add(row(List.of("method", "budget"), results, column -> column.setting().name()));
    for (Method method : Comparison.METHODS) {
      for (Comparison comparison : List.of(Comparison.TUNED_WORK, Comparison.TUNED_ROWS)) {
        table.add(
            row(
                List.of(method.toString(), comparison.budget.label),
                results,
                column -> describe(column.onRing(comparison, method).spec())));
      }
    }
    return table;
  }

  private static String describe(RunSpec spec) {
    return "K = %s, γ/Γ = %s, Γ = %s"
        .formatted(
            MessageText.number(spec.iterations()),
            NumberText.of(spec.step().first(), 2),
            NumberText.of(spec.step().offset()));
  }
}
