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
  /** Checks that there is one label for each of the data's rows. */
  static LabelFile of(Input input, int rows, ReadSettings settings, ReadLog log) {
    LabelFile file;
    long count = 0;
    if (ArrayHeader.isArray(input)) {
      ArrayHeader header = ArrayHeader.read(input);
      if (header.width() != 1) {
        throw input.refuse(
            "its shape is %s; --labels needs one label a row".formatted(header.describeShape()));
      }
      file = new Vector(input, header);
      count = header.rows();
    } else {
      var text = new TextFile(input, settings.encoding(), log);
      try (LineReader lines = text.lines()) {
        while (lines.next()) {
          count++;
        }
      }
      file =
          new Text(
              text,
              settings.decimal() == null
                  ? NumberStyle.PLAIN
                  : new NumberStyle(settings.decimal(), true));
    }
    if (count != rows) {
      throw input.refuse(
          "it has %s for %s; give --labels the file that belongs to the data, without a header"
              .formatted(MessageText.count(count, "label"), MessageText.count(rows, "row")));
    }
    return file;
  }

  Pass open();

  /** One pass over the labels. */
  interface Pass extends AutoCloseable {
    Label next() throws BadRowException;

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

  /** Labels on lines. */
  record Text(TextFile file, NumberStyle style) implements LabelFile {
    @Override
    public Pass open() {
      LineReader lines = file.lines();
      var fields = new FieldSplitter(lines, Delimiter.TAB);
      return new Pass() {
        @Override
        public Label next() throws BadRowException {
          if (!lines.next() || !fields.split() || fields.filledCount() != 1) {
            throw lines.refuse("--labels needs one label on each line");
          }
          return NonNumericCells.label(fields, 0, style);
        }

        @Override
        public void close() {
          lines.close();
        }
      };
    }
  }
}
