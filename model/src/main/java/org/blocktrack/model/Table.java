package org.blocktrack.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.rows.NonNumericCells;
import org.blocktrack.model.internal.rows.TableRows;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.Limits;
import org.jspecify.annotations.Nullable;

/**
 * Rows to fit, in a program's own arrays. They are not copied, and must not change until the fit is
 * over. In the numbers, NaN stands for a missing value.
 */
public final class Table {
  private final double[][] values;
  private final int @Nullable [][] indices;
  private final int features;
  private final List<String> categoryNames = new ArrayList<>();
  private final List<String[]> categories = new ArrayList<>();
  private List<String> names = List.of();
  private @Nullable IntFunction<Label> labels;
  private double @Nullable [] weights;
  private double @Nullable [] offsets;
  private boolean exposures;
  private List<String> offsetName = List.of();

  private Table(double[][] values, int @Nullable [][] indices, int features) {
    BadInputException.unless(values.length > 0, "The table has no rows. Give at least one.");
    this.values = values;
    this.indices = indices;
    this.features = features;
  }

  /**
   * {@return a table of dense rows}
   *
   * @param rows all of one length
   */
  public static Table dense(double[][] rows) {
    return new Table(rows, null, rows.length == 0 ? 0 : rows[0].length);
  }

  /**
   * {@return a table of sparse rows}
   *
   * @param indices for each row, the features that it has, ascending from 0
   * @param values for each row, their values
   * @param features more than any index
   */
  public static Table sparse(int[][] indices, double[][] values, int features) {
    BadInputException.unless(
        features >= 1 && features <= Limits.FEATURES,
        "The features must be from 1 to " + Limits.FEATURES + ", not " + features + ".");
    var table = new Table(values, indices, features);
    table.requireOneARow(indices.length, "lists of indices");
    return table;
  }

  /**
   * Names the columns of dense rows. Without names they go by their numbers, from 1.
   *
   * @param names one for each number in a row, all different
   * @return this table
   */
  public Table names(String... names) {
    BadInputException.unless(
        indices == null && names.length == features,
        "Give a name for each of the "
            + features
            + " columns of dense rows. Sparse rows have none.");
    this.names = List.of(names);
    return this;
  }

  /**
   * Adds a column of text to dense rows. Each of its values gets a feature, as under {@code
   * --one-hot}.
   *
   * @param name the column's; the numbers need {@link #names} too
   * @param column a value for each row, of which null is the empty text
   * @return this table
   */
  public Table categories(String name, String[] column) {
    BadInputException.unless(
        indices == null, "Sparse rows have no columns of text. Give dense rows.");
    requireOneARow(column.length, "values");
    categoryNames.add(Objects.requireNonNull(name, "name"));
    categories.add(column);
    return this;
  }

  /**
   * Gives the labels as numbers.
   *
   * @param column one for each row
   * @return this table
   */
  public Table labels(double[] column) {
    requireOneARow(column.length, "labels");
    labels = row -> Label.of(column[row]);
    return this;
  }

  /**
   * Gives the labels as texts. Those that spell numbers count as those numbers, and the usual marks
   * such as NA are missing.
   *
   * @param column one for each row
   * @return this table
   */
  public Table labels(String[] column) {
    requireOneARow(column.length, "labels");
    labels =
        row -> {
          String text = NonNumericCells.textOf(column[row]);
          return NonNumericCells.isGap(text) ? Label.NONE : Label.parse(text);
        };
    return this;
  }

  /**
   * Weighs the rows. One of weight k counts as k rows, and one of weight 0 is not there.
   *
   * @param column one for each row, finite and not negative
   * @return this table
   */
  public Table weights(double[] column) {
    requireOneARow(column.length, "weights");
    weights = column;
    return this;
  }

  /**
   * Adds a column to each dense row's margin, as under {@code --offset-column}.
   *
   * @param name the column's, by which a row to predict gives it; the numbers need {@link #names}
   *     too
   * @param column one finite number for each row
   * @return this table
   */
  public Table offsets(String name, double[] column) {
    BadInputException.unless(indices == null, "Sparse rows have no offsets. Give dense rows.");
    requireOneARow(column.length, "values");
    offsetName = List.of(name);
    offsets = column;
    exposures = false;
    return this;
  }

  /**
   * The same with the column's logarithm, as under {@code --exposure-column}.
   *
   * @param name the column's
   * @param column one positive number for each row
   * @return this table
   */
  public Table exposures(String name, double[] column) {
    offsets(name, column).exposures = true;
    return this;
  }

  private void requireOneARow(int count, String what) {
    BadInputException.unless(
        count == values.length,
        "There are %s %s. Give %s, one for each row.".formatted(count, what, values.length));
  }

  TableRows rows(boolean mayLack) {
    if (labels == null) {
      throw new BadInputException("The table has no labels. Call labels.");
    }
    List<String> all =
        Stream.of(names, categoryNames, offsetName)
            .flatMap(List::stream)
            .map(NonNumericCells::normalised)
            .toList();
    BadInputException.unless(
        all.isEmpty() || Set.copyOf(all).size() == features + categories.size() + offsetName.size(),
        "The columns' names repeat, or the numbers have none. Give each its own, with names.");
    return new TableRows(
        values,
        indices,
        features,
        all,
        List.copyOf(categories),
        labels,
        weights,
        offsets,
        exposures,
        mayLack);
  }
}
