package org.blocktrack;

import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A seeded linear problem of any kind, size, conditioning, split and graph. */
record RandomProblem(Objective objective, Network network, Precision precision, String model) {
  private enum Rows {
    PLAIN,
    IN_UNITS,
    CORRELATED,
    BINARY,
    HEAVY_TAILED
  }

  /** Logistic or ridge regression. */
  static RandomProblem draw(long seed) {
    return draw(seed, false);
  }

  /** With any other loss too, and at times weights, a free intercept, an L1 term or a box. */
  static RandomProblem drawModel(long seed) {
    return draw(seed, true);
  }

  private static RandomProblem draw(long seed, boolean anyModel) {
    SplittableRandom random = new SplittableRandom(seed);
    int agents = new int[] {1, 2, 3, 5, 5, 8, 13, 20, 50, 100}[random.nextInt(10)];
    int features = 2 + random.nextInt(30);
    int count = 30 + random.nextInt(random.nextBoolean() ? 300 : 3000);
    Rows kind = Rows.values()[random.nextInt(Rows.values().length)];
    boolean regression = random.nextInt(3) == 0;
    double noise = new double[] {0, 0.1, 1}[random.nextInt(3)];
    double[] planted = DoubleStream.generate(random::nextGaussian).limit(features).toArray();
    double[] units =
        random
            .doubles(features, -2, 2)
            .map(power -> kind == Rows.IN_UNITS ? Math.pow(10, power) : 1)
            .toArray();
    double[][] rows = new double[count][features];
    double[] labels = new double[count];
    double smoothness = 0;
    for (int r = 0; r < count; r++) {
      double common = random.nextGaussian();
      double size = kind == Rows.HEAVY_TAILED ? Math.exp(1.5 * random.nextGaussian()) : 1;
      double margin = noise * random.nextGaussian();
      for (int j = 0; j < features; j++) {
        double value =
            switch (kind) {
              case CORRELATED -> common + 0.02 * random.nextGaussian();
              case BINARY -> random.nextInt(1 + j) == 0 ? 1 : 0;
              default -> random.nextGaussian();
            };
        margin += planted[j] * value;
        rows[r][j] = value * units[j] * size;
        smoothness += rows[r][j] * rows[r][j] / count * (regression ? 1 : 0.25);
      }
      labels[r] = regression ? margin : margin > 0 ? 1 : -1;
    }
    double mu = smoothness / Math.pow(10, random.nextInt(1, anyModel ? 6 : 9));
    Samples samples = Samples.dense(rows, labels);
    RandomModel model =
        anyModel
            ? RandomModel.draw(rows, labels, regression, mu, new SplittableRandom(~seed))
            : new RandomModel(
                regression ? Objective.squared(samples, mu) : Objective.logistic(samples, mu),
                "plain");
    return new RandomProblem(
        model.objective().withOwners(owners(labels, agents, random)),
        network(agents, random),
        random.nextInt(4) == 0 && !anyModel ? Precision.FLOAT : Precision.DOUBLE,
        model.description()
            + ", "
            + kind
            + ", mu "
            + mu
            + ", "
            + agents
            + " agents, "
            + count
            + " rows");
  }

  /** At random, by label, or by label with nearly all rows on a few agents. */
  private static int[] owners(double[] labels, int agents, SplittableRandom random) {
    int split = random.nextInt(3);
    int[] sorted =
        IntStream.range(0, labels.length)
            .boxed()
            .sorted(Comparator.comparingDouble(row -> labels[row]))
            .mapToInt(row -> row)
            .toArray();
    int[] owners = new int[labels.length];
    for (int place = 0; place < sorted.length; place++) {
      double share =
          split == 0
              ? random.nextDouble()
              : Math.pow((double) place / sorted.length, split == 1 ? 1 : 6);
      owners[sorted[place]] = (int) (agents * share);
    }
    return owners;
  }

  private static Network network(int agents, SplittableRandom random) {
    return switch (random.nextInt(7)) {
      case 0 -> Network.ring(agents);
      case 1 -> Network.path(agents);
      case 2 -> Network.star(agents);
      case 3 -> Network.complete(agents);
      case 4 -> Network.grid(agents);
      case 5 -> Network.exponential(agents);
      default -> Network.random(agents, Math.min(1, 0.15 + 2.0 / agents), random.nextLong());
    };
  }
}
