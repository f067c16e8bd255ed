package org.blocktrack.validation.reproduce;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.blocktrack.cli.report.Csv;
import org.blocktrack.cli.report.Interval;
import org.blocktrack.cli.report.Quantity;
import org.blocktrack.cli.report.Trace;
import org.blocktrack.cli.report.Trace.Point;

/** The results for programs. The JSON keys and the CSV columns have the same names. */
record ResultRecords(List<SettingResults> results, List<ClaimResult> claims) {
  /** One record for each setting, comparison, method and graph, at the end of its runs. */
  List<Map<String, Object>> finals() {
    List<Map<String, Object>> records = new ArrayList<>();
    for (SettingResults column : results) {
      for (SettingResults.Run run : column.runs()) {
        Ensemble ensemble = run.ensemble();
        Interval objective = ensemble.last(Point::objective);
        Map<String, Object> record = name(column, run);
        record.put("gamma", ensemble.spec().step().gamma());
        record.put("offset", ensemble.spec().step().offset());
        record.put("iterations", ensemble.spec().iterations());
        record.put("paths", ensemble.paths().size());
        record.put("diverged", ensemble.diverged());
        record.put("optimum", ensemble.optimum());
        record.put("objective", objective.mean());
        record.put("objectiveLow", objective.low());
        record.put("objectiveHigh", objective.high());
        record.put("gap", ensemble.finalGap().mean());
        for (Quantity more :
            List.of(Quantity.CONSENSUS, Quantity.GRADIENT_WORK, Quantity.SECONDS)) {
          record.put(more.key(), ensemble.last(more::of).mean());
        }
        records.add(record);
      }
    }
    return records;
  }

  private static Map<String, Object> name(SettingResults column, SettingResults.Run run) {
    Map<String, Object> record = new LinkedHashMap<>();
    record.put("data", column.setting().problem().name());
    record.put("agents", column.setting().agents());
    record.put("round", run.comparison().id());
    record.put("method", run.ensemble().spec().method().id());
    record.put("graph", run.ensemble().spec().graph().id());
    return record;
  }

  List<Map<String, Object>> verdicts() {
    List<Map<String, Object>> records = new ArrayList<>();
    for (ClaimResult result : claims) {
      Map<String, Object> record = new LinkedHashMap<>();
      record.put("claim", result.claim().id());
      record.put("round", result.comparison().id());
      record.put("setting", result.subject());
      record.put("verdict", result.verdict().answer().id());
      record.put("evidence", result.verdict().evidence());
      records.add(record);
    }
    return records;
  }

  /** One record for each point of each path. */
  List<Map<String, Object>> points() {
    List<Map<String, Object>> records = new ArrayList<>();
    for (SettingResults column : results) {
      for (SettingResults.Run run : column.runs()) {
        List<Trace> paths = run.ensemble().paths();
        for (int path = 0; path < paths.size(); path++) {
          for (Point point : paths.get(path).points()) {
            Map<String, Object> record = name(column, run);
            record.put("seed", path + 1);
            for (Quantity quantity : EnumSet.range(Quantity.ITERATION, Quantity.CONSENSUS)) {
              record.put(quantity.key(), quantity.cell(point));
            }
            record.put("gap", run.ensemble().gap(point));
            records.add(record);
          }
        }
      }
    }
    return records;
  }

  void write(Path folder) {
    Csv.write(folder.resolve("results.csv"), finals());
    Csv.write(folder.resolve("verdicts.csv"), verdicts());
    Csv.write(folder.resolve("paths.csv"), points());
  }
}
