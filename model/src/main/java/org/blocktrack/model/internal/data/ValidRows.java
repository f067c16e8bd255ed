package org.blocktrack.model.internal.data;

import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.blocktrack.model.internal.rows.BadRowException;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.rows.Row;
import org.blocktrack.model.internal.rows.RowReader;
import org.blocktrack.model.internal.rows.RowSource;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.Limits;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.ReadLog;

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
  private final boolean leavesOutWeightless;
  private SkippedRows skipped = new SkippedRows();
  private final KeptRows kept;
  private long weightless;
  private int good;

  ValidRows(
      RowSource source,
      int rowLimit,
      boolean skipBadRows,
      Labels labels,
      boolean leavesOutWeightless,
      ReadLog log) {
    this.leavesOutWeightless = leavesOutWeightless;
    this.source = source;
    this.rowLimit = rowLimit;
    this.skipBadRows = skipBadRows;
    this.labels = labels;
    this.log = log;
    kept = new KeptRows(source.sparse());
  }

  RowSource source() {
    return source;
  }

  /** By the last pass. */
  SkippedRows skipped() {
    return skipped;
  }

  /** The rows of weight 0 that the last pass left out. */
  long weightless() {
    return weightless;
  }

  /** The rows that a pass will give at most, where a header tells; else 0. */
  long expectedRows() {
    return Math.min(source.declaredRows(), rowLimit);
  }

  /** Visits the wanted rows, and returns the number of good rows. */
  int run(IntPredicate wanted, Consumer<Row> visitor) {
    if (kept.hasAll(good)) {
      return kept.replay(wanted, visitor);
    }
    boolean keeps = good == 0 && source.isDearToRead();
    good = read(wanted, keeps ? visitor.andThen(row -> kept.add(row, expectedRows())) : visitor);
    return good;
  }

  private int read(IntPredicate wanted, Consumer<Row> visitor) {
    // Once a pass has found no bad row, the rows that are not wanted need no parsing.
    boolean clean = skipped.count() == 0 && weightless == 0;
    skipped = new SkippedRows();
    weightless = 0;
    int rows = 0;
    var row = new Row();
    try (RowReader reader = source.open()) {
      while (rows + weightless < rowLimit) {
        boolean visit = rows < Limits.ROWS && wanted.test(rows);
        BadRowException fault = null;
        row.weight = 1;
        try {
          if (!((visit || !clean) ? readChecked(reader, row) : reader.skip(row))) {
            break;
          }
        } catch (BadRowException e) {
          fault = e;
        }
        if (labels == Labels.OPTIONAL) {
          accountForEmptyRows(reader, rows);
        }
        if (leavesOutWeightless && row.weight == 0) {
          weightless++;
          continue;
        }
        if (fault != null) {
          String problem = reader.place() + ": " + fault.getMessage() + reader.advice();
          if (!skipBadRows) {
            throw new BadInputException(problem + ", or add --skip-bad-rows", fault)
                .inPublic("its file has a bad row; it may need --skip-bad-rows");
          }
          skipped.add(rows + skipped.count() + 1, problem, fault);
          skipped.byPart.merge(row.part, 1L, Long::sum);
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
    report(rows + weightless);
    return rows;
  }

  /** pandas writes a row without values so, and its predictions would be out of line after it. */
  private void accountForEmptyRows(RowReader reader, int rows) {
    for (int empty = 0; empty < reader.emptyRowsBefore(); empty++) {
      if (skipBadRows) {
        var fault = new BadRowException("it has only empty cells");
        skipped.add(
            rows + skipped.count() + 1,
            "a line above " + reader.place() + ": " + fault.getMessage(),
            fault);
      } else {
        log.warn(
            source.name()
                + ": a line with only empty cells gets no prediction; --skip-bad-rows gives it an"
                + " empty one");
      }
    }
  }

  private boolean readChecked(RowReader reader, Row row) throws BadRowException {
    try {
      if (!reader.next(row)) {
        return false;
      }
    } catch (BadRowException e) {
      if (labels != Labels.OPTIONAL || !e.onlyLabel()) {
        throw e;
      }
      row.label = Label.NONE;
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

  private void report(long rows) {
    if (rows == 0) {
      throw new BadInputException(
          source.name()
              + (skipped.count() == 0
                  ? " has no rows; export it again"
                  : " has only bad rows" + skipped.details()));
    }
    if (skipped.count() > 0) {
      log.warn("skipped " + skipped.inWords() + " of " + source.name() + skipped.details());
    }
    if (rows < rowLimit && rowLimit != Recipe.ALL_ROWS) {
      log.warn(
          source.name() + " has only " + MessageText.count(rows, "row") + ", fewer than --rows");
    }
  }
}
