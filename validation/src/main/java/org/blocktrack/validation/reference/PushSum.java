package org.blocktrack.validation.reference;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The methods in which each agent sends one block, which is averaged by push-sum. */
final class PushSum {
  private final Case run;
  private final int agents;
  private final int[] blockOf;
  private double[][] x;
  private double[][] y;
  private double[][] g;

  /** The push-sum weight of each agent and block, repeated for every coordinate of the block. */
  private double[][] p;

  PushSum(Case run) {
    this.run = run;
    agents = run.x0().length;
    blockOf = run.choices().blockOfCoordinate();
    x = run.start();
    g = run.gradients().at(0, x);
    y = g;
    p = entries((_, _) -> 1);
  }

  State atc() {
    for (int k = 0; k < run.iterations(); k++) {
      combine(k, Matrices.plus(x, -run.steps()[k], y));
    }
    return new State(x, y);
  }

  State blockSonata() {
    for (int k = 0; k < run.iterations(); k++) {
      combine(k, proximalStep(k));
    }
    return new State(x, y);
  }

  /** The weights do not depend on the steps, so either method gives the same. */
  double smallestFinalWeight() {
    atc();
    return Stream.of(p).flatMapToDouble(Arrays::stream).min().orElseThrow();
  }

  private double[][] proximalStep(int k) {
    double tau = run.parameters().damping();
    double[][] z = run.prox(Matrices.plus(x, -agents / tau, y), 1 / tau);
    return entries(
        (i, c) -> sends(k, i, c) ? x[i][c] + run.steps()[k] * (z[i][c] - x[i][c]) : x[i][c]);
  }

  private void combine(int k, double[][] v) {
    double[][] weight = push(k, entries((_, _) -> 1));
    double[][] pushedX = push(k, v);
    double[][] pushedY = push(k, y);
    x = entries((i, c) -> pushedX[i][c] / weight[i][c]);
    double[][] next = run.gradients().at(k + 1, x);
    y = entries((i, c) -> (pushedY[i][c] + next[i][c] - g[i][c]) / weight[i][c]);
    g = next;
    p = weight;
  }

  /** Σ_j A_ij p_j v_j, where column j of A is that of C if j sends the block, and else e_j. */
  private double[][] push(int k, double[][] v) {
    double[][] columnStochastic = run.mixing().y(k);
    return entries(
        (i, c) -> {
          double sum = 0;
          for (int j = 0; j < agents; j++) {
            double a = sends(k, j, c) ? columnStochastic[i][j] : i == j ? 1 : 0;
            sum += a * p[j][c] * v[j][c];
          }
          return sum;
        });
  }

  private boolean sends(int k, int agent, int coordinate) {
    Choices choices = run.choices();
    int block =
        choices.blocks().length > 0
            ? choices.block(k, agent)
            : (k / run.mixing().period() + agent) % choices.blockSizes().length;
    return blockOf[coordinate] == block;
  }

  private double[][] entries(Entry entry) {
    return Matrices.rows(
        agents, i -> IntStream.range(0, blockOf.length).mapToDouble(c -> entry.at(i, c)).toArray());
  }

  private interface Entry {
    double at(int agent, int coordinate);
  }
}
