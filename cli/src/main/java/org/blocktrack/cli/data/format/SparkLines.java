package org.blocktrack.cli.data.format;

import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.blocktrack.cli.data.input.LineReader;
import org.blocktrack.cli.data.input.TextFile;
import org.blocktrack.model.internal.rows.NonNumericCells;
import org.blocktrack.model.internal.text.DecimalMark;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.NumberStyle;
import org.jspecify.annotations.Nullable;

/** Tells lines such as {@code 1,0.5 2 7} from a table whose first column has decimal commas. */
final class SparkLines {
  private static final Pattern GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2},\\d{3}(\\.\\d*)?");

  private SparkLines() {}

  static boolean recognises(TextFile file, @Nullable DecimalMark given) {
    boolean allGrouped = true;
    boolean mayBeDecimal = true;
    String example = "";
    try (LineReader lines = file.sample()) {
      while (lines.next()) {
        String line = lines.latin1().strip();
        int comma = line.indexOf(',');
        int blank = line.indexOf(' ');
        if (comma < 0
            || blank <= comma + 1
            || line.indexOf('\t') >= 0
            || !areNumbers(line, comma)) {
          return false;
        }
        example = line.substring(0, blank);
        allGrouped &= GROUPED.matcher(example).matches();
        mayBeDecimal &= line.indexOf('.') < 0 && NumberStyle.isNumber(example);
      }
    }
    if (allGrouped || given == DecimalMark.COMMA) {
      return false;
    }
    if (mayBeDecimal && given == null) {
      throw file.input()
          .refuse(
              "the lines start like %s, which is a label and a feature as Spark writes them, or one number; give --decimal point for the first reading, or --decimal comma"
                  .formatted(MessageText.quote(example)));
    }
    return true;
  }

  private static boolean areNumbers(String line, int comma) {
    return Stream.concat(
            Stream.of(line.substring(0, comma)),
            Stream.of(line.substring(comma + 1).split(" +", -1)))
        .allMatch(
            cell -> !Double.isNaN(NumberStyle.PLAIN.parse(cell)) || NonNumericCells.isGap(cell));
  }
}
