package org.blocktrack.model.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.blocktrack.model.internal.data.Preprocessing;
import org.blocktrack.model.internal.rows.Columns;
import org.blocktrack.model.internal.rows.MissingValues;
import org.blocktrack.model.internal.rows.NonNumericCells;
import org.blocktrack.model.internal.rows.TableRows;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.NumberStyle;
import org.jspecify.annotations.Nullable;

/**
 * The margins of one row at a time. It sums in the order of stored samples, so it gives their
 * digits. It has no state that changes.
 */
public final class RowScorer {
  private final Preprocessing steps;
  private final double[] weights;
  private final int width;
  private final MissingValues missing;
  private final Set<String> spellings;
  private final List<Map<String, Integer>> oneHot;

  /** The numeric columns, the one-hot ones, and any offset. */
  private final List<String> names;

  private final boolean named;

  public RowScorer(FittedModel model) {
    steps = model.preprocessing();
    weights = model.weights();
    width = steps.width();
    missing = new MissingValues(steps.missingMarks(), steps.fills() != null);
    spellings = steps.spellings();
    oneHot = steps.oneHot().featuresByValue(steps.features());
    Columns columns = steps.columns();
    names = columns == null ? List.of() : columns.inputNames();
    named = !names.isEmpty() && Set.copyOf(names).size() == names.size();
  }

  public List<String> names() {
    return names;
  }

  public void dense(double[] numbers, double[] margins) {
    requireOnlyNumbers();
    if (numbers.length != steps.features()) {
      throw new IllegalArgumentException(
          "The row has %s. Give %s."
              .formatted(MessageText.count(numbers.length, "number"), steps.features()));
    }
    // Two outputs at a time, whose sums stay in registers.
    for (int output = 0; output < margins.length; output += 2) {
      int other = Math.min(output + 1, margins.length - 1);
      double first = 0;
      double second = 0;
      for (int feature = 0; feature < numbers.length; feature++) {
        double stored = stored(feature, numbers[feature]);
        first += stored * weights[output * width + feature];
        second += stored * weights[other * width + feature];
      }
      margins[output] = first;
      margins[other] = second;
    }

    finish(margins);
  }

  public void sparse(int[] indices, double[] values, double[] margins) {
    requireOnlyNumbers();
    BadInputException.unless(
        TableRows.isSparseRow(indices, values),
        "The row is no sparse vector. Give an index for each value, ascending from 0.");
    Arrays.fill(margins, 0);
    int next = 0;
    for (int k = 0; k < indices.length && indices[k] < steps.features(); k++) {
      addZeros(next, indices[k], margins);
      add(indices[k], stored(indices[k], values[k]), margins);
      next = indices[k] + 1;
    }
    addZeros(next, steps.features(), margins);
    finish(margins);
  }

  public void named(Map<String, ?> row, double[] margins) {
    BadInputException.unless(
        named,
        "This model's features have no names, or two have the same. Give the row as an array.");
    Arrays.fill(margins, 0);
    for (int feature = 0; feature < steps.features(); feature++) {
      add(feature, stored(feature, number(feature, cell(row, feature))), margins);
    }
    for (int k = 0; k < oneHot.size(); k++) {
      Object cell = cell(row, steps.features() + k);
      Integer feature = oneHot.get(k).get(category(steps.features() + k, cell));
      if (feature == null && cell instanceof Number) {
        // Training may have had Java's own spelling, such as 2.0E7.
        feature = oneHot.get(k).get(cell.toString());
      }
      if (feature != null) {
        add(feature, steps.storedOne(), margins);
      }
    }
    finish(margins);
    if (steps.offset().exists()) {
      margins[0] += offset(row);
    }
  }

  private double offset(Map<String, ?> row) {
    int input = names.size() - 1;
    double number = number(input, cell(row, input));
    double offset = missing.isNamed(number) ? Double.NaN : steps.offset().of(number);
    if (!Double.isFinite(offset)) {
      throw new IllegalArgumentException(
          "The %s in %s is %s; %s."
              .formatted(steps.offset().role(), describe(input), number, steps.offset().mend()));
    }
    return offset;
  }

  private void requireOnlyNumbers() {
    BadInputException.unless(
        oneHot.isEmpty() && !steps.offset().exists(),
        "This model has one-hot columns or an offset. Give the row by the names of its columns.");
  }

  private @Nullable Object cell(Map<String, ?> row, int input) {
    String name = names.get(input);
    Object cell = row.get(name);
    if (cell != null || row.containsKey(name)) {
      return cell;
    }
    // Training has tidied the names.
    return row.get(
        row.keySet().stream()
            .filter(key -> key != null && NonNumericCells.normalised(key).equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "The row lacks %s. Give a value for each of: %s."
                            .formatted(describe(input), MessageText.list(names)))));
  }

  private double number(int feature, @Nullable Object cell) {
    // A float stands for the digits that it prints, as it would in a file.
    if (cell instanceof Number number && !(cell instanceof Float single && !single.isNaN())) {
      return number.doubleValue();
    }
    String text = NonNumericCells.textOf(cell);
    double parsed = NumberStyle.PLAIN.parse(text);
    if (missing.isMissing(text, parsed)) {
      return Double.NaN;
    }
    double value = Double.isNaN(parsed) ? NonNumericCells.truthValue(text) : parsed;
    if (Double.isNaN(value)) {
      throw new IllegalArgumentException(
          "The row has %s in %s. Give a finite number."
              .formatted(MessageText.quote(text), describe(feature)));
    }
    return value;
  }

  private String category(int input, @Nullable Object cell) {
    String text = NonNumericCells.textOf(cell);
    if (spellings.contains(text)) {
      return text;
    }
    if (!missing.isNamedCategory(text)) {
      return NonNumericCells.category(text);
    }
    if (!missing.filled()) {
      throw refusalOfAGap(input);
    }
    return "";
  }

  /** Centring gives the features that a sparse row leaves out a value. */
  private void addZeros(int from, int end, double[] margins) {
    for (int feature = from; steps.centers() && feature < end; feature++) {
      add(feature, steps.stored(feature, 0), margins);
    }
  }

  private double stored(int feature, double value) {
    boolean plain = Double.isFinite(value) && !missing.isNamed(value);
    return steps.stored(feature, plain ? value : fill(feature, value));
  }

  private double fill(int feature, double value) {
    if (Double.isInfinite(value)) {
      throw new IllegalArgumentException(
          "The row has %s in %s. Give a finite number.".formatted(value, describe(feature)));
    }
    double[] fills = steps.fills();
    if (fills == null) {
      throw refusalOfAGap(feature);
    }
    return fills[feature];
  }

  private IllegalArgumentException refusalOfAGap(int input) {
    return new IllegalArgumentException(
        "The value of "
            + describe(input)
            + " is missing. Fill it in, or fit a model that fills in the mean.");
  }

  private String describe(int input) {
    return names.isEmpty() ? "feature " + input : "column " + MessageText.quote(names.get(input));
  }

  private void add(int feature, double stored, double[] margins) {
    for (int output = 0; output < margins.length; output++) {
      margins[output] += stored * weights[output * width + feature];
    }
  }

  private void finish(double[] margins) {
    if (steps.intercept()) {
      add(width - 1, steps.storedOne(), margins);
    }
    for (int output = 0; output < margins.length; output++) {
      margins[output] *= steps.deferredScale();
    }
  }
}
