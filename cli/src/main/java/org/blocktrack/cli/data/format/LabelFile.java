package org.blocktrack.cli.data.format;

import org.blocktrack.cli.data.input.Input;
import org.blocktrack.cli.data.input.TextFile;
import org.blocktrack.model.internal.rows.BadRowException;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.rows.MissingValues;
import org.blocktrack.model.internal.rows.NonNumericCells;
import org.blocktrack.model.internal.rows.Row;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.ReadLog;

/** Labels kept apart from the features: an IDX or npy vector, or a text with one a line. */
sealed interface LabelFile permits LabelFile.Vector, LabelLines {
  /**
   * Checks that there is one label for each of the data's rows.
   *
   * @param unnamedFrame whether the data's header counts its columns, so that the labels' may be 0
   */
  static LabelFile of(
      Input input, long rows, boolean unnamedFrame, ReadSettings settings, ReadLog log) {
    if (!ArrayHeader.isArray(input)) {
      return LabelLines.of(
          new TextFile(input, settings.encoding(), log), rows, unnamedFrame, settings);
    }
    ArrayHeader header = ArrayHeader.read(input);
    if (header.width() != 1) {
      throw input.refuse(
          "its shape is %s; --labels needs one label a row".formatted(header.describeShape()));
    }
    requireCount(input, header.rows(), rows);
    return new Vector(input, header, header.rounded(settings.missing()));
  }

  static void requireCount(Input input, long count, long rows) {
    if (count != rows) {
      throw input.refuse(
          "it has %s for %s; give --labels the file that belongs to the data%s"
              .formatted(
                  MessageText.count(count, "label"),
                  MessageText.count(rows, "row"),
                  count == rows + 1 ? ", and remove any header" : ""));
    }
  }

  Pass open();

  /** That of the column which names the rows, or nothing. */
  default String headingOfNames() {
    return "";
  }

  /** One pass over the labels. */
  interface Pass extends AutoCloseable {
    Label next() throws BadRowException;

    /** The name that the file gives to the last label's row, or nothing. */
    default String rowName() {
      return "";
    }

    default void skip() {
      try {
        next();
      } catch (BadRowException ofNoUse) {
        // Its row is bad already.
      }
    }

    @Override
    void close();
  }

  /** Labels in an array. */
  record Vector(Input input, ArrayHeader header, MissingValues missing) implements LabelFile {
    @Override
    public Pass open() {
      var rows = new ArrayRows(input, header);
      var row = new Row();
      return new Pass() {
        @Override
        public Label next() throws BadRowException {
          rows.next(row);
          if (!Double.isFinite(row.values[0]) || missing.isNamed(row.values[0])) {
            String what = "its label in " + input.name();
            throw BadRowException.ofLabel(
                Double.isInfinite(row.values[0])
                    ? what + " is not finite; correct it"
                    : NonNumericCells.missing(what, "" + row.values[0]));
          }
          return Label.of(row.values[0]);
        }

        @Override
        public void close() {
          rows.close();
        }
      };
    }
  }
}
