package org.blocktrack.validation.reference;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The loss of one row, by its name on the command line.
 *
 * @param classes how many margins a row has: 1, but for softmax
 * @param delta Huber's δ
 */
public record RowLoss(String name, int classes, double delta) {
  public static final List<String> NAMES =
      List.of("logistic", "squared", "huber", "squared-hinge", "softmax");

  public double value(double[] margins, double label) {
    double z = margins[0];
    double size = Math.abs(z - label);
    return switch (name) {
      case "logistic" -> Math.log1p(Math.exp(-label * z));
      case "squared" -> size * size / 2;
      case "huber" -> size <= delta ? size * size / 2 : delta * (size - delta / 2);
      case "squared-hinge" -> Math.pow(Math.max(0, 1 - label * z), 2);
      default -> logSumExp(margins) - margins[(int) label];
    };
  }

  /** The derivative in each margin. */
  public double[] slopes(double[] margins, double label) {
    double z = margins[0];
    return switch (name) {
      case "logistic" -> new double[] {-label / (1 + Math.exp(label * z))};
      case "squared" -> new double[] {z - label};
      case "huber" ->
          new double[] {Math.abs(z - label) <= delta ? z - label : Math.copySign(delta, z - label)};
      case "squared-hinge" -> new double[] {label * z < 1 ? 2 * (z - label) : 0};
      default -> {
        double total = logSumExp(margins);
        yield IntStream.range(0, classes)
            .mapToDouble(c -> Math.exp(margins[c] - total) - (c == label ? 1 : 0))
            .toArray();
      }
    };
  }

  /** A bound on the second derivative. */
  public double curvature() {
    return name.equals("squared-hinge") ? 2 : 1;
  }

  private static double logSumExp(double[] margins) {
    double top = Arrays.stream(margins).max().orElseThrow();
    return top + Math.log(Arrays.stream(margins).map(z -> Math.exp(z - top)).sum());
  }
}
