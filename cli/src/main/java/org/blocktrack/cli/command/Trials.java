package org.blocktrack.cli.command;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.blocktrack.Stop;
import org.blocktrack.cli.report.Curve;
import org.blocktrack.cli.report.Interval;
import org.blocktrack.cli.report.Optimum;
import org.blocktrack.cli.report.Series.Style;

/** Trials of one entrant. No mean mixes trials that ended in different ways. */
record Trials(List<Trial> all, Optional<Optimum> optimum) {
  private static final List<Stop> BEST_FIRST =
      List.of(
          Stop.CONVERGED,
          Stop.STALLED,
          Stop.BUDGET,
          Stop.CANCELLED,
          Stop.NO_OPTIMUM,
          Stop.DIVERGED);

  /** The entrants keep the order of their first runs. */
  static List<Trials> byEntrant(List<Trial> runs, Optional<Optimum> optimum) {
    return runs.stream()
        .collect(Collectors.groupingBy(Trial::entrant, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(own -> new Trials(own, optimum))
        .toList();
  }

  Trial first() {
    return all.getFirst();
  }

  String name() {
    return first().entrant().name();
  }

  int count() {
    return all.size();
  }

  /** The trials that ended alike, the best ending first. */
  List<Trials> byEnding() {
    return BEST_FIRST.stream().map(this::endedBy).filter(group -> group.count() > 0).toList();
  }

  private Trials endedBy(Stop stop) {
    return new Trials(all.stream().filter(trial -> trial.stop() == stop).toList(), optimum);
  }

  Interval interval(String key) {
    return Interval.of(
        Interval.USUAL_LEVEL, all.stream().mapToDouble(trial -> trial.number(key)).toArray());
  }

  /** How a group of these trials ended, such as "3 of 5 converged". */
  String ending(Trials group) {
    return (count() == 1 ? "" : group.count() + " of " + count() + " ")
        + Arguments.name(group.first().stop());
  }

  /** A line for each ending, in the colour of the method's place in the legend. */
  List<Curve> curves(int place) {
    Style own = Style.numbered(name(), place);
    List<Curve> curves = new ArrayList<>();
    for (Trials group : byEnding()) {
      boolean plain = count() == 1 || (group.count() == count() && first().result().succeeded());
      String label = own.label() + (plain ? "" : ", " + ending(group));
      curves.add(
          new Curve(
              new Style(label, own.colour(), own.dash() + curves.size()),
              group.all.stream().map(Trial::trace).toList(),
              optimum,
              group.all.stream().mapToDouble(Trial::setUp).average().orElseThrow(),
              first()::secondsOnLinks));
    }
    return curves;
  }

  Map<String, Object> json() {
    if (count() == 1) {
      return first().json(optimum);
    }
    List<Trials> endings = byEnding();
    Map<String, Object> json = endings.getFirst().means();
    // A script that reads only this key must not miss a failure.
    json.put("stop", Arguments.name(endings.getLast().first().stop()));
    json.put("converged", endedBy(Stop.CONVERGED).count());
    List<Map<String, Object>> each = new ArrayList<>();
    for (Trial trial : all) {
      each.add(trial.json(optimum));
      each.getLast().put("seed", trial.seed());
    }
    json.put("trials", each);
    return json;
  }

  /** One trial's keys, with the settings of the first and the means of what was measured. */
  private Map<String, Object> means() {
    Map<String, Object> json = new LinkedHashMap<>(first().values());
    Map<String, List<Double>> intervals = new LinkedHashMap<>();
    first()
        .values()
        .forEach(
            (key, value) -> {
              if (value instanceof Number && !first().result().setup().containsKey(key)) {
                double mean = interval(key).mean();
                // A count stays a whole number.
                json.put(key, value instanceof Double ? mean : (Object) Math.round(mean));
                intervals.put(key, ends(key).toList());
              }
            });
    json.put("gap", Trial.gap(optimum, interval("objective").mean()));
    intervals.put("gap", ends("objective").map(end -> Trial.gap(optimum, end)).toList());
    json.put("intervals", intervals);
    return json;
  }

  /** They are NaN for one trial, which says nothing of the spread. */
  private Stream<Double> ends(String key) {
    if (count() == 1) {
      return Stream.of(Double.NaN, Double.NaN);
    }
    Interval interval = interval(key);
    boolean signed = all.stream().anyMatch(trial -> trial.number(key) < 0);
    return Stream.of(signed ? interval.low() : Math.max(0, interval.low()), interval.high());
  }
}
