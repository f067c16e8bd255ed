package org.blocktrack.validation.reproduce;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.blocktrack.Method;
import org.blocktrack.cli.data.input.MessageText;
import org.blocktrack.cli.report.Trace.Point;
import org.blocktrack.validation.reproduce.Ensemble.RunSpec;

/** The results as tables for people, each with its header first. */
record Tables(List<Results> results, List<Finding> findings) {
  private static <T> List<String> row(List<String> first, List<T> items, Function<T, String> cell) {
    return Stream.concat(first.stream(), items.stream().map(cell)).toList();
  }

  /** The answers on the paper's claims in each round, counted over the settings. */
  List<List<String>> verdicts() {
    List<List<String>> table = new ArrayList<>();
    table.add(row(List.of("claim"), Round.COMPARISONS, Round::label));
    for (Claim claim : Stream.of(Claim.values()).filter(Claim::fromThePaper).toList()) {
      table.add(row(List.of(claim.statement), Round.COMPARISONS, r -> Finding.tally(on(claim, r))));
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

  private List<Finding> on(Claim claim, Round round) {
    return findings.stream().filter(f -> f.claim() == claim && f.round() == round).toList();
  }

  /** Empty if the claim could not be tested. */
  List<List<String>> evidence(Claim claim) {
    List<Finding> cases = on(claim, claim.rounds().getFirst());
    List<List<String>> table = new ArrayList<>();
    table.add(row(List.of(""), cases, Finding::subject));
    for (Round round : claim.rounds()) {
      table.add(row(List.of(round.label()), on(claim, round), f -> f.verdict().toString()));
    }
    return cases.isEmpty() ? List.of() : table;
  }

  /** The paper's Table 3 beside ours. */
  List<List<String>> objectives() {
    List<List<String>> table = new ArrayList<>();
    table.add(row(List.of("setting", "method", "the paper"), Round.COMPARISONS, Round::label));
    for (Results column : results) {
      String name = column.setting().name();
      for (Method method : Round.METHODS) {
        for (Graph graph : Graph.values()) {
          String published = Published.objective(column.setting(), method, graph);
          table.add(
              row(
                  List.of(name, method + ", " + graph.id(), published),
                  Round.COMPARISONS,
                  round -> column.of(round, method, graph).last(Point::objective).toString()));
          name = "";
        }
      }
    }
    return table;
  }

  List<List<String>> settings() {
    List<List<String>> table = new ArrayList<>();
    table.add(List.of("setting", "rows", "attributes", "blocks", "paths", "start", "f*"));
    for (Results column : results) {
      Problem problem = column.setting().problem();
      table.add(
          List.of(
              column.setting().name(),
              MessageText.number(problem.size().rows()),
              MessageText.number(problem.size().features()),
              MessageText.number(problem.size().blocks()),
              MessageText.number(problem.size().paths()),
              Digits.of(problem.start()),
              Digits.of(problem.optimum(), 9)));
    }
    return table;
  }

  List<List<String>> tunedSteps() {
    List<List<String>> table = new ArrayList<>();
    table.add(row(List.of("method", "budget"), results, column -> column.setting().name()));
    for (Method method : Round.METHODS) {
      for (Round round : List.of(Round.TUNED_WORK, Round.TUNED_ROWS)) {
        table.add(
            row(
                List.of(method.toString(), round.budget.label),
                results,
                column -> describe(column.onRing(round, method).trial())));
      }
    }
    return table;
  }

  private static String describe(RunSpec trial) {
    return "K = %s, γ/Γ = %s, Γ = %s"
        .formatted(
            MessageText.number(trial.iterations()),
            Digits.of(trial.step().first(), 2),
            Digits.of(trial.step().offset()));
  }
}
