package org.blocktrack.internal.objective;

import java.util.function.DoublePredicate;
import java.util.stream.LongStream;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.loss.Loss;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.simd.RowKernels;

/** Refuses rows that a linear model cannot take. */
public final class Suitability {
  private static final int TRIED_ROWS = 16;

  private Suitability() {}

  public static void require(Rows data, Loss loss) {
    switch (loss.labels()) {
      case SIGNS -> requireSigns(data, "for the " + loss.name() + " loss");
      case CLASSES -> requireClasses(data, loss);
      case NUMBERS ->
          loss.limitOnNumbers().ifPresent(mend -> requireLabels(data, loss::takes, mend));
    }
  }

  public static void requireSigns(Rows data, String purpose) {
    if (!data.labels().areSigns()) {
      requireLabels(data, label -> Math.abs(label) == 1, "Map the labels to −1 and +1 " + purpose);
    }
  }

  private static void requireClasses(Rows data, Loss loss) {
    int classes = loss.margins();
    Require.that(
        (long) classes * Math.max(Math.max(data.features(), data.count()), RowKernels.MOST_ROWS)
            <= Integer.MAX_VALUE - 64,
        "The classes times the features, or times the rows, are more than 2³¹ − 64. Use fewer, or"
            + " spread the rows over ranks.");
    Require.that(
        !data.labels().hasOffsets(),
        "An offset would move every class's margin alike, and change nothing. Leave it out.");
    requireLabels(data, loss::takes, "Number the classes from 0 to " + (classes - 1));
  }

  private static void requireLabels(Rows data, DoublePredicate valid, String mend) {
    for (int row = 0, one = Stride.of(1); row < data.count(); row += one) {
      if (!valid.test(data.label(row))) {
        throw new IllegalArgumentException(
            "Row " + row + " has the label " + data.label(row) + ". " + mend + ".");
      }
    }
  }

  public static void requireIntercept(Rows data) {
    for (int row = 0, one = Stride.of(1); row < data.count(); row += one) {
      if (data.lastFeature(row) == 0 || data.lastFeature(row) != data.lastFeature(0)) {
        throw new IllegalArgumentException(
            "The last feature is "
                + data.lastFeature(row) * data.scale()
                + " in row "
                + row
                + ", so it is no intercept. Add a last feature that is 1 in every row.");
      }
    }
  }

  /** A few labels, on which the host's loss is tried out. */
  public static double[] some(Rows data) {
    int tried = Math.min(TRIED_ROWS, data.count());
    return LongStream.range(0, tried)
        .mapToDouble(k -> data.label((int) (k * data.count() / tried)))
        .toArray();
  }
}
