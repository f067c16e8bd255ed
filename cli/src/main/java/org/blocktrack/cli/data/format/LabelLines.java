package org.blocktrack.cli.data.format;

import java.util.Optional;
import java.util.stream.Stream;
import org.blocktrack.cli.data.input.Delimiter;
import org.blocktrack.cli.data.input.FieldSplitter;
import org.blocktrack.cli.data.input.LineReader;
import org.blocktrack.cli.data.input.TextFile;
import org.blocktrack.model.internal.rows.BadRowException;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.rows.MissingValues;
import org.blocktrack.model.internal.text.NumberStyle;

/**
 * Labels on lines.
 *
 * @param named whether the name of its row comes before each
 * @param headingOfNames of that column, or nothing
 */
record LabelLines(
    TextFile file,
    NumberStyle style,
    boolean header,
    Delimiter delimiter,
    boolean named,
    String headingOfNames,
    MissingValues missing)
    implements LabelFile {
  static LabelLines of(TextFile file, long rows, boolean unnamedFrame, ReadSettings settings) {
    long count = 0;
    String first = "";
    boolean firstRecurs = false;
    try (LineReader lines = file.lines()) {
      for (; lines.next(); count++) {
        String line = lines.latin1().strip();
        firstRecurs |= line.equals(first);
        first = count == 0 ? line : first;
      }
    }
    Optional<Delimiter> afterNames =
        Stream.of(Delimiter.TAB, Delimiter.SEMICOLON, Delimiter.COMMA, Delimiter.SPACE)
            .filter(delimiter -> hasRowNames(file, delimiter))
            .findFirst();
    boolean header =
        count == rows + 1
            && (afterNames.isPresent()
                || (unnamedFrame && first.equals("0"))
                || !(firstRecurs || NumberStyle.isNumber(first.replace("\"", ""))));
    LabelFile.requireCount(file.input(), header ? rows : count, rows);
    NumberStyle style =
        settings.decimal() == null ? NumberStyle.PLAIN : new NumberStyle(settings.decimal(), true);
    return header && afterNames.isPresent()
        ? new LabelLines(
            file,
            style,
            true,
            afterNames.get(),
            true,
            firstHeading(file, afterNames.get()),
            settings.missing())
        : new LabelLines(file, style, header, Delimiter.TAB, false, "", settings.missing());
  }

  private static String firstHeading(TextFile file, Delimiter delimiter) {
    try (LineReader lines = file.sample()) {
      var fields = new FieldSplitter(lines, delimiter);
      boolean both = lines.next() && fields.split() && fields.count() == 2;
      return both && !RowNames.isUnnamed(fields.text(0)) ? fields.text(0) : "";
    }
  }

  /** Whether a header stands above two columns. R's write.table names only the second. */
  private static boolean hasRowNames(TextFile file, Delimiter delimiter) {
    try (LineReader lines = file.sample()) {
      var fields = new FieldSplitter(lines, delimiter);
      boolean spaced = delimiter == Delimiter.SPACE;
      return lines.next()
          && fields.split()
          && fields.count() == (spaced ? 1 : 2)
          && !NumberStyle.isNumber(fields.text(0))
          && lines.next()
          && fields.split()
          && fields.count() == 2
          && (!spaced || fields.isQuoted(0) || NumberStyle.isNumber(fields.text(0)));
    }
  }

  @Override
  public Pass open() {
    LineReader lines = file.lines();
    if (header) {
      lines.next();
    }
    var fields = new FieldSplitter(lines, delimiter);
    int column = named ? 1 : 0;
    return new Pass() {
      @Override
      public Label next() throws BadRowException {
        if (!lines.next()
            || !fields.split()
            || fields.count() <= column
            || fields.filledCount() > column + 1) {
          throw lines.refuse("--labels needs one label on each line");
        }
        return TableSource.label(fields, column, style, missing);
      }

      @Override
      public String rowName() {
        return named ? fields.text(0) : "";
      }

      @Override
      public void close() {
        lines.close();
      }
    };
  }
}
