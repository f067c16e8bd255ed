package org.blocktrack.cli.data;

import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.blocktrack.cli.BadInputException;
import org.blocktrack.cli.data.format.BadRowException;
import org.blocktrack.cli.data.format.Label;
import org.blocktrack.cli.data.format.Row;
import org.blocktrack.cli.data.format.RowReader;
import org.blocktrack.cli.data.format.RowSource;
import org.blocktrack.cli.data.input.Limits;
import org.blocktrack.cli.data.input.MessageText;
import org.blocktrack.cli.data.input.ReadLog;

/** Passes over the good rows of a source. Every pass refuses or skips the same rows. */
final class ValidRows {
  /** What a row's label must be. */
  enum Labels {
    NUMBERS,
    CLASSES,
    OPTIONAL
  }

  private final RowSource source;
  private final int rowLimit;
  private final boolean skipBadRows;
  private final Labels labels;
  private final ReadLog log;
  private long skipped;

  ValidRows(RowSource source, int rowLimit, boolean skipBadRows, Labels labels, ReadLog log) {
    this.source = source;
    this.rowLimit = rowLimit;
    this.skipBadRows = skipBadRows;
    this.labels = labels;
    this.log = log;
  }

  RowSource source() {
    return source;
  }

  long skipped() {
    return skipped;
  }

  /** The rows that a pass will give at most, where a header tells; else 0. */
  long expectedRows() {
    return Math.min(source.declaredRows(), rowLimit);
  }

  /** Visits the wanted rows, and returns the number of good rows. */
  int run(IntPredicate wanted, Consumer<Row> visitor) {
    // Once a pass has found no bad row, the rows that are not wanted need no parsing.
    boolean clean = skipped == 0;
    skipped = 0;
    String firstProblem = "";
    int rows = 0;
    var row = new Row();
    try (RowReader reader = source.open()) {
      while (rows < rowLimit) {
        boolean visit = rows < Limits.ROWS && wanted.test(rows);
        try {
          if (!((visit || !clean) ? readChecked(reader, row) : reader.skip(row))) {
            break;
          }
        } catch (BadRowException e) {
          String problem = reader.place() + ": " + e.getMessage() + reader.advice();
          if (!skipBadRows) {
            throw new BadInputException(problem + ", or add --skip-bad-rows", e);
          }
          firstProblem = skipped++ == 0 ? problem : firstProblem;
          continue;
        }
        if (rows++ == Limits.ROWS) {
          throw new BadInputException(
              "%s is over the limit of %s; use --rows"
                  .formatted(source.name(), MessageText.count(Limits.ROWS, "row")));
        }
        if (visit) {
          visitor.accept(row);
        }
      }
    }
    report(rows, firstProblem);
    return rows;
  }

  private boolean readChecked(RowReader reader, Row row) throws BadRowException {
    if (!reader.next(row)) {
      return false;
    }
    if (labels != Labels.OPTIONAL && row.label.equals(Label.NONE)) {
      throw new BadRowException("the row has no label; give it one");
    }
    if (labels == Labels.NUMBERS && !row.label.isNumber()) {
      throw new BadRowException(
          "the label %s is not a number; correct it, name the +1 class with --positive"
              .formatted(MessageText.quote(row.label.text())));
    }
    return true;
  }

  private void report(int rows, String firstProblem) {
    String example = skipped == 0 ? "" : ". The first is " + firstProblem;
    if (rows == 0) {
      String problem = skipped == 0 ? " has no rows; export it again" : " has only bad rows";
      throw new BadInputException(source.name() + problem + example);
    }
    if (skipped > 0) {
      log.warn("skipped " + MessageText.count(skipped, "bad row") + example);
    }
    if (rows < rowLimit && rowLimit != DataRequest.ALL_ROWS) {
      log.warn(
          source.name() + " has only " + MessageText.count(rows, "row") + ", fewer than --rows");
    }
  }
}
