package org.blocktrack.model.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.blocktrack.model.internal.data.Preprocessing;
import org.blocktrack.model.internal.rows.Columns;

/** The names of a model's weights on the raw features, in the order of a table of coefficients. */
public final class Terms {
  static final String INTERCEPT = "(intercept)";

  private final Preprocessing steps;
  private final List<String> inputs;
  private final List<String> levels = new ArrayList<>();

  /**
   * Places among one class's raw weights: any constant term, and then the columns from left to
   * right.
   */
  final int[] order;

  /** The references have no term. */
  Terms(Preprocessing steps, int[] references) {
    this.steps = steps;
    Columns columns = steps.columns();
    inputs = columns == null ? List.of() : columns.inputNames();
    int features = steps.features() + steps.oneHot().features();
    IntStream shown = IntStream.range(0, features);
    if (columns != null) {
      List<Integer> columnOf = new ArrayList<>(columns.features());
      for (int k = 0; k < steps.oneHot().columns(); k++) {
        for (String value : steps.oneHot().values().get(k)) {
          levels.add(inputs.get(steps.features() + k) + "=" + value);
          columnOf.add(columns.oneHot().get(k));
        }
      }
      shown =
          shown
              .filter(feature -> Arrays.binarySearch(references, feature) < 0)
              .boxed()
              .sorted(Comparator.comparing(columnOf::get))
              .mapToInt(Integer::intValue);
    }
    order =
        IntStream.concat(
                steps.intercept() || steps.centers() ? IntStream.of(features) : IntStream.empty(),
                shown)
            .toArray();
  }

  /** Names a model's own weights, with any class. */
  public static IntFunction<String> ofWeights(Preprocessing steps) {
    Terms terms = new Terms(steps, new int[0]);
    return weight ->
        terms.name(weight % steps.width())
            + (steps.outputs() == 1
                ? ""
                : " for " + steps.classNames().get(weight / steps.width()));
  }

  String name(int feature) {
    if (feature >= steps.features()) {
      return feature - steps.features() < levels.size()
          ? levels.get(feature - steps.features())
          : INTERCEPT;
    }
    return inputs.isEmpty()
        ? Integer.toString(feature + Objects.requireNonNullElse(steps.indexBase(), 1))
        : inputs.get(feature);
  }
}
