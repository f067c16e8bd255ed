package org.blocktrack.model.internal.rows;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.blocktrack.model.internal.text.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * Rows that a program holds in arrays. It checks each as it is read.
 *
 * @param indices null for dense rows
 * @param names of the numeric columns, the categorical ones and any offset, or none
 * @param categories a value for each row, for each categorical column
 * @param labels gives each row's
 * @param mayLack whether NaN may stand for a missing number
 */
public record TableRows(
    double[][] values,
    int @Nullable [][] indices,
    int width,
    List<String> names,
    List<String[]> categories,
    IntFunction<Label> labels,
    double @Nullable [] weights,
    double @Nullable [] offsets,
    boolean exposures,
    boolean mayLack)
    implements RowSource {

  public static boolean isSparseRow(int[] indices, double[] values) {
    for (int k = 0; k < indices.length; k++) {
      if (indices[k] <= (k == 0 ? -1 : indices[k - 1])) {
        return false;
      }
    }
    return indices.length == values.length;
  }

  @Override
  public String name() {
    return "the table";
  }

  @Override
  public String format() {
    return "arrays";
  }

  @Override
  public boolean sparse() {
    return indices != null;
  }

  @Override
  public boolean indexed() {
    return sparse();
  }

  @Override
  public long declaredRows() {
    return values.length;
  }

  @Override
  public @Nullable Columns columns() {
    int inputs = width + categories.size();
    return sparse()
        ? null
        : Columns.of(inputs + (offsets == null ? 0 : 1), names, Columns.NO_LABEL, List.of(inputs))
            .withOneHot(IntStream.range(width, inputs).boxed().toList())
            .withOffset(offset());
  }

  private Offset offset() {
    return offsets == null ? Offset.NONE : new Offset(width + categories.size(), exposures);
  }

  @Override
  public RowReader open() {
    return new RowReader() {
      private int next;

      @Override
      public boolean next(Row row) {
        boolean more = next < values.length;
        if (more) {
          fill(next++, row);
        }
        return more;
      }

      @Override
      public String place() {
        return "row " + (next - 1) + " of the table";
      }

      @Override
      public void close() {}
    };
  }

  private void fill(int at, Row row) {
    double[] numbers = values[at];
    row.resize(numbers.length);
    System.arraycopy(numbers, 0, row.values, 0, numbers.length);
    if (indices == null) {
      require(
          numbers.length == width,
          at,
          "has another length than the first. Give rows of one length.");
    } else {
      int[] own = indices[at];
      require(
          isSparseRow(own, numbers) && (own.length == 0 || own[own.length - 1] < width),
          at,
          "is no sparse vector. Give an index for each value, ascending from 0 and below the"
              + " features.");
      row.listIndices();
      System.arraycopy(own, 0, row.indices, 0, own.length);
    }
    row.weight = weights == null ? 1 : weights[at];
    require(
        row.weight >= 0 && Double.isFinite(row.weight),
        at,
        "has a weight that is negative or not finite. Give 0 or more.");
    // A row of weight 0 is not there, whatever it holds.
    for (int k = 0; row.weight > 0 && k < numbers.length; k++) {
      require(!Double.isInfinite(numbers[k]), at, "has an infinite number. Correct it.");
      require(
          mayLack || !Double.isNaN(numbers[k]), at, "has a NaN. Fill it in, or call missingMean.");
    }
    row.categories =
        categories.stream()
            .map(column -> NonNumericCells.category(NonNumericCells.textOf(column[at])))
            .toArray(String[]::new);
    if (offsets != null) {
      row.offset = offset().of(offsets[at]);
      require(
          row.weight == 0 || Double.isFinite(row.offset),
          at,
          exposures
              ? "has an exposure that is not above 0. Correct it."
              : "has an offset that is not finite. Correct it.");
    }
    row.label = labels.apply(at);
    require(
        row.weight == 0 || !(row.label.equals(Label.NONE) || Double.isInfinite(row.label.value())),
        at,
        "has a label that is missing or not finite. Give it one.");
  }

  private static void require(boolean valid, int row, String faultAndMend) {
    if (!valid) {
      throw new BadInputException("Row " + row + " " + faultAndMend);
    }
  }

  @Override
  public boolean isDearToRead() {
    return false;
  }
}
