package org.blocktrack.model.internal.rows;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.NumberStyle;
import org.jspecify.annotations.Nullable;

/** What a field means when it is not a plain number. */
public final class NonNumericCells {
  private static final Set<String> MISSING =
      Set.of("", "?", ".", "na", "n/a", "nan", "-nan", "null", "<na>", "#n/a", "\\n");
  private static final Set<String> NOT_FINITE =
      Set.of(
          "inf",
          "+inf",
          "-inf",
          "infinity",
          "+infinity",
          "-infinity",
          "#div/0!",
          "#value!",
          "#ref!",
          "#num!",
          "#name?");

  private static final Pattern FRACTION = Pattern.compile("\\d+/\\d+");

  private static final Pattern WHOLE_WITH_MARK = Pattern.compile("-?\\d+[.,]0");

  private NonNumericCells() {}

  /** Whether the text stands where a value is missing or not finite. */
  public static boolean isGap(String text) {
    String word = text.toLowerCase(Locale.ROOT);
    return MISSING.contains(word) || NOT_FINITE.contains(word);
  }

  /** Whether the text is one of the usual marks for a missing value. */
  public static boolean isUsualMark(String text) {
    return MISSING.contains(text.toLowerCase(Locale.ROOT));
  }

  public static boolean isValue(String text) {
    return NumberStyle.isNumber(text)
        || !Double.isNaN(truthValue(text))
        || FRACTION.matcher(text).matches();
  }

  /** 1 for true, 0 for false, else NaN. */
  public static double truthValue(String text) {
    return text.equalsIgnoreCase("true") ? 1 : text.equalsIgnoreCase("false") ? 0 : Double.NaN;
  }

  /** Refuses any other text. */
  public static double truthValue(Columns columns, int column, String text) throws BadRowException {
    double value = truthValue(text);
    if (Double.isNaN(value)) {
      throw notAFeature(columns.describe(column), text);
    }
    return value;
  }

  /** Of a text that is not missing, and no number in the file's style. */
  static Label textLabel(String text) throws BadRowException {
    if (NOT_FINITE.contains(text.toLowerCase(Locale.ROOT)) || NumberStyle.isNumber(text)) {
      throw BadRowException.ofLabel(problem("the label", text, ""));
    }
    return new Label(Double.NaN, text);
  }

  /** A one-hot column's value. pandas writes the code 7 as 7.0 once its column has a gap. */
  public static String category(String text) {
    return (text.endsWith(".0") || text.endsWith(",0")) && WHOLE_WITH_MARK.matcher(text).matches()
        ? text.substring(0, text.length() - 2)
        : text;
  }

  public static BadRowException notAFeature(String column, String text) {
    return isUsualMark(text)
        ? new BadRowException(
            "%s is %s, which does not count as missing here; correct it, name it in --na-values"
                .formatted(column, MessageText.quote(text)))
        : notANumber(column, text, ", name the column in --drop, --one-hot or --label-column");
  }

  /** Says why a field is of no use. The advice is added where it holds words. */
  public static BadRowException notANumber(String what, String text, String adviceOnWords) {
    return new BadRowException(problem(what, text, adviceOnWords));
  }

  public static String missing(String what, String text) {
    return what
        + " is missing"
        + (text.isEmpty() ? "" : " (" + MessageText.quote(text) + ")")
        + "; fill it in";
  }

  private static String problem(String what, String text, String adviceOnWords) {
    String quoted = MessageText.quote(text);
    if (isUsualMark(text)) {
      return missing(what, text);
    }
    if (isGap(text) || text.matches("[-+]?[\\d.]+[eE]\\+?\\d{3,}")) {
      return what + " is " + quoted + ", which is not finite; correct it";
    }
    return NumberStyle.isNumber(text)
        ? "%s is %s, with another decimal mark than the file's; correct it, set --decimal"
            .formatted(what, quoted)
        : what + " is " + quoted + ", not a number; correct it" + adviceOnWords;
  }

  /** What a cell holds, so that texts that look alike are alike. */
  public static String normalised(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC).replace('\u00a0', ' ').strip();
  }

  /** The same for a value of a program, of which null is the empty cell. */
  public static String textOf(@Nullable Object cell) {
    return cell instanceof Double number && Double.isFinite(number)
        ? Label.of(number).toString()
        : normalised(Objects.toString(cell, ""));
  }
}
