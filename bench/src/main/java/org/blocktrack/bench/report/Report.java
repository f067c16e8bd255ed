package org.blocktrack.bench.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.blocktrack.Backend;
import org.blocktrack.bench.harness.ProcFiles;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.bench.harness.Target;

/** The tables of one run, and the machine that it ran on. */
public final class Report {
  private static final int FORMAT_VERSION = 1;
  private static final String METHOD =
      "The rows of a heat take turns in one JVM once its JIT is idle. Times and ratios are"
          + " geometric means over the turns, with 95% intervals; a ratio is the row's time over"
          + " that of the row under \"to\", turn by turn. The intervals show the machine's noise,"
          + " not how one JVM's compiled code differs from another's: repeat with -f for that. A ?"
          + " marks a target inside the interval. GB/s counts the rows drawn, and X and Y read and"
          + " written once where they are mixed in full. Allocated is the Java heap taken by a"
          + " step, from JMH's gc profiler, less what JMH takes in a turn that does nothing.";

  private final String machine = machine();
  private final List<Table> tables = new ArrayList<>();
  private final long started = System.nanoTime();

  private static String machine() {
    return String.format(
        Locale.ROOT,
        "%s, %d cores, %s, %s %s, backend %s",
        ProcFiles.field("cpuinfo", "model name").orElse(System.getProperty("os.arch")),
        Runtime.getRuntime().availableProcessors(),
        System.getProperty("os.name"),
        System.getProperty("java.vm.name"),
        System.getProperty("java.version"),
        Backend.current().name());
  }

  public void add(Table table) {
    tables.add(table);
  }

  public String heading() {
    return "# Benchmarks\n\n" + machine + ".\n\n" + Markdown.wrapped(METHOD) + "\n";
  }

  /** Counts the targets, and names those that were missed. */
  public String summary() {
    List<String> missed = new ArrayList<>();
    int met = 0;
    int targets = 0;
    for (Table table : tables) {
      for (RowResult result : table.results()) {
        Target target = result.target();
        RowResult.Comparison comparison = result.comparison();
        targets += target == null ? 0 : 1;
        if (target == null || comparison == null) {
          continue;
        }
        if (result.verdict(target) == RowResult.Verdict.MET) {
          met++;
        } else {
          missed.add(
              "\n- %s/%s/%s: %s, %s"
                  .formatted(
                      table.suite().name(),
                      result.group(),
                      result.row(),
                      Markdown.withError(comparison.time(), 1, ""),
                      Markdown.target(result)));
        }
      }
    }
    return String.format(
        Locale.ROOT,
        "## Targets\n\n%d met, %d missed, %d not measured, in %.0f s.\n%s",
        met,
        missed.size(),
        targets - met - missed.size(),
        seconds(),
        String.join("", missed));
  }

  private double seconds() {
    return (System.nanoTime() - started) / 1e9;
  }

  public void write(Path folder) throws IOException {
    String body = tables.stream().map(Markdown::of).collect(Collectors.joining("\n"));
    Files.writeString(
        folder.resolve("tables.md"), heading() + "\n" + body + "\n" + summary() + "\n");
    for (Table table : tables) {
      PeerChart chart = new PeerChart(table);
      if (table.suite().name().equals("peers") && !chart.isEmpty()) {
        Files.writeString(folder.resolve("peers.svg"), chart.svg());
      }
    }
  }

  public Map<String, Object> json() {
    List<Map<String, Object>> rows = new ArrayList<>();
    tables.forEach(
        table -> table.results().forEach(result -> rows.add(json(table.suite(), result))));
    Map<String, Object> object = new LinkedHashMap<>();
    object.put("version", FORMAT_VERSION);
    object.put("machine", machine);
    object.put("seconds", seconds());
    object.put("rows", rows);
    return object;
  }

  private static Map<String, Object> json(Suite suite, RowResult result) {
    Map<String, Object> row = new LinkedHashMap<>();
    row.put("suite", suite.name());
    row.put("heat", result.group());
    row.put("row", result.row());
    Timing timing = result.timing();
    if (timing != null) {
      put(row, "seconds", timing.time());
      row.put("gigabytesPerSecond", timing.gigabytesASecond());
      row.put("allocatedBytes", timing.allocated());
      if (timing.details().memory() > 0) {
        row.put("memoryBytes", timing.details().memory());
      }
    }
    RowResult.Comparison comparison = result.comparison();
    if (comparison != null) {
      row.put("baseline", comparison.baseline());
      put(row, "ratio", comparison.time());
    }
    Target target = result.target();
    if (target != null) {
      row.put(target.upper() ? "atMost" : "atLeast", target.bound());
      if (comparison != null) {
        row.put("met", result.verdict(target) == RowResult.Verdict.MET);
      }
    }
    row.put("note", result.note());
    return row;
  }

  private static void put(Map<String, Object> row, String key, Estimate estimate) {
    row.put(key, estimate.value());
    row.put(key + "Interval", new double[] {estimate.low(), estimate.high()});
  }
}
