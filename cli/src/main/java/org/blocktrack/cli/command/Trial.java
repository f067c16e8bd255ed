package org.blocktrack.cli.command;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import org.blocktrack.Stop;
import org.blocktrack.cli.report.Optimum;
import org.blocktrack.cli.report.Trace;

/**
 * One run of a comparison.
 *
 * @param values the result and the model's scores, by their JSON keys
 * @param setUp the seconds before its first iteration
 * @param onLinks gives the modelled seconds of its rounds and bytes, if there is a model
 */
record Trial(
    Entrant entrant,
    long seed,
    RunResult result,
    Map<String, Object> values,
    Trace trace,
    double setUp,
    Optional<DoubleBinaryOperator> onLinks) {

  Stop stop() {
    return result.outcome().stop();
  }

  double number(String key) {
    return ((Number) Objects.requireNonNull(values.get(key))).doubleValue();
  }

  double secondsOnLinks(Trace.Point point) {
    return onLinks
        .map(model -> model.applyAsDouble((double) point.rounds(), point.bytesSent()))
        .orElse(0.0);
  }

  /** NaN if it is not known. */
  static double gap(Optional<Optimum> optimum, double objective) {
    return optimum.map(known -> known.gap(objective)).orElse(Double.NaN);
  }

  Map<String, Object> json(Optional<Optimum> optimum) {
    Map<String, Object> json = new LinkedHashMap<>(values);
    json.put("gap", gap(optimum, result.metrics().objective()));
    return json;
  }

  /** The rows of the trace file, with a column for each of the options that are varied. */
  List<Map<String, Object>> records(Optional<Optimum> optimum, Collection<String> varied) {
    return trace.points().stream()
        .map(
            point -> {
              Map<String, Object> record =
                  new LinkedHashMap<>(Map.of("method", entrant.method().id()));
              record.putAll(point.byName());
              record.put("gap", gap(optimum, point.objective()));
              record.put("seed", seed);
              record.putAll(result.traceColumns(trace));
              if (onLinks.isPresent()) {
                record.put(LinkModel.KEY, setUp + point.seconds() + secondsOnLinks(point));
              }
              varied.forEach(
                  name -> record.put("vary." + name, entrant.values().getOrDefault(name, "")));
              return record;
            })
        .toList();
  }
}
