package org.blocktrack.cli.data.format;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.blocktrack.cli.data.input.FieldSplitter;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.cli.data.input.LineReader;
import org.blocktrack.cli.data.input.MessageText;
import org.blocktrack.cli.data.input.NumberStyle;
import org.blocktrack.cli.data.input.ReadLog;
import org.blocktrack.cli.data.input.TextFile;

/** A square matrix in a table or an npy file. A table may have names, and fractions like 1/3. */
public final class MatrixFile {
  private MatrixFile() {}

  public static double[][] read(Path path, ReadLog log) {
    try (Input input = Input.of(path)) {
      List<double[]> rows = ArrayHeader.isArray(input) ? readArray(input) : readTable(input, log);
      if (rows.size() != rows.getFirst().length) {
        throw input.refuse(
            "it has %s of %s; give a square matrix, or an edge list with --graph"
                .formatted(
                    MessageText.count(rows.size(), "row"),
                    MessageText.count(rows.getFirst().length, "number")));
      }
      return rows.toArray(double[][]::new);
    }
  }

  private static List<double[]> readArray(Input input) {
    List<double[]> rows = new ArrayList<>();
    var row = new Row();
    try (var array = new ArrayRows(input, ArrayHeader.read(input))) {
      while (array.next(row)) {
        rows.add(Arrays.copyOf(row.values, row.size));
      }
    }
    return rows;
  }

  private static List<double[]> readTable(Input input, ReadLog log) {
    var file = new TextFile(input, null, log);
    var shape = new TableShape(file, ReadSettings.DETECT, log);
    // An empty corner above the first column marks it as the names of the rows.
    int first = !shape.names().isEmpty() && shape.names().getFirst().isEmpty() ? 1 : 0;
    int[] columns = IntStream.range(first, shape.width()).toArray();
    NumberStyle style = shape.numberStyle(columns);
    List<double[]> rows = new ArrayList<>();
    try (LineReader lines = file.lines()) {
      var fields = new FieldSplitter(lines, shape.delimiter());
      while (shape.nextRow(lines, fields)) {
        try {
          shape.checkWidth(fields);
          rows.add(readRow(fields, columns, style));
        } catch (BadRowException e) {
          throw lines.refuse(String.valueOf(e.getMessage()));
        }
      }
    }
    return rows;
  }

  private static double[] readRow(FieldSplitter fields, int[] columns, NumberStyle style)
      throws BadRowException {
    double[] row = new double[columns.length];
    for (int k = 0; k < row.length; k++) {
      String text = fields.text(columns[k]);
      row[k] = style.parseFraction(text);
      if (!Double.isFinite(row[k])) {
        throw NonNumericCells.notANumber("column " + (columns[k] + 1), text, "");
      }
    }
    return row;
  }
}
