package org.blocktrack.model.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.blocktrack.model.internal.data.Preprocessing;
import org.blocktrack.model.internal.data.Standardization;
import org.blocktrack.model.internal.rows.ColumnIndex;
import org.blocktrack.model.internal.rows.Columns;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.rows.MatchedSource;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.MessageText;

/**
 * Turns a saved model into the weights that predict the same on a task's features. What it does not
 * know starts at 0.
 */
public final class StartingPoint {
  private final Preprocessing old;
  private final Preprocessing steps;
  private final int[] references;

  /** For each of the saved model's features but the intercept, the task's, or −1. */
  private final int[] placeOf;

  private StartingPoint(Preprocessing old, Task task) {
    this.old = old;
    steps = task.dataset().preprocessing();
    references = task.references();
    placeOf = new int[old.features() + old.oneHot().features()];
    Arrays.fill(placeOf, -1);
    Columns before = old.columns();
    Columns now = steps.columns();
    if (before != null && now != null && !before.names().isEmpty() && !now.names().isEmpty()) {
      place(
          byName(before.features(), before, now.features(), now),
          byName(before.oneHot(), before, now.oneHot(), now));
    } else {
      placeByPosition();
    }
  }

  public static double[] of(FittedModel saved, Task task, Consumer<String> warn) {
    Preprocessing old = saved.preprocessing();
    Preprocessing steps = task.dataset().preprocessing();
    BadInputException.unless(
        (old.outputs() > 1) == (steps.outputs() > 1)
            && (old.labels() == null) == (steps.labels() == null),
        "the model to start from has the %s loss, whose weights mean nothing under the %s one; leave out --start"
            .formatted(saved.loss().id(), task.loss().id()));
    var start = new StartingPoint(old, task);
    long lost = IntStream.of(start.placeOf).filter(place -> place < 0).count();
    if (lost > 0) {
      warn.accept(
          "this fit does not use "
              + MessageText.count(lost, "feature")
              + " of the model that it starts from");
    }
    double[][] raw = saved.rawWeights();
    return IntStream.range(0, steps.outputs())
        .mapToObj(output -> start.stored(start.rawOf(output, raw)))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  /** For each of the model's columns of one kind, its place among the task's, or −1. */
  private static int[] byName(
      List<Integer> wanted, Columns before, List<Integer> used, Columns now) {
    var index = new ColumnIndex(now.names());
    for (int column : wanted) {
      String name = before.names().get(column);
      int found = index.named(name).size();
      BadInputException.unless(
          found == 1,
          "the model to start from needs one column named %s, and the data have %s; mend the header"
              .formatted(MessageText.quote(name), found));
    }
    return MatchedSource.places(before, wanted, now, used);
  }

  private void placeByPosition() {
    Integer oldBase = old.indexBase();
    Integer base = steps.indexBase();
    BadInputException.unless(
        old.oneHot().columns() == steps.oneHot().columns()
            && (base != null || old.features() == steps.features()),
        "the model to start from has %s and %s, and the data have %s and %s; give the same columns, or headers"
            .formatted(
                MessageText.count(old.features(), "number"),
                MessageText.count(old.oneHot().columns(), "one-hot column"),
                steps.features(),
                steps.oneHot().columns()));
    int shift = oldBase == null || base == null ? 0 : oldBase - base;
    place(
        IntStream.range(shift, old.features() + shift)
            .map(feature -> feature < steps.features() ? feature : -1)
            .toArray(),
        IntStream.range(0, old.oneHot().columns()).toArray());
  }

  private void place(int[] numbers, int[] oneHotColumns) {
    System.arraycopy(numbers, 0, placeOf, 0, numbers.length);
    List<Map<String, Integer>> before = old.oneHot().featuresByValue(old.features());
    List<Map<String, Integer>> now = steps.oneHot().featuresByValue(steps.features());
    for (int k = 0; k < oneHotColumns.length; k++) {
      Map<String, Integer> known = oneHotColumns[k] < 0 ? Map.of() : now.get(oneHotColumns[k]);
      before.get(k).forEach((value, feature) -> placeOf[feature] = known.getOrDefault(value, -1));
    }
  }

  /** The saved weights for one of the task's outputs. */
  private double[] rawOf(int output, double[][] raw) {
    List<Label> before = old.classNames();
    List<Label> now = steps.classNames();
    if (steps.outputs() == 1) {
      boolean swapped = !now.isEmpty() && before.equals(now.reversed());
      return Arrays.stream(raw[0]).map(weight -> swapped ? -weight : weight).toArray();
    }
    int known = before.indexOf(now.get(output));
    return known < 0 ? new double[raw[0].length] : raw[known];
  }

  private double[] stored(double[] raw) {
    double[] weights = new double[steps.width()];
    double constant = raw.length > placeOf.length ? raw[placeOf.length] : 0;
    for (int feature = 0; feature < placeOf.length; feature++) {
      if (placeOf[feature] >= 0) {
        weights[placeOf[feature]] = raw[feature];
      }
    }
    Standardization scaling = steps.standardization();
    for (int feature = 0; feature < steps.features(); feature++) {
      weights[feature] /= steps.scale();
      if (scaling != null) {
        constant += weights[feature] * scaling.mean(feature);
        weights[feature] *= scaling.deviations()[feature];
      }
    }
    List<Map<String, Integer>> columns = steps.oneHot().featuresByValue(steps.features());
    for (int k = 0; k < references.length; k++) {
      double ofReference = weights[references[k]];
      columns.get(k).values().forEach(feature -> weights[feature] -= ofReference);
      constant += ofReference;
    }
    if (steps.intercept()) {
      weights[weights.length - 1] = constant;
    }
    return weights;
  }
}
