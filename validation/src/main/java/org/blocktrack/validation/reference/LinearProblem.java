package org.blocktrack.validation.reference;

import java.util.stream.IntStream;

/** f_i(x) = (1/N) Σ loss(u_j·x, v_j) + (μ/2m)|x|², over the rows j that agent i owns. */
public record LinearProblem(
    boolean logistic, double mu, double[][] features, double[] labels, int[] owners, int agents) {
  public int width() {
    return features[0].length;
  }

  /** S_i. */
  public int[] rowsOf(int agent) {
    return IntStream.range(0, owners.length).filter(row -> owners[row] == agent).toArray();
  }

  /** ∇f_i(x). */
  public double[] gradient(int agent, double[] x) {
    return gradient(agent, x, rowsOf(agent));
  }

  /** (|S_i| / Nε) Σ loss'(u_j·x, v_j) u_j + (μ/m) x, over a batch of ε rows. */
  public double[] gradient(int agent, double[] x, int[] batch) {
    double[] gradient = regulariser(x);
    double weight = batchWeight(agent, batch);
    for (int row : batch) {
      Matrices.addTo(gradient, weight * slope(row, x), features[row]);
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
    return Matrices.plus(new double[x.length], mu / agents, x);
  }

  /** loss'(u_j·x, v_j). */
  double slope(int row, double[] x) {
    double margin = Matrices.dot(features[row], x);
    double label = labels[row];
    return logistic ? -label / (1 + Math.exp(label * margin)) : margin - label;
  }

  /** A bound on the curvature of f_i. */
  public double smoothness(int agent) {
    double trace = 0;
    for (int row : rowsOf(agent)) {
      trace += Matrices.dot(features[row], features[row]);
    }
    return trace / labels.length + mu / agents;
  }
}
