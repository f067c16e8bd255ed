package org.blocktrack.cli.data.format;

import java.util.Arrays;
import org.blocktrack.cli.data.input.LineReader;
import org.blocktrack.model.internal.rows.BadRowException;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.rows.MissingValues;
import org.blocktrack.model.internal.rows.NonNumericCells;
import org.blocktrack.model.internal.rows.Row;
import org.blocktrack.model.internal.rows.RowReader;
import org.blocktrack.model.internal.text.Limits;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.NumberStyle;
import org.jspecify.annotations.Nullable;

/** One pass over a LIBSVM file. */
final class LibsvmReader implements RowReader {
  private static final byte[] QUERY = {'q', 'i', 'd', ':'};

  private final LineReader lines;
  private final NumberStyle style;

  /** Null unless a line that starts with a pair starts with its label and weight. */
  private final @Nullable RowWeights weights;

  /** The options that make it so. */
  private final String weightOptions;

  private final MissingValues missing;

  LibsvmReader(
      LineReader lines,
      NumberStyle style,
      @Nullable RowWeights weights,
      String weightOptions,
      MissingValues missing) {
    this.missing = missing;
    this.weightOptions = weightOptions;
    this.weights = weights;
    this.lines = lines;
    this.style = style;
  }

  @Override
  public boolean next(Row row) throws BadRowException {
    if (!skip(row)) {
      return false;
    }
    int from = tokenStart(lines.start());
    int to = tokenEnd(from);
    row.size = 0;

    BadRowException badLabel = null;
    try {
      row.label = readLabel(from, to, row);
    } catch (BadRowException e) {
      if (!e.onlyLabel()) {
        throw e;
      }
      badLabel = e;
    }
    boolean ascending = true;
    from = badLabel == null && row.label.equals(Label.NONE) ? from : tokenStart(to);
    for (; from < lines.end(); from = tokenStart(to)) {
      to = pairEnd(from);
      readPair(from, to, row);
      ascending &= row.size < 2 || row.indices[row.size - 2] < row.indices[row.size - 1];
    }
    if (!ascending) {
      row.sort();
      refuseRepeats(row);
    }
    if (badLabel != null) {
      throw badLabel;
    }
    return true;
  }

  @Override
  public boolean skip(Row scratch) {
    while (lines.next()) {
      if (tokenStart(lines.start()) < lines.end()) {
        return true;
      }
    }
    return false;
  }

  /** Where the next token starts: the end of the line if only a comment is left. */
  private int tokenStart(int from) {
    byte[] bytes = lines.bytes();
    int end = lines.end();
    int at = from;
    while (at < end && LineReader.isSpace(bytes[at])) {
      at++;
    }
    return at < end && bytes[at] == '#' ? end : at;
  }

  private int tokenEnd(int from) {
    byte[] bytes = lines.bytes();
    int end = lines.end();
    int at = from;
    while (at < end && (bytes[at] > '#' || !(LineReader.isSpace(bytes[at]) || bytes[at] == '#'))) {
      at++;
    }
    return at;
  }

  /** Fortran's fixed widths leave blanks before a value, as in "2: .50". */
  private int pairEnd(int from) {
    int to = tokenEnd(from);
    if (lines.bytes()[to - 1] != ':') {
      return to;
    }
    int next = tokenStart(to);
    int nextEnd = tokenEnd(next);
    return next < nextEnd && colonIn(next, nextEnd) < 0 ? nextEnd : to;
  }

  private int colonIn(int from, int to) {
    int at = to - 1;
    while (at >= from && lines.bytes()[at] != ':') {
      at--;
    }
    return at < from ? -1 : at;
  }

  private Label readLabel(int from, int to, Row row) throws BadRowException {
    double value = style.parse(lines.bytes(), from, to);
    if (missing.isPlain(value)) {
      return Label.of(value);
    }
    int colon = colonIn(from, to);
    if (weights != null && colon > from) {
      if (colonIn(from, colon) >= 0) {
        throw new BadRowException(
            MessageText.quote(lines.text(from, to)) + " is not label:weight; correct it");
      }
      double weight = style.parse(lines.bytes(), colon + 1, to);
      if (!(weight >= 0)) {
        throw RowWeights.notAWeight("the weight", lines.text(colon + 1, to), weight);
      }
      weights.give(row, weight);
      return readLabel(from, colon, row);
    }
    String text = lines.text(from, to);
    if (text.contains(",")) {
      throw new BadRowException(
          MessageText.quote(text) + " is not one label; write the line as: label index:value ...");
    }
    return colon >= 0 ? Label.NONE : missing.label(text, value);
  }

  private void readPair(int from, int to, Row row) throws BadRowException {
    byte[] bytes = lines.bytes();
    long index = 0;
    int at = from;
    for (; at < to && bytes[at] >= '0' && bytes[at] <= '9'; at++) {
      index = Math.min(10 * index + (bytes[at] - '0'), Integer.MAX_VALUE);
    }
    if (at == from || at == to || bytes[at] != ':') {
      if (Arrays.equals(bytes, from, Math.min(to, from + QUERY.length), QUERY, 0, QUERY.length)) {
        return;
      }
      throw new BadRowException(
          MessageText.quote(lines.text(from, to))
              + " is not index:value with a whole index from 0; correct it");
    }
    if (index >= Limits.FEATURES) {
      throw new BadRowException(
          "index %s is over the limit of %s; renumber the features"
              .formatted(
                  MessageText.quote(lines.text(from, at)),
                  MessageText.count(Limits.FEATURES, "feature")));
    }
    double value = style.parse(bytes, Math.min(tokenStart(at + 1), to), to);
    if (!missing.isPlain(value)) {
      String what = "the value at index " + index;
      String text = lines.text(at + 1, to);
      // A line that was cut short ends so too.
      if (text.isEmpty() || !missing.isMissing(text, value)) {
        throw NonNumericCells.notANumber(what, text, "");
      }
      value = missing.lacking(what, 0, text);
    }
    row.add((int) index, value);
  }

  private static void refuseRepeats(Row row) throws BadRowException {
    for (int k = 1; k < row.size; k++) {
      if (row.indices[k] == row.indices[k - 1]) {
        throw new BadRowException("index " + row.indices[k] + " occurs twice; keep one of them");
      }
    }
  }

  @Override
  public String advice() {
    int from = tokenStart(lines.start());
    return weights == null && colonIn(from, tokenEnd(from)) >= 0
        ? ", add " + weightOptions + " if the line starts with label:weight"
        : "";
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
