package org.blocktrack.cli.command;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.blocktrack.cli.report.Curve;
import org.blocktrack.cli.report.NetworkPicture;
import org.blocktrack.cli.report.Page;
import org.blocktrack.cli.report.RunReport;

/**
 * What {@code compare} found, in each form that it is given out in.
 *
 * @param varied the names of the options that were varied
 */
record Comparison(List<Heat> heats, Collection<String> varied, Optional<LinkModel> link) {
  List<Trials> entrants() {
    return heats.stream().flatMap(heat -> heat.entrants().stream()).toList();
  }

  Winner winner() {
    return new Winner(entrants(), heats.size() == 1);
  }

  Map<String, String> facts() {
    Map<String, String> facts = new LinkedHashMap<>();
    merge(Heat::facts, facts);
    facts.put(
        "Methods",
        entrants().stream()
            .map(Trials::first)
            .map(Comparison::settings)
            .collect(Collectors.joining("\n")));
    Trials any = entrants().getFirst();
    if (any.count() > 1) {
      facts.put(
          "Trials",
          (varied.contains("seed")
                  ? any.count() + " seeds from each varied seed on"
                  : "seeds %s to %s, on the same data, split and network"
                      .formatted(any.first().seed(), any.all().getLast().seed()))
              + "\n"
              + "a row is the mean of the trials that ended alike, ± its 95% interval (Student's"
              + " t)");
    }
    link.ifPresent(model -> facts.put("Links", model.description()));
    merge(heat -> Map.of("Optimum", heat.finding().description()), facts);
    return facts;
  }

  /** A fact that differs among the heats gets a line for each. */
  private void merge(Function<Heat, Map<String, String>> ofHeat, Map<String, String> facts) {
    for (String name :
        heats.stream().flatMap(heat -> ofHeat.apply(heat).keySet().stream()).distinct().toList()) {
      List<String> texts =
          heats.stream().map(heat -> ofHeat.apply(heat).getOrDefault(name, "")).toList();
      facts.put(
          name,
          texts.stream().distinct().count() == 1
              ? texts.getFirst()
              : IntStream.range(0, texts.size())
                  .filter(index -> !texts.get(index).isEmpty())
                  .mapToObj(
                      index ->
                          Variant.describe(heats.get(index).values()) + ": " + texts.get(index))
                  .collect(Collectors.joining("\n")));
    }
  }

  private static String settings(Trial trial) {
    RunResult result = trial.result();
    return trial.entrant().name()
        + (trial.entrant().method() == result.method()
            ? ""
            : ", which picks " + result.method().id())
        + ": "
        + result.settings();
  }

  ComparisonTable table() {
    return new ComparisonTable(entrants());
  }

  String noteOnWork() {
    return RunResult.noteOnWork(
        entrants().stream().map(entrant -> entrant.first().result()).toList());
  }

  Map<String, Object> json() {
    List<Map<String, Object>> results = new ArrayList<>();
    for (Heat heat : heats) {
      for (Trials entrant : heat.entrants()) {
        results.add(entrant.json());
        if (!varied.isEmpty()) {
          results.getLast().put("vary", entrant.first().entrant().values());
          results.getLast().put("problem", heat.json());
        }
      }
    }
    Map<String, Object> json = new LinkedHashMap<>(heats.getFirst().json());
    json.put("results", results);
    return json;
  }

  List<Map<String, Object>> traceRecords() {
    return entrants().stream()
        .flatMap(
            entrant ->
                entrant.all().stream()
                    .flatMap(trial -> trial.records(entrant.optimum(), varied).stream()))
        .toList();
  }

  RunReport charts() {
    List<Trials> entrants = entrants();
    List<Curve> curves =
        IntStream.range(0, entrants.size())
            .boxed()
            .flatMap(place -> entrants.get(place).curves(place).stream())
            .toList();
    return new RunReport(curves, link.isPresent());
  }

  Page page() {
    Map<String, String> facts = facts();
    merge(Heat::warnings, facts);
    Page page = new Page("Blocktrack compare").lead(winner().sentence());
    charts().addLead(page, winner().byTime()).table(table().rows());
    if (!noteOnWork().isEmpty()) {
      page.paragraph(noteOnWork());
    }
    charts().addTo(page.heading("What was run").facts(facts), noteOnWork()).heading("Network");
    Set<String> drawn = new HashSet<>();
    for (Heat heat : heats) {
      if (drawn.add(heat.topology().description())) {
        page.subheading(heat.topology().description()).network(new NetworkPicture(heat.topology()));
      }
    }
    return page;
  }
}
