package org.blocktrack.cli.command;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.blocktrack.cli.report.Interval;
import org.blocktrack.cli.report.Optimum;
import org.blocktrack.cli.report.Trace;
import org.blocktrack.model.internal.text.MessageText;

/** A row for each method and each way in which its trials ended. Intervals take a second line. */
record ComparisonTable(List<Trials> methods) {
  private record Column(
      String key, String heading, DoubleFunction<String> mean, DoubleFunction<String> margin) {
    Column(String key, String heading, DoubleFunction<String> both) {
      this(key, heading, both, both);
    }
  }

  private static final String UNKNOWN = "-";
  private static final int TEXT_COLUMNS = 2;

  private static final List<Column> COLUMNS =
      List.of(
          new Column("iterations", "iterations", ComparisonTable::whole),
          new Column("rounds", "rounds", ComparisonTable::whole),
          new Column("gradientWork", "gradient work", MessageText::brief),
          new Column("numbersSent", "numbers sent", MessageText::brief),
          new Column("bytesSent", "bytes sent", MessageText::brief),
          new Column("seconds", "seconds", MessageText::brief),
          new Column(LinkModel.KEY, "modelled seconds", MessageText::brief),
          new Column("objective", "objective", digits(12), MessageText::brief),
          new Column("gap", "gap", MessageText::brief),
          new Column("gapBound", "gap bound", MessageText::brief),
          new Column("nonzeroWeights", "nonzero weights", ComparisonTable::whole),
          new Column("testAccuracy", "test accuracy", MessageText::percent),
          new Column("testBalancedAccuracy", "balanced", MessageText::percent),
          new Column("testMeanSquaredError", "test MSE", digits(6), MessageText::brief),
          new Column("testR2", "test R-squared", digits(4), MessageText::brief),
          new Column("testLoss", "test loss", digits(6), MessageText::brief));

  private static String whole(double count) {
    // A small mean or margin would lose too much to rounding.
    return count < 10 && count % 1 != 0
        ? MessageText.brief(count)
        : MessageText.number(Math.round(count));
  }

  private static DoubleFunction<String> digits(int significant) {
    return value -> MessageText.digits(value, significant);
  }

  /** The header comes first. */
  List<List<String>> rows() {
    List<Column> columns = COLUMNS.stream().filter(this::applies).toList();
    List<List<String>> rows = new ArrayList<>();
    rows.add(new ArrayList<>(List.of("method", "stop")));
    columns.forEach(column -> rows.getLast().add(column.heading()));
    for (Trials method : methods) {
      for (Trials group : method.byEnding()) {
        rows.add(new ArrayList<>(List.of(group.name(), method.ending(group))));
        columns.forEach(column -> rows.getLast().add(cell(column, group)));
      }
    }
    return rows;
  }

  private boolean applies(Column column) {
    return column.key().equals("gap")
        ? methods.stream().anyMatch(method -> method.optimum().isPresent())
        : methods.stream().anyMatch(method -> method.first().values().containsKey(column.key()));
  }

  private String cell(Column column, Trials group) {
    boolean gap = column.key().equals("gap");
    Optional<Optimum> optimum = group.optimum();
    if (gap ? optimum.isEmpty() : !group.first().values().containsKey(column.key())) {
      return UNKNOWN;
    }
    Interval interval = group.interval(gap ? "objective" : column.key());
    if (!Double.isFinite(interval.mean())) {
      return UNKNOWN;
    }
    double mean = gap ? Trial.gap(optimum, interval.mean()) : interval.mean();
    if (Double.isNaN(mean)) {
      // It is within the accuracy of a value that may itself be as far off.
      return "≤ " + MessageText.brief(2 * optimum.orElseThrow().accuracy());
    }
    String margin = interval.halfWidth() == 0 ? "0" : column.margin().apply(interval.halfWidth());
    boolean estimated =
        column.key().equals("gapBound")
            && Boolean.TRUE.equals(group.first().values().get(Trace.ESTIMATED));
    return (estimated ? "estimated " : "")
        + column.mean().apply(mean)
        + (group.count() == 1 ? "" : "\n± " + margin);
  }

  void print(PrintWriter out) {
    List<List<String>> lines = new ArrayList<>();
    for (List<String> row : rows()) {
      lines.add(line(row, 0));
      if (row.stream().anyMatch(cell -> cell.contains("\n"))) {
        lines.add(line(row, 1));
      }
    }
    Aligned.print(out, lines, TEXT_COLUMNS);
  }

  private static List<String> line(List<String> row, int index) {
    return row.stream().map(cell -> cell.lines().skip(index).findFirst().orElse("")).toList();
  }
}
