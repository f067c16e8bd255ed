package org.blocktrack.cli.command;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.blocktrack.Method;
import org.blocktrack.Stop;
import org.blocktrack.cli.report.Optimum;
import org.blocktrack.cli.report.Trace;

/**
 * One run of a comparison.
 *
 * @param method as it was asked for
 * @param values the result and the model's scores, by their JSON keys
 */
record Trial(Method method, long seed, RunResult result, Map<String, Object> values, Trace trace) {
  Stop stop() {
    return result.outcome().stop();
  }

  double number(String key) {
    return ((Number) Objects.requireNonNull(values.get(key))).doubleValue();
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

  /** The rows of the trace file. */
  List<Map<String, Object>> records(Optional<Optimum> optimum) {
    return trace.points().stream()
        .map(
            point -> {
              Map<String, Object> record = new LinkedHashMap<>(Map.of("method", method.id()));
              record.putAll(point.byName());
              record.put("gap", gap(optimum, point.objective()));
              record.put("seed", seed);
              return record;
            })
        .toList();
  }
}
