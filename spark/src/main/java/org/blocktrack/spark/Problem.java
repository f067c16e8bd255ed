package org.blocktrack.spark;

import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.blocktrack.Objective;
import org.blocktrack.Ranks;
import org.blocktrack.Samples;
import org.blocktrack.Storage;
import org.blocktrack.model.internal.data.SampleLayout;
import org.blocktrack.model.internal.data.SampleWriter;
import org.blocktrack.model.internal.rows.Row;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.spark.Settings.Family;

/** MLlib's objective in the kernel's terms, and the way back from the kernel's weights. */
final class Problem {
  final Totals totals;

  private final Settings settings;
  private final boolean regression;
  private final int classes;
  private final boolean multinomial;

  /**
   * The classes that the solver has, ascending. With an intercept, one without rows would have no
   * optimum.
   */
  private final int[] fitted;

  /** What multiplies each feature, or none. A constant feature gets 0, as in MLlib. */
  private final double[] factors;

  private final double labelMean;
  private final double labelDeviation;

  /** Collective. */
  Problem(Settings settings, StagedRows own, Ranks ranks) {
    this.settings = settings;
    totals = Totals.of(own, ranks);
    regression = !settings.classifies();
    double[] weightOfClass = totals.weightOfClass();
    classes = settings.classes() > 0 ? settings.classes() : weightOfClass.length;
    BadInputException.unless(
        classes >= weightOfClass.length,
        "The label's metadata declares %s classes, and a label is %s. Mend one of them."
            .formatted(classes, weightOfClass.length - 1));
    multinomial =
        settings.family() == Family.MULTINOMIAL
            || (settings.family() == Family.AUTO && classes > 2);
    BadInputException.unless(
        multinomial || classes <= 2,
        "The family binomial takes two classes, and there are " + classes + ". Use multinomial.");
    fitted =
        IntStream.range(0, classes)
            .filter(
                k -> !settings.intercept() || (k < weightOfClass.length && weightOfClass[k] > 0))
            .toArray();
    boolean unbiased = totals.features() > settings.plainDeviationsUpTo();
    Totals.Moments label =
        regression
            ? totals.moments(own, false, unbiased, ranks)
            : new Totals.Moments(new double[1], new double[] {1});
    labelMean = label.means()[0];
    labelDeviation = label.deviations()[0];
    BadInputException.unless(
        labelDeviation > 0 || isConstant() || settings.regParam() == 0,
        "The label is constant, so the penalty has no scale. Fit an intercept, or set regParam to"
            + " 0.");
    // Beside an intercept, a penalty gives a constant feature the weight 0 anyway. Without a
    // penalty, scaling
    // changes nothing.
    boolean scales = settings.standardizes() && settings.regParam() > 0;
    factors =
        scales || !settings.intercept() || settings.regParam() == 0
            ? totals.moments(own, true, unbiased, ranks).deviations()
            : new double[0];
    Arrays.setAll(factors, j -> factors[j] == 0 ? 0 : scales ? 1 / factors[j] : 1);
  }

  /** Whether the labels leave nothing to fit. */
  boolean isConstant() {
    return regression
        ? labelDeviation == 0 && (settings.intercept() || labelMean == 0)
        : fitted.length == 1 && (multinomial || settings.intercept());
  }

  private int width() {
    return totals.features() + (settings.intercept() ? 1 : 0);
  }

  Objective objective(StagedRows own, Arena arena) {
    boolean scaled = Arrays.stream(factors).anyMatch(factor -> factor != 0 && factor != 1);
    Storage storage =
        scaled || totals.widest() == Double.BYTES
            ? Storage.DOUBLE
            : totals.widest() == 1 ? Storage.UNSIGNED_BYTE : Storage.FLOAT;
    long ones = settings.intercept() ? 1 : 0;
    long rows = Math.max(1, own.rows);
    SampleLayout layout =
        new SampleLayout(
                totals.rows(), totals.entries() + ones * totals.rows(), width(), true, storage)
            .smallest()
            .forShare(rows, own.entries + ones * rows);
    var writer = new SampleWriter(arena, layout, "a task's share", StagedRows.MEND);
    double[] weights = new double[totals.weighted() ? Math.toIntExact(rows) : 0];
    own.forEach((row, label, _) -> append(writer, row, label, weights));
    if (own.rows == 0) {
      var weightless = new Row();
      weightless.weight = 0;
      append(writer, weightless, regression ? 0 : fitted[0], weights);
    }
    Samples samples = writer.finish();
    // MLlib divides the label and regParam by the label's deviation, which cancels in the L1 term.
    double mu =
        settings.regParam() == 0
            ? 0
            : settings.regParam() * (1 - settings.elasticNet()) / labelDeviation;
    Objective objective =
        regression
            ? Objective.squared(samples, mu)
            : multinomial
                ? Objective.softmax(samples, fitted.length, mu)
                : Objective.logistic(samples, mu);
    objective = totals.weighted() ? objective.withRowWeights(weights) : objective;
    return (settings.intercept() ? objective.withFreeIntercept() : objective)
        .withL1(settings.regParam() * settings.elasticNet());
  }

  private void append(SampleWriter writer, Row row, double label, double[] weights) {
    for (int k = 0; factors.length > 0 && k < row.size; k++) {
      row.values[k] *= factors[row.indices[k]];
    }
    if (settings.intercept()) {
      row.add(totals.features(), 1);
    }
    if (weights.length > 0) {
      weights[writer.rows()] = row.weight;
    }
    writer.append(
        row,
        true,
        regression
            ? label
            : multinomial ? Arrays.binarySearch(fitted, (int) label) : 2 * label - 1);
  }

  Solution ofConstantLabels() {
    double[] intercepts = new double[multinomial ? classes : 1];
    if (regression) {
      intercepts[0] = labelMean;
    } else if (settings.intercept()) {
      intercepts[multinomial ? fitted[0] : 0] =
          multinomial || fitted[0] == 1 ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
    }
    return new Solution(
        new double[intercepts.length * totals.features()],
        intercepts,
        classes,
        multinomial,
        0,
        0,
        "All labels are the same, so the coefficients are 0.");
  }

  Solution solution(double[] weights, double objective, double gapBound, String warning) {
    int features = totals.features();
    if (multinomial) {
      centre(weights);
    }
    double[] intercepts = new double[multinomial ? classes : 1];
    double[] coefficients = new double[intercepts.length * features];
    Arrays.fill(intercepts, Double.NEGATIVE_INFINITY);
    for (int k = 0; k < weights.length / width(); k++) {
      int output = multinomial ? fitted[k] : 0;
      for (int j = 0; j < features; j++) {
        coefficients[output * features + j] =
            weights[k * width() + j] * (factors.length == 0 ? 1 : factors[j]);
      }
      intercepts[output] = settings.intercept() ? weights[k * width() + features] : 0;
    }
    return new Solution(
        coefficients, intercepts, classes, multinomial, objective, gapBound, warning);
  }

  /**
   * Adding the same to every class's weight changes no probability. Where no penalty decides, MLlib
   * takes those with the sum 0.
   */
  private void centre(double[] weights) {
    for (int j = settings.regParam() == 0 ? 0 : totals.features(); j < width(); j++) {
      double sum = 0;
      for (int k = j; k < weights.length; k += width()) {
        sum += weights[k];
      }
      for (int k = j; k < weights.length; k += width()) {
        weights[k] -= sum / fitted.length;
      }
    }
  }
}
