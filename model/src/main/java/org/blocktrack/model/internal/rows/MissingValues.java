package org.blocktrack.model.internal.rows;

import java.util.Arrays;
import java.util.List;
import org.blocktrack.model.internal.text.NumberStyle;
import org.jspecify.annotations.Nullable;

/** Which cells are missing, and whether a row may lack a feature. */
public final class MissingValues {
  public static final MissingValues USUAL = new MissingValues(null, false);

  private final @Nullable List<String> marks;
  private final boolean filled;

  /** The marks that are numbers, which match however they are spelled. */
  private final double[] numbers;

  /**
   * Takes the user's choices.
   *
   * @param marks the texts that mean missing, or null for the usual ones
   * @param filled whether a reader gives NaN for a missing feature, and does not refuse its row
   */
  public MissingValues(@Nullable List<String> marks, boolean filled) {
    this.marks = marks == null ? null : marks.stream().map(String::strip).toList();
    this.filled = filled;
    numbers = new double[marks == null ? 0 : marks.size()];
    for (int k = 0; marks != null && k < numbers.length; k++) {
      numbers[k] = NumberStyle.PLAIN.parse(marks.get(k).strip());
    }
  }

  /** For an array of floats, which holds a mark rounded. */
  public MissingValues inFloat() {
    var rounded = new MissingValues(marks, filled);
    Arrays.setAll(rounded.numbers, k -> (float) numbers[k]);
    return rounded;
  }

  public @Nullable List<String> marks() {
    return marks;
  }

  public boolean filled() {
    return filled;
  }

  /** An empty cell is missing whatever the marks. The number is the text's, or NaN. */
  public boolean isMissing(String text, double number) {
    return marks == null
        ? NonNumericCells.isUsualMark(text)
        : text.isEmpty() || isNamed(text, number);
  }

  /** Whether the text says nothing of what its column holds. */
  public boolean isGap(String text) {
    return NonNumericCells.isGap(text) || isNamed(text, Double.NaN);
  }

  /** Whether the user has named this as a mark. */
  public boolean isNamed(String text, double number) {
    return marks != null && (marks.contains(text) || isNamed(number));
  }

  public boolean isNamed(double number) {
    for (double mark : numbers) {
      if (number == mark) {
        return true;
      }
    }
    return false;
  }

  /** Whether a cell that was read as this needs no second look. */
  public boolean isPlain(double number) {
    return !Double.isNaN(number) && !isNamed(number);
  }

  /**
   * NaN for a feature that is missing, if the row may lack it.
   *
   * @param column as the user counts it, or 0 if the format cannot drop one
   */
  public double lacking(String what, int column, String text) throws BadRowException {
    if (filled) {
      return Double.NaN;
    }
    throw BadRowException.ofGap(
        NonNumericCells.missing(what, text) + ", fit with --missing mean", what, column);
  }

  /** A one-hot column's value. Only a mark that the user named is missing, and has no mean. */
  public String category(Columns columns, int column, String text) throws BadRowException {
    if (isNamedCategory(text)) {
      lacking(columns.describe(column), column + 1, text);
      return "";
    }
    return NonNumericCells.category(text);
  }

  public boolean isNamedCategory(String text) {
    return marks != null && !text.isEmpty() && isNamed(text, NumberStyle.PLAIN.parse(text));
  }

  /** The label in a cell that holds this number, or NaN. */
  public Label label(String text, double number) throws BadRowException {
    if (isMissing(text, number)) {
      boolean word = marks == null && text.chars().anyMatch(Character::isLetter);
      throw BadRowException.ofLabel(
          NonNumericCells.missing("the label", text)
              + (word ? ", name other marks with --na-values if this is a class" : ""));
    }
    return Double.isNaN(number) ? NonNumericCells.textLabel(text) : Label.of(number);
  }
}
