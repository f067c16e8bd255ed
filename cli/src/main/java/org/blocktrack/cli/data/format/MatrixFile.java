package org.blocktrack.cli.data.format;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.blocktrack.cli.data.input.FieldSplitter;
import org.blocktrack.cli.data.input.FileSignature;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.cli.data.input.LineReader;
import org.blocktrack.cli.data.input.TextFile;
import org.blocktrack.model.internal.rows.BadRowException;
import org.blocktrack.model.internal.rows.NonNumericCells;
import org.blocktrack.model.internal.rows.Row;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.NumberStyle;
import org.blocktrack.model.internal.text.ReadLog;

/**
 * A square matrix in a table, an npy or a Matrix Market file. A table may have names, and fractions
 * like 1/3.
 */
public final class MatrixFile {
  private MatrixFile() {}

  public static double[][] read(Path path, ReadLog log) {
    try (Input input = Input.of(path)) {
      if (ArrayHeader.isArray(input)) {
        return readArray(input);
      }
      var file =
          new TextFile(
              input, null, log, Set.of(FileSignature.MATRIX_MARKET), "CSV, npy or Matrix Market");
      return file.signature().isPresent() ? readMarket(file) : square(readTable(file, log), input);
    }
  }

  private static double[][] square(List<double[]> rows, Input input) {
    if (rows.size() != rows.getFirst().length) {
      throw input.refuse(
          "it has %s of %s; give a square matrix, or an edge list as text with --graph"
              .formatted(
                  MessageText.count(rows.size(), "row"),
                  MessageText.count(rows.getFirst().length, "number")));
    }
    return rows.toArray(double[][]::new);
  }

  private static double[][] readMarket(TextFile file) {
    var dense =
        new MatrixMarket.Entries() {
          double[][] matrix = {};
          boolean mirrored;

          @Override
          public void start(int size, boolean symmetric) {
            if ((double) size * size * Double.BYTES > Runtime.getRuntime().maxMemory()) {
              throw file.input()
                  .refuse(
                      "the weights of %s do not fit the Java heap; give the file to --graph"
                          .formatted(MessageText.count(size, "agent")));
            }
            matrix = new double[size][size];
            mirrored = symmetric;
          }

          @Override
          public void add(int row, int column, double value) {
            matrix[row][column] += value;
            if (mirrored && row != column) {
              matrix[column][row] += value;
            }
          }
        };
    MatrixMarket.read(file, dense);
    return dense.matrix;
  }

  public static double[][] readArray(Input input) {
    List<double[]> rows = new ArrayList<>();
    var row = new Row();
    try (var array = new ArrayRows(input, ArrayHeader.read(input))) {
      while (array.next(row)) {
        rows.add(Arrays.copyOf(row.values, row.size));
      }
    }
    return square(rows, input);
  }

  private static List<double[]> readTable(TextFile file, ReadLog log) {
    var shape = new TableShape(file, ReadSettings.DETECT, null, log);
    // An empty corner above the first column marks it as the names of the rows.
    List<String> names = shape.heading().names();
    int first = !names.isEmpty() && names.getFirst().isEmpty() ? 1 : 0;
    int[] columns = IntStream.range(first, shape.width()).toArray();
    NumberStyle style = shape.numberStyle(columns);
    List<double[]> rows = new ArrayList<>();
    try (LineReader lines = file.lines()) {
      var fields = new FieldSplitter(lines, shape.delimiter());
      while (shape.nextRow(lines, fields) >= 0) {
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
