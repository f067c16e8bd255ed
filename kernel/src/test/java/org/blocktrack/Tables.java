package org.blocktrack;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Seeded tables with what real ones have: timestamps, polynomials, heavy tails, rare flags and
 * weights.
 */
record Tables(
    String loss,
    double[][] rows,
    double[] labels,
    double[] weights,
    double mu,
    double l1,
    boolean free) {
  private static final List<String> LOSSES =
      List.of("logistic", "squared", "huber", "squared-hinge", "poisson", "softmax");
  static final int CLASSES = 3;

  static Tables of(long seed) {
    Random random = new Random(seed * 7919 + 1);
    String loss = LOSSES.get((int) (seed % LOSSES.size()));
    int n = 1 + random.nextInt(random.nextInt(4) == 0 ? 49 : 8);
    int count = 40 + random.nextInt(12 * n + 200);
    double[][] rows = new double[count][n + 1];
    double[] signal = new double[count];
    double[] base = random.doubles(count).toArray();
    for (int j = 0; j < n; j++) {
      double[] column = column(random, base, j);
      double mean = Arrays.stream(column).average().orElseThrow();
      double spread =
          Arrays.stream(column).map(value -> Math.abs(value - mean)).average().orElseThrow();
      double effect = spread == 0 ? 0 : random.nextGaussian() / spread / Math.sqrt(n);
      for (int r = 0; r < count; r++) {
        rows[r][j] = column[r];
        rows[r][n] = 1;
        signal[r] += Math.clamp(effect * (column[r] - mean), -3, 3);
      }
    }
    double shift = random.nextInt(3) == 0 ? Math.pow(10, random.nextInt(7)) : 0;
    double[] labels = Arrays.stream(signal).map(z -> label(loss, z, shift, random)).toArray();
    double[] weights =
        random.nextInt(3) == 0
            ? random.doubles(count).map(u -> Math.pow(10, 3 * u)).toArray()
            : DoubleStream.generate(() -> 1).limit(count).toArray();
    double mu = new double[] {0, 0, 1e-10, 1e-6, 1.0 / count, 1}[random.nextInt(6)];
    return new Tables(
        loss,
        rows,
        labels,
        weights,
        mu,
        random.nextInt(4) == 0 ? Math.pow(10, -1 - 3 * random.nextDouble()) : 0,
        random.nextInt(5) > 0);
  }

  private static double[] column(Random random, double[] base, int place) {
    double unit = Math.pow(10, random.nextInt(9) - 4);
    int kind = random.nextInt(7);
    return Arrays.stream(base)
        .map(
            u ->
                switch (kind) {
                  case 0 -> 1.7e9 + Math.rint(3e7 * random.nextDouble());
                  case 1 -> Math.pow(20 + 50 * u, 1 + place % 4);
                  case 2 -> unit * random.nextGaussian() / random.nextGaussian();
                  case 3 -> random.nextInt(12) == 0 ? 1 : 0;
                  case 4 -> unit * Math.exp(2 * random.nextGaussian());
                  default -> unit * random.nextGaussian();
                })
        .toArray();
  }

  private static double label(String loss, double margin, double shift, Random random) {
    double noisy = margin + 1.5 * random.nextGaussian();
    return switch (loss) {
      case "logistic", "squared-hinge" -> noisy > 0.5 ? 1 : -1;
      case "softmax" -> noisy < -0.7 ? 0 : noisy < 0.7 ? 1 : 2;
      case "poisson" ->
          Math.floor(Math.exp(margin / 2) * random.nextExponential() * (1 + Math.min(shift, 1e3)));
      default -> shift + noisy;
    };
  }

  Objective objective() {
    Objective plain =
        LossFunction.of(loss)
            .objective(Samples.dense(rows, labels), CLASSES, mu)
            .withRowWeights(weights)
            .withL1(l1);
    int[] owners = new int[labels.length];
    double[] sorted = Arrays.stream(labels).sorted().toArray();
    Arrays.setAll(owners, row -> 5 * Arrays.binarySearch(sorted, labels[row]) / labels.length);
    return (free ? plain.withFreeIntercept() : plain).withOwners(owners);
  }

  /** With nearly exact margins, so that it can judge the solver's own rounding. */
  double value(double[] x) {
    int width = rows[0].length;
    LossFunction function = LossFunction.of(loss);
    double sum =
        IntStream.range(0, rows.length)
            .mapToDouble(
                r -> {
                  double centre = loss.equals("squared") || loss.equals("huber") ? labels[r] : 0;
                  double[] margins = new double[x.length / width];
                  Arrays.setAll(margins, c -> dot(rows[r], x, c * width, -centre));
                  return weights[r] * function.value(margins, labels[r] - centre);
                })
            .sum();
    return sum / Arrays.stream(weights).sum()
        + IntStream.range(0, x.length)
            .filter(j -> !free || j % width < width - 1)
            .mapToDouble(j -> mu / 2 * x[j] * x[j] + l1 * Math.abs(x[j]))
            .sum();
  }

  /** As if in twice the precision (Ogita, Rump and Oishi). */
  private static double dot(double[] row, double[] x, int from, double start) {
    double sum = start;
    double lost = 0;
    for (int j = 0; j < row.length; j++) {
      double product = row[j] * x[from + j];
      double next = sum + product;
      double taken = next - sum;
      lost += Math.fma(row[j], x[from + j], -product) + (sum - (next - taken)) + (product - taken);
      sum = next;
    }
    return sum + lost;
  }

  @Override
  public String toString() {
    return "%s, %d × %d, mu %s, l1 %s, free %s"
        .formatted(loss, rows.length, rows[0].length, mu, l1, free);
  }
}
