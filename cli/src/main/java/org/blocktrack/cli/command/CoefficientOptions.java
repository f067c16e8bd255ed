package org.blocktrack.cli.command;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.blocktrack.cli.report.Csv;
import org.blocktrack.model.internal.fit.Coefficients;
import org.blocktrack.model.internal.fit.Estimate;
import org.blocktrack.model.internal.text.MessageText;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that ask for a table of coefficients, and that table's forms. */
final class CoefficientOptions {
  private static final int SHOWN_WHOLE = 30;
  private static final int SHOWN_OF_MORE = 10;

  @Option(
      names = "--coefficients",
      paramLabel = "FILE.csv",
      description =
          "Write each term's estimate, and with --mu 0 its standard error, test and interval.")
  @Nullable Path path;

  @Option(names = "--robust", description = "Give sandwich standard errors (HC0).")
  boolean robust;

  Coefficients.Errors errors(Job job) {
    return robust
        ? Coefficients.Errors.ROBUST
        : path != null || (job.site() != null && job.site().wantsTable())
            ? Coefficients.Errors.ORDINARY
            : Coefficients.Errors.IF_CHEAP;
  }

  /** What is not known is an empty cell. */
  void write(Coefficients table) {
    if (path != null) {
      Csv.write(
          path,
          () ->
              table.stream()
                  .map(
                      row -> {
                        Map<String, Object> cells = row.byName();
                        cells.replaceAll((_, cell) -> isUnknown(cell) ? "" : cell);
                        return cells;
                      })
                  .iterator());
    }
  }

  private static boolean isUnknown(Object cell) {
    return cell instanceof Double number && number.isNaN();
  }

  /** For people: the header and the rows that are shown, without empty columns. */
  static List<List<String>> shown(Coefficients table) {
    List<Map<String, Object>> rows =
        (table.size() <= SHOWN_WHOLE ? table : table.largest(SHOWN_OF_MORE))
            .stream().map(Estimate::byName).toList();
    List<String> header =
        rows.stream()
            .flatMap(row -> row.entrySet().stream())
            .filter(cell -> !isUnknown(cell.getValue()))
            .map(Map.Entry::getKey)
            .distinct()
            .toList();
    return Stream.concat(
            Stream.of(header),
            rows.stream()
                .map(row -> header.stream().map(key -> text(row.getOrDefault(key, ""))).toList()))
        .toList();
  }

  private static String text(Object cell) {
    return isUnknown(cell)
        ? "-"
        : cell instanceof Double number
            ? number == 0 ? "0" : MessageText.digits(number, 5)
            : MessageText.printable(cell.toString());
  }

  static String caption(Coefficients table) {
    return (table.size() <= SHOWN_WHOLE
            ? ""
            : "These are the largest of " + MessageText.count(table.size(), "term") + ". ")
        + table.note();
  }

  static void print(PrintWriter out, Coefficients table) {
    List<List<String>> rows = shown(table);
    out.println();
    Aligned.print(out, rows, rows.getFirst().indexOf("term") + 1);
    out.println(caption(table));
    out.flush();
  }
}
