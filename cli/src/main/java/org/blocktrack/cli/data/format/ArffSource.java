package org.blocktrack.cli.data.format;

import java.util.Arrays;
import java.util.Set;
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
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.NumberStyle;
import org.jspecify.annotations.Nullable;

/** Weka's ARFF, whose rows may each be dense or sparse. */
final class ArffSource implements RowSource {
  private static final int UNUSED = -1;

  private final TextFile file;
  private final ArffHeader header;
  private final Columns columns;
  private final RowWeights weights;
  private final MissingValues missing;
  private final Set<String> spellings;

  /** The feature of each column. */
  private final int[] featureOf;

  /** The place of each column among the one-hot columns. */
  private final int[] categoryOf;

  /** The value of each feature that a sparse row leaves out; NaN where that is no number. */
  private final double[] omitted;

  private final boolean sparse;

  ArffSource(
      TextFile file,
      ArffHeader header,
      Columns columns,
      MissingValues missing,
      RowWeights weights,
      ExpectedFeatures expected) {
    spellings = expected.spellings();
    this.missing = missing;
    this.file = file;
    this.header = header;
    this.columns = columns;
    this.weights = weights;
    featureOf = new int[columns.count()];
    Arrays.fill(featureOf, UNUSED);
    categoryOf = featureOf.clone();
    for (int place = 0; place < columns.oneHot().size(); place++) {
      categoryOf[columns.oneHot().get(place)] = place;
    }
    omitted = new double[columns.features().size()];
    for (int feature = 0; feature < omitted.length; feature++) {
      int column = columns.features().get(feature);
      featureOf[column] = feature;
      String text = header.attributes().get(column).omitted();
      double value = NumberStyle.PLAIN.parse(text);
      omitted[feature] = Double.isNaN(value) ? NonNumericCells.truthValue(text) : value;
    }
    sparse = header.startsSparse() && Arrays.stream(omitted).allMatch(value -> value == 0);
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
    return file.input().describe(header.startsSparse() ? "sparse ARFF" : "ARFF");
  }

  @Override
  public boolean sparse() {
    return sparse;
  }

  @Override
  public Columns columns() {
    return columns;
  }

  private final class Reader implements RowReader {
    private final LineReader lines = file.lines();
    private final ArffTokens tokens = new ArffTokens(lines);

    /** The last line on which each column had a value. */
    private final long[] givenOn = new long[columns.count()];

    private final String[] categories = new String[columns.oneHot().size()];
    private boolean ascending;

    /** It waits for the end of the row, whose weight and other values may make it harmless. */
    private @Nullable BadRowException fault;

    @Override
    public boolean skip(Row scratch) {
      while (tokens.nextLine()) {
        if (lines.number() > header.dataLine()
            || (lines.number() == header.dataLine() && tokens.next())) {
          return true;
        }
      }
      return false;
    }

    @Override
    public boolean next(Row row) throws BadRowException {
      if (!skip(row)) {
        return false;
      }
      row.label = Label.NONE;

      row.categories = categories;
      row.resize(sparse ? 0 : omitted.length);
      ascending = true;
      fault = null;
      boolean more = tokens.is('{') ? readSparse(row) : readDense(row);
      if (more) {
        readOwnWeight(row);
      }
      if (!ascending) {
        row.sort();
      }
      if (fault != null) {
        throw fault;
      }
      return true;
    }

    /** Returns whether the line goes on. */
    private boolean readDense(Row row) throws BadRowException {
      int count = 0;
      boolean more = true;
      for (; more && !tokens.is('{'); more = tokens.next()) {
        if (count++ < columns.count()) {
          readValue(count - 1, row);
        }
      }
      if (count != columns.count()) {
        throw new BadRowException(
            "it has %s for %s; correct it"
                .formatted(
                    MessageText.count(count, "value"),
                    MessageText.count(columns.count(), "attribute")));
      }
      return more;
    }

    private boolean readSparse(Row row) throws BadRowException {
      while (nextInBraces()) {
        double index = tokens.number();
        if (!(index >= 0 && index < columns.count() && index == (int) index)) {
          throw new BadRowException(
              "%s is not an index from 0 to %s; correct it"
                  .formatted(MessageText.quote(tokens.text()), columns.count() - 1));
        }
        int column = (int) index;
        if (givenOn[column] == lines.number() || !nextInBraces()) {
          throw new BadRowException("index " + column + " needs exactly one value; correct it");
        }
        givenOn[column] = lines.number();
        readValue(column, row);
      }
      fillOmitted(row);
      return tokens.next();
    }

    private boolean nextInBraces() throws BadRowException {
      if (!tokens.next()) {
        throw new BadRowException("the row lacks its }; complete it");
      }
      return !tokens.is('}');
    }

