package org.blocktrack.validation.reference;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * f_i(x) = (1/N) Σ w_j loss(u_j·x, v_j) + (μ/2m)|x|², over the rows j that agent i owns. With
 * several classes, x holds their vectors one after another.
 *
 * @param weights the w_j that the weighting gives
 * @param freeIntercept whether the last feature's weights are in no penalty and no box
 */
public record LinearProblem(
    RowLoss loss,
    double mu,
    double[][] features,
    double[] labels,
    int[] owners,
    int agents,
    Weighting weighting,
    double[] weights,
    boolean freeIntercept) {
  /** With equal weights, and all of x penalised. */
  public static LinearProblem of(
      RowLoss loss, double mu, double[][] features, double[] labels, int[] owners, int agents) {
    return new LinearProblem(
        loss,
        mu,
        features,
        labels,
        owners,
        agents,
        Weighting.EQUAL,
        Weighting.EQUAL.of(labels),
        false);
  }

  public LinearProblem with(Weighting other, boolean free) {
    return new LinearProblem(
        loss, mu, features, labels, owners, agents, other, other.of(labels), free);
  }

  /** The length of x. */
  public int width() {
    return loss.classes() * features[0].length;
  }

  public boolean penalises(int coordinate) {
    return !freeIntercept || (coordinate + 1) % features[0].length != 0;
  }

  /** S_i. */
  public int[] rowsOf(int agent) {
    return IntStream.range(0, owners.length).filter(row -> owners[row] == agent).toArray();
  }

  /** f(x), the sum of all f_i. */
  public double value(double[] x) {
    double sum = 0;
    for (int row = 0; row < labels.length; row++) {
      sum += weights[row] * loss.value(margins(row, x), labels[row]);
    }
    return sum / labels.length + agents * Matrices.dot(regulariser(x), x) / 2;
  }

  /** Each agent's ∇f_i at its own row of X. */
  public double[][] gradients(double[][] x) {
    return Matrices.rows(agents, i -> gradient(i, x[i]));
  }

  /** ∇f_i(x). */
  public double[] gradient(int agent, double[] x) {
    return gradient(agent, x, rowsOf(agent));
  }

  /** (|S_i| / Nε) Σ w_j loss'(u_j·x, v_j) u_j + (μ/m) x, over a batch of ε rows. */
  public double[] gradient(int agent, double[] x, int[] batch) {
    double[] gradient = regulariser(x);
    double weight = batchWeight(agent, batch);
    for (int row : batch) {
      Matrices.addTo(gradient, weight, rowGradient(row, x));
    }
    return gradient;
  }

  double batchWeight(int agent, int[] batch) {
    int owned = 0;
    for (int owner : owners) {
      owned += owner == agent ? 1 : 0;
    }
    return (double) owned / labels.length / batch.length;
  }

  double[] regulariser(double[] x) {
    double[] gradient = new double[x.length];
    Arrays.setAll(gradient, j -> penalises(j) ? mu / agents * x[j] : 0);
    return gradient;
  }

  /** Of w_j loss(u_j·x, v_j). */
  double[] rowGradient(int row, double[] x) {
    double[] slopes = loss.slopes(margins(row, x), labels[row]);
    int n = features[row].length;
    double[] gradient = new double[x.length];
    for (int c = 0; c < slopes.length; c++) {
      for (int j = 0; j < n; j++) {
        gradient[c * n + j] = weights[row] * slopes[c] * features[row][j];
      }
    }
    return gradient;
  }

  private double[] margins(int row, double[] x) {
    int n = features[row].length;
    double[] margins = new double[loss.classes()];
    for (int c = 0; c < margins.length; c++) {
      margins[c] = Matrices.dot(features[row], Arrays.copyOfRange(x, c * n, (c + 1) * n));
    }
    return margins;
  }

  /** A bound on the curvature of f_i. */
  public double smoothness(int agent) {
    double trace = 0;
    for (int row : rowsOf(agent)) {
      trace += weights[row] * Matrices.dot(features[row], features[row]);
    }
    return loss.curvature() * trace / labels.length + mu / agents;
  }
}
