package org.blocktrack.cli.data.format;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.cli.data.input.Delimiter;
import org.blocktrack.cli.data.input.FieldSplitter;
import org.blocktrack.cli.data.input.LineReader;
import org.blocktrack.cli.data.input.TextFile;
import org.blocktrack.model.internal.rows.NonNumericCells;

/**
 * How many of the first fields of a table are numbers when it is cut at one delimiter.
 *
 * @param evenLines the lines that have one count of fields above 1, if most do; else 0
 */
record DelimiterScore(Delimiter delimiter, long values, long fields, int evenLines) {
  private static final int LINES = 200;
  private static final int FIELDS_A_LINE = 200;

  /** Blanks also occur inside the fields of other tables, so they must do clearly better. */
  private static final double HANDICAP_OF_SPACES = 0.7;

  static Delimiter best(TextFile file) {
    // The first of equals wins, which keeps a decimal comma from passing for the delimiter.
    DelimiterScore best =
        Stream.of(Delimiter.TAB, Delimiter.SEMICOLON, Delimiter.COMMA, Delimiter.PIPE)
            .map(delimiter -> run(file, delimiter))
            .max(Comparator.comparingLong(DelimiterScore::values))
            .orElseThrow();
    DelimiterScore spaces = run(file, Delimiter.SPACE);
    if (spaces.values >= best.values && HANDICAP_OF_SPACES * spaces.share() > best.share()) {
      return Delimiter.SPACE;
    }
    return best.values == 0 ? Delimiter.COMMA : best.delimiter;
  }

  /**
   * For a table that may have few numbers or none.
   *
   * @param mayBeOneColumn whether blanks may as well lie within the only field
   */
  static Delimiter mostEven(TextFile file, boolean mayBeOneColumn) {
    DelimiterScore best =
        Stream.of(
                Delimiter.TAB,
                Delimiter.SEMICOLON,
                Delimiter.COMMA,
                Delimiter.PIPE,
                Delimiter.SPACE)
            .map(delimiter -> run(file, delimiter))
            .max(
                Comparator.comparingInt(DelimiterScore::evenLines)
                    .thenComparingLong(DelimiterScore::values))
            .orElseThrow();
    boolean doubtful = best.evenLines == 0 || (mayBeOneColumn && best.delimiter == Delimiter.SPACE);
    return doubtful ? best(file) : best.delimiter;
  }

  private static DelimiterScore run(TextFile file, Delimiter delimiter) {
    int[] linesOfCount = new int[FIELDS_A_LINE + 1];
    long values = 0;
    long judged = 0;
    try (LineReader lines = file.sample()) {
      var fields = new FieldSplitter(lines, delimiter);
      for (int seen = 0; seen < LINES && lines.next(); seen++) {
        int count = fields.split() ? Math.min(fields.filledCount(), FIELDS_A_LINE) : 0;
        long found =
            IntStream.range(0, count)
                .filter(k -> NonNumericCells.isValue(fields.latin1(k)))
                .count();
        // Titles and comments say nothing, however many words they are cut into.
        boolean counts = found > 0 && fields.count() > 1;
        values += counts ? found : 0;
        judged += counts ? count : 1;
        linesOfCount[Math.min(fields.count(), FIELDS_A_LINE)]++;
      }
    }
    int even = Arrays.stream(linesOfCount, 2, linesOfCount.length).max().orElseThrow();
    boolean most = 2 * even > Arrays.stream(linesOfCount).sum();
    return new DelimiterScore(delimiter, values, judged, most ? even : 0);
  }

  private double share() {
    return values / Math.max(1.0, (double) fields);
  }
}