    private void fillOmitted(Row row) throws BadRowException {
      for (int feature = 0; !sparse && feature < omitted.length; feature++) {
        int column = columns.features().get(feature);
        if (isOmitted(column)) {
          if (Double.isNaN(omitted[feature])) {
            throw NonNumericCells.notAFeature(
                columns.describe(column), header.attributes().get(column).omitted());
          }
          row.values[feature] = omitted[feature];
        }
      }
      for (int k = 0; k < categories.length; k++) {
        int column = columns.oneHot().get(k);
        if (isOmitted(column)) {
          categories[k] = category(column, header.attributes().get(column).omitted());
        }
      }
      if (isOmitted(columns.weight())) {
        row.weight = weight(header.attributes().get(columns.weight()).omitted());
      }
      if (isOmitted(columns.offset().column())) {
        row.offset = offset(header.attributes().get(columns.offset().column()).omitted());
      }
      if (isOmitted(columns.label())) {
        String text = header.attributes().get(columns.label()).omitted();
        row.label = text.equals("?") ? Label.NONE : label(text);
      }
    }

    /** False for a role that no column has. */
    private boolean isOmitted(int column) {
      return column >= 0 && givenOn[column] != lines.number();
    }

    private void readValue(int column, Row row) {
      try {
        readCell(column, row);
      } catch (BadRowException e) {
        fault = fault == null || fault.onlyLabel() ? e : fault;
      }
    }

    private void readCell(int column, Row row) throws BadRowException {
      int feature = featureOf[column];
      boolean isLabel = column == columns.label();
      DeclaredValues declared = header.attributes().get(column).values();
      boolean used = isLabel || feature != UNUSED || categoryOf[column] != UNUSED;
      if (declared != null && used && !isMissing()) {
        declared.require(columns, column, tokens.text());
      }
      if (isLabel) {
        row.label = isMissing() ? Label.NONE : label(tokens.text());
      } else if (feature != UNUSED) {
        double value = number(column);
        if (!sparse) {
          row.values[feature] = value;
        } else if (value != 0) {
          ascending &= row.size == 0 || row.indices[row.size - 1] < feature;
          row.add(feature, value);
        }
      } else if (categoryOf[column] != UNUSED) {
        categories[categoryOf[column]] = category(column, tokens.text());
      } else if (column == columns.weight()) {
        row.weight = weight(tokens.text());
      } else if (column == columns.offset().column()) {
        row.offset = offset(tokens.text());
      }
    }

    private double offset(String text) throws BadRowException {
      return columns.offset().of(text, NumberStyle.PLAIN.parse(text), columns, missing);
    }

    /** The format's only mark is a question mark without quotes. */
    private boolean isMissing() {
      return tokens.is('?')
          || (missing.marks() != null && missing.isNamed(tokens.text(), tokens.number()));
    }

    private double number(int column) throws BadRowException {
      double number = tokens.number();
      if (missing.isPlain(number)) {
        return number;
      }
      return isMissing()
          ? missing.lacking(columns.describe(column), column + 1, tokens.text())
          : NonNumericCells.truthValue(columns, column, tokens.text());
    }

    private boolean isSpelled(int column, String text) {
      return spellings.contains(text) || header.attributes().get(column).hasATwin(text);
    }

    private String category(int column, String text) throws BadRowException {
      return isSpelled(column, text) ? text : missing.category(columns, column, text);
    }

    private double weight(String text) throws BadRowException {
      if (!weights.usesColumn()) {
        return 1;
      }
      double weight = NumberStyle.PLAIN.parse(text);
      return weight >= 0 && missing.isPlain(weight)
          ? weight
          : weights.ofColumn(columns.describe(columns.weight()), text, weight);
    }

    private Label label(String text) throws BadRowException {
      ArffHeader.Attribute attribute = header.attributes().get(columns.label());
      Label label = isSpelled(columns.label(), text) ? Label.parseExactly(text) : Label.parse(text);
      if (attribute.numeric() && !label.isNumber() && NonNumericCells.isGap(text)) {
        return MissingValues.USUAL.label(text, Double.NaN);
      }
      return label;
    }

    private void readOwnWeight(Row row) throws BadRowException {
      boolean opens = tokens.is('{') && tokens.next();
      double weight = tokens.number();
      if (opens && !tokens.is('}') && !(weight >= 0)) {
        throw RowWeights.notAWeight("the weight", tokens.text(), weight);
      }
      if (!(opens && tokens.next() && tokens.is('}')) || tokens.next()) {
        throw new BadRowException("only a {weight} may follow the values; correct it");
      }
      if (weight != 1) {
        weights.give(row, weight);
      }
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
}
