package org.blocktrack.cli.data.format;

import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.blocktrack.cli.data.input.FieldSplitter;
import org.blocktrack.cli.data.input.LineReader;
import org.blocktrack.cli.data.input.TextFile;
import org.blocktrack.model.internal.rows.BadRowException;
import org.blocktrack.model.internal.rows.Columns;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.rows.MissingValues;
import org.blocktrack.model.internal.rows.NonNumericCells;
import org.blocktrack.model.internal.rows.Row;
import org.blocktrack.model.internal.rows.RowReader;
import org.blocktrack.model.internal.rows.RowSource;
import org.blocktrack.model.internal.text.NumberStyle;

/** A CSV, TSV or space-separated table. */
final class TableSource implements RowSource {
  private static final Set<String> TOTALS = Set.of("total", "totals", "grand total", "sum");

  private final TextFile file;
  private final TableShape shape;
  private final Columns columns;
  private final int[] features;
  private final int[] oneHot;
  private final NumberStyle style;
  private final boolean namesRows;
  private final MissingValues missing;
  private final RowWeights weights;

  private final Set<String> spellings;

  TableSource(
      TextFile file,
      TableShape shape,
      Columns columns,
      MissingValues missing,
      RowWeights weights,
      ExpectedFeatures expected) {
    this.missing = missing;
    this.weights = weights;
    spellings = expected.spellings();
    this.file = file;
    this.shape = shape;
    this.columns = columns;
    namesRows = shape.heading().rowNames().count() == 1;
    features = columns.features().stream().mapToInt(Integer::intValue).toArray();
    oneHot = columns.oneHot().stream().mapToInt(Integer::intValue).toArray();
    IntStream others =
        IntStream.of(columns.label(), columns.weight(), columns.offset().column())
            .filter(k -> k >= 0);
    style = shape.numberStyle(IntStream.concat(IntStream.of(features), others).toArray());
  }

  @Override
  public RowReader open() {
    return new Reader();
  }

  @Override
  public String name() {
    return file.input().name();
  }

  @Override
  public String format() {
    return file.input().describe(shape.delimiter().format());
  }

  @Override
  public Columns columns() {
    return columns;
  }

  private final class Reader implements RowReader {
    private final LineReader lines = file.lines();
    private final FieldSplitter fields = new FieldSplitter(lines, shape.delimiter());
    private final boolean firstIsDropped = !columns.uses(0);
    private final String[] categories = new String[oneHot.length];
    private int emptyBefore;

    @Override
    public boolean next(Row row) throws BadRowException {
      if (!skip(row)) {
        return false;
      }

      try {
        read(row);
      } catch (BadRowException e) {
        shape.repeats().checkBadRow(fields, lines);
        throw e;
      }
      shape.repeats().checkRow(fields, lines, features.length == 0);
      return true;
    }

    private void read(Row row) throws BadRowException {
      shape.checkWidth(fields);
      if (firstIsDropped && TOTALS.contains(fields.latin1(0).toLowerCase(Locale.ROOT))) {
        throw new BadRowException("this looks like a row of totals; remove it");
      }
      if (columns.weight() != Columns.NO_WEIGHT && weights.usesColumn()) {
        row.weight = weight(columns.weight());
      }
      for (int k = 0; k < oneHot.length; k++) {
        String text = fields.text(oneHot[k]);
        categories[k] =
            spellings.contains(text) ? text : missing.category(columns, oneHot[k], text);
      }
      row.categories = categories;
      int offset = columns.offset().column();
      if (offset >= 0) {
        row.offset = offset(offset);
      }
      row.resize(features.length);
      for (int k = 0; k < features.length; k++) {
        double value = fields.number(features[k], style);
        row.values[k] = missing.isPlain(value) ? value : otherValue(features[k], value);
      }

      row.label = columns.label() == Columns.NO_LABEL ? Label.NONE : label(columns.label());
    }

    private Label label(int column) throws BadRowException {
      return !spellings.isEmpty() && spellings.contains(fields.text(column))
          ? Label.parseExactly(fields.text(column))
          : TableSource.label(fields, column, style, missing);
    }

    @Override
    public boolean skip(Row scratch) {
      emptyBefore = shape.nextRow(lines, fields);
      return emptyBefore >= 0;
    }

    @Override
    public int emptyRowsBefore() {
      return emptyBefore;
    }

    private double weight(int column) throws BadRowException {
      double weight = fields.number(column, style);
      return weight >= 0 && missing.isPlain(weight)
          ? weight
          : weights.ofColumn(columns.describe(column), fields.text(column), weight);
    }

    private double offset(int column) throws BadRowException {
      double number = fields.number(column, style);
      double offset = columns.offset().of(number);
      return missing.isPlain(number) && Double.isFinite(offset)
          ? offset
          : columns.offset().of(fields.text(column), number, columns, missing);
    }

    private double otherValue(int column, double number) throws BadRowException {
      String text = fields.text(column);
      return missing.isMissing(text, number)
          ? missing.lacking(columns.describe(column), column + 1, text)
          : NonNumericCells.truthValue(columns, column, text);
    }

    @Override
    public String rowName(String heading) {
      return namesRows || columns.startsWith(heading) ? fields.text(0) : "";
    }

    @Override
    public String advice() {
      return shape.mayBeHeader(lines.number()) ? ", add --header if the line holds names" : "";
    }

    @Override
    public String place() {
      return lines.place();
    }

    @Override
    public void close() {
      lines.close();
    }
  }

  static Label label(FieldSplitter fields, int column, NumberStyle style, MissingValues missing)
      throws BadRowException {
    double value = fields.number(column, style);
    return missing.isPlain(value) ? Label.of(value) : missing.label(fields.text(column), value);
  }
}
