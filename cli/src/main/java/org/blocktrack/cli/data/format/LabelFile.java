package org.blocktrack.cli.data.format;

import org.blocktrack.cli.data.input.Delimiter;
import org.blocktrack.cli.data.input.FieldSplitter;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.cli.data.input.LineReader;
import org.blocktrack.cli.data.input.MessageText;
import org.blocktrack.cli.data.input.NumberStyle;
import org.blocktrack.cli.data.input.ReadLog;
import org.blocktrack.cli.data.input.TextFile;

/** Labels kept apart from the features: an IDX or npy vector, or a text with one a line. */
sealed interface LabelFile {
  /**
   * Checks that there is one label for each of the data's rows.
   *
   * @param headed whether the data has a header, so that one line more is a header here too
   */
  static LabelFile of(Input input, long rows, boolean headed, ReadSettings settings, ReadLog log) {
    if (!ArrayHeader.isArray(input)) {
      return Text.of(new TextFile(input, settings.encoding(), log), rows, headed, settings);
    }
    ArrayHeader header = ArrayHeader.read(input);
    if (header.width() != 1) {
      throw input.refuse(
          "its shape is %s; --labels needs one label a row".formatted(header.describeShape()));
    }
    requireCount(input, header.rows(), rows);
    return new Vector(input, header);
  }

  private static void requireCount(Input input, long count, long rows) {
    if (count != rows) {
      throw input.refuse(
          "it has %s for %s; give --labels the file that belongs to the data, without a header"
              .formatted(MessageText.count(count, "label"), MessageText.count(rows, "row")));
    }
  }

  Pass open();

  /** One pass over the labels. */
  interface Pass extends AutoCloseable {
    Label next() throws BadRowException;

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
  record Vector(Input input, ArrayHeader header) implements LabelFile {
    @Override
    public Pass open() {
      var rows = new ArrayRows(input, header);
      var row = new Row();
      return new Pass() {
        @Override
        public Label next() throws BadRowException {
          rows.next(row);
          if (!Double.isFinite(row.values[0])) {
            throw NonNumericCells.notANumber(
                "its label in " + input.name(), "" + row.values[0], "");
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

  /**
   * Labels on lines.
   *
   * @param column 1 if the names of the rows come first, else 0
   */
  record Text(TextFile file, NumberStyle style, boolean header, Delimiter delimiter, int column)
      implements LabelFile {
    static Text of(TextFile file, long rows, boolean headed, ReadSettings settings) {
      long count = 0;
      String first = "";
      String second = "";
      boolean firstRecurs = false;
      try (LineReader lines = file.lines()) {
        for (; lines.next(); count++) {
          String line = lines.latin1(lines.start(), lines.end()).strip();
          firstRecurs |= line.equals(first);
          first = count == 0 ? line : first;
          second = count == 1 ? line : second;
        }
      }
      boolean corner = first.startsWith(",") || first.startsWith("\"\",");
      boolean header =
          count == rows + 1
              && (headed
                  || corner
                  || Boolean.TRUE.equals(settings.header())
                  || !(firstRecurs || NumberStyle.isNumber(first.replace("\"", ""))));
      requireCount(file.input(), header ? rows : count, rows);
      NumberStyle style =
          settings.decimal() == null
              ? NumberStyle.PLAIN
              : new NumberStyle(settings.decimal(), true);
      if (header && corner) {
        return new Text(file, style, true, Delimiter.COMMA, 1);
      }
      return header && second.matches("\"[^\"]*\" \\S.*")
          ? new Text(file, style, true, Delimiter.SPACE, 1)
          : new Text(file, style, header, Delimiter.TAB, 0);
    }

    @Override
    public Pass open() {
      LineReader lines = file.lines();
      if (header) {
        lines.next();
      }
      var fields = new FieldSplitter(lines, delimiter);
      return new Pass() {
        @Override
        public Label next() throws BadRowException {
          if (!lines.next()
              || !fields.split()
              || fields.count() <= column
              || fields.filledCount() > column + 1) {
            throw lines.refuse("--labels needs one label on each line");
          }
          return NonNumericCells.label(fields, column, style);
        }

        @Override
        public void close() {
          lines.close();
        }
      };
    }
  }
}
