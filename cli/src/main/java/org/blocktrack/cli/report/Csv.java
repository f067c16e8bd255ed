package org.blocktrack.cli.report;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.StreamSupport;
import org.blocktrack.cli.OutputFile;

/** Tables in UTF-8, with numbers in full precision and text that no spreadsheet will run. */
public final class Csv {
  private Csv() {}

  /** The records have the same keys in the same order, which become the header. */
  public static void write(Path path, Iterable<Map<String, Object>> records) {
    OutputFile.write(
        path,
        out -> {
          try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out)) {
            StreamSupport.stream(records.spliterator(), false)
                .limit(1)
                .forEach(first -> csv.writeRecord(first.keySet()));
            records.forEach(row -> csv.writeRecord(row.values().stream().map(Csv::cell).toList()));
          }
        });
  }

  private static String cell(Object value) {
    return value instanceof Number ? value.toString() : harmless(value.toString());
  }

  /** Marks what a spreadsheet would run as a formula. A plain negative number is none. */
  public static String harmless(String text) {
    return text.matches("(?s)\\s*[-=+@].+") && !text.matches("-\\d+(\\.\\d+)?") ? "'" + text : text;
  }
}
