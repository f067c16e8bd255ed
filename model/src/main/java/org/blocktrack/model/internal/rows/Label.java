package org.blocktrack.model.internal.rows;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Comparator;
import org.blocktrack.model.internal.text.NumberStyle;
import org.jspecify.annotations.Nullable;

/**
 * A row's label, so that +1, 1 and 1.0 are one. Numbers sort by value, before all texts.
 *
 * @param value NaN for a text
 * @param text empty for a number
 */
public record Label(double value, String text) implements Comparable<Label> {
  /** The label of a row that has none. */
  public static final Label NONE = new Label(Double.NaN, "");

  private static final Comparator<Label> ORDER =
      Comparator.comparingDouble(Label::value)
          .thenComparing(Label::text, String.CASE_INSENSITIVE_ORDER)
          .thenComparing(Label::text);

  public static Label of(double value) {
    // Adding zero turns -0 into 0.
    return new Label(value + 0.0, "");
  }

  /** Reads what {@link #toString} wrote or the user typed. */
  public static Label parse(String text) {
    double value = NumberStyle.PLAIN.parse(text.strip());
    return Double.isNaN(value)
        ? new Label(value, Normalizer.normalize(text.strip(), Normalizer.Form.NFC))
        : of(value);
  }

  /** Reads only what {@link #toString} wrote, so that 1.10 stays apart from 1.1. */
  public static Label parseExactly(String text) {
    Label label = parse(text);
    return label.isNumber() && !label.toString().equals(text) ? new Label(Double.NaN, text) : label;
  }

  /** Whether it is a text only because another class has the same value. */
  public boolean isSpelledNumber() {
    return !isNumber() && parse(text).isNumber();
  }

  public boolean isNumber() {
    return !Double.isNaN(value);
  }

  /** The number or the text, for JSON. */
  public Object plain() {
    return isNumber() ? new BigDecimal(toString()) : text;
  }

  @Override
  public int compareTo(Label other) {
    return ORDER.compare(this, other);
  }

  /** Written out, since a record's own takes a cold JVM long to link. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Label label
        && Double.compare(value, label.value) == 0
        && text.equals(label.text);
  }

  @Override
  public int hashCode() {
    return 31 * Double.hashCode(value) + text.hashCode();
  }

  @Override
  public String toString() {
    if (value == (int) value) {
      return Integer.toString((int) value);
    }
    return isNumber() ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString() : text;
  }
}
