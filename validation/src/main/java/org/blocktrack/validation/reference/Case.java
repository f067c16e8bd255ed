package org.blocktrack.validation.reference;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A run with nothing left to chance.
 *
 * @param method its name on the command line
 * @param steps one for each iteration; Network-DANE and ADMM only count them
 */
public record Case(
    String method,
    LinearProblem problem,
    Mixing mixing,
    double[][] x0,
    double[] steps,
    Choices choices,
    Traffic traffic,
    MethodParameters parameters) {
  public int iterations() {
    return steps.length;
  }

  /** The same case, stopped early. */
  public Case first(int iterations) {
    return new Case(
        method,
        problem,
        mixing,
        x0,
        Arrays.copyOf(steps, iterations),
        choices,
        traffic,
        parameters);
  }

  /** The same case, with any Chebyshev polynomial in place of the weights. */
  Case mixingByPolynomial() {
    if (parameters.chebyshev().equals(Polynomial.NONE)) {
      return this;
    }
    double[][] weights = parameters.chebyshev().of(mixing.x(0));
    return new Case(
        method, problem, Mixing.of(weights, weights), x0, steps, choices, traffic, parameters);
  }

  /** The weights that mix X in iteration k, on the links that are up. */
  double[][] pullWeights(int k) {
    return traffic.pullWeights(k, mixing.x(k));
  }

  /** Those that mix Y. */
  double[][] pushWeights(int k) {
    return traffic.pushWeights(k, mixing.y(k));
  }

  /** The proximal map of step × the L1 term, in the box, on each agent's row. */
  double[][] prox(double[][] z, double step) {
    return Matrices.rows(
        z.length,
        i ->
            IntStream.range(0, z[i].length)
                .mapToDouble(j -> problem.penalises(j) ? parameters.prox(z[i][j], step) : z[i][j])
                .toArray());
  }

  public double l1Term(double[] x) {
    return parameters.l1()
        * IntStream.range(0, x.length)
            .filter(problem::penalises)
            .mapToDouble(j -> Math.abs(x[j]))
            .sum();
  }

  /** X_0, moved into the box. */
  double[][] start() {
    return prox(x0, 0);
  }

  public boolean sampled() {
    return choices.batches().length > 0;
  }

  /** The gradients on this case's batches. */
  public Gradients gradients() {
    return (k, agent, x) ->
        sampled()
            ? problem.gradient(agent, x, choices.batches()[k][agent])
            : problem.gradient(agent, x);
  }
}
