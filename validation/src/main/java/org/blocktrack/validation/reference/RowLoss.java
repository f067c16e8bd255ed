package org.blocktrack.validation.reference;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The loss of one row, by its name on the command line.
 *
 * @param classes how many margins a row has: 1, but for softmax
 * @param delta the δ of a loss that has one
 */
public record RowLoss(String name, int classes, double delta) {
  private interface Formula {
    double at(double z, double v, double delta);
  }

  /** A loss of one margin z and the label v, with a bound on its second derivative. */
  private record Scalar(String name, double curvature, Formula value, Formula slope) {}

  private static final List<Scalar> SCALARS =
      List.of(
          new Scalar(
              "logistic",
              1,
              (z, v, _) -> Math.log1p(Math.exp(-v * z)),
              (z, v, _) -> -v / (1 + Math.exp(v * z))),
          new Scalar("squared", 1, (z, v, _) -> (z - v) * (z - v) / 2, (z, v, _) -> z - v),
          new Scalar(
              "huber",
              1,
              (z, v, d) ->
                  Math.abs(z - v) <= d ? (z - v) * (z - v) / 2 : d * (Math.abs(z - v) - d / 2),
              (z, v, d) -> Math.abs(z - v) <= d ? z - v : Math.copySign(d, z - v)),
          new Scalar(
              "squared-hinge",
              2,
              (z, v, _) -> Math.pow(Math.max(0, 1 - v * z), 2),
              (z, v, _) -> v * z < 1 ? 2 * (z - v) : 0),
          new Scalar(
              "poisson",
              Double.POSITIVE_INFINITY,
              (z, v, _) -> Math.exp(z) - v * z,
              (z, v, _) -> Math.exp(z) - v));

  public static final List<String> NAMES =
      Stream.concat(SCALARS.stream().map(Scalar::name), Stream.of("softmax")).toList();

  /** Those on which any small step is safe. */
  public static final List<String> BOUNDED =
      NAMES.stream().filter(name -> !name.equals("poisson")).toList();

  private Scalar scalar() {
    return SCALARS.get(NAMES.indexOf(name));
  }

  public double value(double[] margins, double label) {
    return classes == 1
        ? scalar().value.at(margins[0], label, delta)
        : logSumExp(margins) - margins[(int) label];
  }

  /** The derivative in each margin. */
  public double[] slopes(double[] margins, double label) {
    if (classes == 1) {
      return new double[] {scalar().slope.at(margins[0], label, delta)};
    }
    double total = logSumExp(margins);
    return IntStream.range(0, classes)
        .mapToDouble(c -> Math.exp(margins[c] - total) - (c == label ? 1 : 0))
        .toArray();
  }

  /** A bound on the second derivative. */
  public double curvature() {
    return classes == 1 ? scalar().curvature : 1;
  }

  private static double logSumExp(double[] margins) {
    double top = Arrays.stream(margins).max().orElseThrow();
    return top + Math.log(Arrays.stream(margins).map(z -> Math.exp(z - top)).sum());
  }
}
