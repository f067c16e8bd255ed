package org.blocktrack.cli.data.format;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Comparator;
import org.blocktrack.cli.data.input.NumberStyle;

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

  public boolean isNumber() {
    return !Double.isNaN(value);
  }

  @Override
  public int compareTo(Label other) {
    return ORDER.compare(this, other);
  }

  @Override
  public String toString() {
    return isNumber() ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString() : text;
  }
}
