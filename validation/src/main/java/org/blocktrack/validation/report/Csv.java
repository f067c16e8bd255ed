package org.blocktrack.validation.report;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.blocktrack.validation.model.AtomicFile;

/** Tables in UTF-8, with numbers in full precision and text that no spreadsheet will run. */
public final class Csv {
  private Csv() {}

  public static void write(Path path, List<?> header, List<? extends List<?>> rows) {
    AtomicFile.write(
        path,
        out -> {
          try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out)) {
            Stream.<List<?>>concat(Stream.of(header), rows.stream())
                .forEach(row -> csv.writeRecord(row.stream().map(Csv::cell).toList()));
          }
        });
  }

  /** One row from two parts. */
  public static List<Object> join(List<?> left, List<?> right) {
    return Stream.<Object>concat(left.stream(), right.stream()).toList();
  }

  private static String cell(Object value) {
    String text = value.toString();
    return value instanceof Number || !text.matches("(?s)\\s*[-=+@].*") ? text : "'" + text;
  }
}
