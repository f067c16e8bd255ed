package org.blocktrack;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;

/** Any loss on given rows, at times with weights, a free intercept, an L1 term or a box. */
record RandomModel(Objective objective, String description) {
  /** The labels may be changed. */
  static RandomModel draw(
      double[][] rows, double[] labels, boolean regression, double mu, SplittableRandom random) {
    boolean free = random.nextBoolean();
    double offset = random.nextInt(3) * (free ? 1.5 : 0);
    double[][] features = new double[rows.length][];
    for (int r = 0; r < rows.length; r++) {
      features[r] =
          DoubleStream.concat(
                  Arrays.stream(rows[r]).map(value -> value + offset), DoubleStream.of(1))
              .toArray();
      labels[r] += regression ? 20 * offset : 0;
    }
    if (!regression) {
      labels[0] = -1;
      labels[1] = 1;
    }
    RandomModel model = loss(features, labels, regression, mu, random);
    model = free ? model.with(model.objective.withFreeIntercept(), "free") : model;
    if (random.nextInt(3) == 0) {
      model =
          model.with(
              model.objective.withRowWeights(
                  random.doubles(rows.length, -3, 3).map(Math::exp).toArray()),
              "weights");
    }
    if (!regression && random.nextInt(3) == 0) {
      model = model.with(model.objective.withBalancedClasses(), "balanced");
    }
    model = random.nextInt(3) == 0 ? model.with(model.objective.withL1(0.01), "L1") : model;
    return random.nextInt(5) == 0 ? model.with(model.objective.withBox(-0.1, 0.5), "box") : model;
  }

  private static RandomModel loss(
      double[][] rows, double[] labels, boolean regression, double mu, SplittableRandom random) {
    Samples samples = Samples.dense(rows, labels);
    int kind = random.nextInt(4);
    if (regression) {
      return switch (kind) {
        case 0 -> new RandomModel(Objective.squared(samples, mu), "squared");
        case 1 ->
            new RandomModel(
                Objective.ofMargin(
                    samples,
                    (z, v) -> Math.hypot(1, z - v),
                    (z, v) -> (z - v) / Math.hypot(1, z - v),
                    1,
                    mu),
                "host's pseudo-Huber");
        default -> new RandomModel(Objective.huber(samples, kind == 2 ? 1 : 0.1, mu), "Huber");
      };
    }
    return switch (kind) {
      case 0 -> new RandomModel(Objective.logistic(samples, mu), "logistic");
      case 1 -> new RandomModel(Problems.hostsLogistic(samples, mu), "host's logistic");
      case 2 -> new RandomModel(Objective.squaredHinge(samples, mu), "squared hinge");
      default -> {
        int classes = random.nextInt(3, 8);
        double[] numbers = new double[labels.length];
        Arrays.setAll(
            numbers,
            r ->
                r < classes
                    ? r
                    : labels[r] < 0 ? 0 : 1 + (rows[r][0] > 0 ? 0 : random.nextInt(classes - 1)));
        yield new RandomModel(
            Objective.softmax(Samples.dense(rows, numbers), classes, mu), "softmax");
      }
    };
  }

  private RandomModel with(Objective changed, String change) {
    return new RandomModel(changed, description + ", " + change);
  }
}
