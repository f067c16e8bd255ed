package org.blocktrack.bench.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.bench.harness.Target;

/** Tables as Markdown, padded so that they read well on a terminal too. */
public final class Markdown {
  private static final int WIDTH = 100;

  private record Column(String title, boolean numeric, Function<RowResult, String> cell) {}

  private static final List<Column> COLUMNS =
      List.of(
          new Column("heat", false, RowResult::group),
          new Column("row", false, RowResult::row),
          new Column("time", true, timed(timing -> duration(timing.time()))),
          new Column("ratio", true, compared(ratio -> withError(ratio.time(), 1, ""))),
          new Column("to", false, compared(RowResult.Comparison::baseline)),
          new Column("target", false, Markdown::target),
          new Column("GB/s", true, timed(timing -> digits(timing.gigabytesASecond()))),
          new Column("allocated", true, timed(timing -> bytes(timing.allocated()))),
          new Column("memory", true, timed(Markdown::memory)),
          new Column("memory ratio", true, compared(ratio -> digits(ratio.memory()))),
          new Column("note", false, RowResult::note));

  private Markdown() {}

  public static String of(Table table) {
    List<List<String>> columns = new ArrayList<>();
    for (Column column : COLUMNS) {
      List<String> cells = table.results().stream().map(column.cell()).toList();
      if (cells.stream().anyMatch(cell -> !cell.isEmpty())) {
        columns.add(padded(column, cells));
      }
    }
    Suite suite = table.suite();
    StringBuilder text = new StringBuilder("## " + suite.title() + " (" + suite.name() + ")\n\n");
    text.append(wrapped(suite.note())).append("\n\n");
    for (int line = 0; line < columns.getFirst().size(); line++) {
      for (List<String> column : columns) {
        text.append("| ").append(column.get(line)).append(' ');
      }
      text.append("|\n");
    }
    return text.toString();
  }

  private static List<String> padded(Column column, List<String> cells) {
    List<String> all = new ArrayList<>(List.of(column.title()));
    all.addAll(cells);
    int width = Math.max(3, all.stream().mapToInt(String::length).max().orElseThrow());
    all.add(1, "-".repeat(width - 1) + (column.numeric() ? ":" : "-"));
    all.replaceAll(
        cell -> {
          String gap = " ".repeat(width - cell.length());
          return column.numeric() ? gap + cell : cell + gap;
        });
    return all;
  }

  static String wrapped(String paragraph) {
    return paragraph.replaceAll("(.{1," + WIDTH + "})(?: |$)", "$1\n").strip();
  }

  private static Function<RowResult, String> timed(Function<Timing, String> cell) {
    return result -> result.timing() == null ? "" : cell.apply(result.timing());
  }

  private static Function<RowResult, String> compared(Function<RowResult.Comparison, String> cell) {
    return result -> result.comparison() == null ? "" : cell.apply(result.comparison());
  }

  static String target(RowResult result) {
    Target target = result.target();
    if (target == null) {
      return "";
    }
    String verdict =
        switch (result.verdict(target)) {
          case MET -> "met";
          case MISSED -> "MISSED";
          case NOT_MEASURED -> "not measured";
        };
    String bound = rounded(target.bound()).stripTrailingZeros().toPlainString();
    return (target.upper() ? "≤ " : "≥ ")
        + bound
        + " "
        + verdict
        + (result.withinError(target) ? "?" : "");
  }

  static String duration(Estimate seconds) {
    double value = seconds.value();
    if (value >= 1) {
      return withError(seconds, 1, " s");
    }
    return value >= 1e-3 ? withError(seconds, 1e3, " ms") : withError(seconds, 1e6, " µs");
  }

  static String withError(Estimate estimate, double scale, String unit) {
    String value = digits(estimate.value() * scale) + unit;
    return Double.isNaN(estimate.error())
        ? value
        : String.format(Locale.ROOT, "%s ±%2.0f%%", value, Math.ceil(100 * estimate.error()));
  }

  private static String memory(Timing timing) {
    return timing.details().memory() > 0 ? bytes(timing.details().memory()) : "";
  }

  private static String bytes(double count) {
    if (Double.isNaN(count)) {
      return "";
    }
    if (count >= 1e6) {
      return digits(count / 1e6) + " MB";
    }
    return count >= 1e3 ? digits(count / 1e3) + " kB" : Math.round(count) + " B";
  }

  /** Three significant digits, or nothing for NaN. */
  static String digits(double value) {
    if (!Double.isFinite(value)) {
      return "";
    }
    BigDecimal number = rounded(value);
    return number.setScale(number.scale() + 3 - number.precision()).toPlainString();
  }

  private static BigDecimal rounded(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(3));
  }
}
