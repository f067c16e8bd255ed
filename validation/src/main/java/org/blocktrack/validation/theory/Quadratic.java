package org.blocktrack.validation.theory;

import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.blocktrack.BlockGradient;
import org.blocktrack.Engine;
import org.blocktrack.GradientRequest;
import org.blocktrack.Network;
import org.blocktrack.Objective;
import org.blocktrack.Solver;
import org.blocktrack.SolverBuilder;
import org.blocktrack.validation.reference.Matrices;

/**
 * f_i(x) = ½ Σ_c h_ic (x_c − z_ic)², with noise of variance σ² added to each partial derivative, so
 * that x*, μ, L and ν are all known.
 */
record Quadratic(double[][] curvature, double[][] centres, double sigma, boolean shared) {
  static final int AGENTS = 5;
  static final double MU = 1;
  static final double L = 1.5;

  /** With a shared minimiser every ∇f_i(x*) is 0. */
  static Quadratic draw(int features, boolean shared, double sigma, RandomGenerator random) {
    double[] common = random.doubles(features, -1, 1).toArray();
    return new Quadratic(
        Matrices.rows(AGENTS, _ -> random.doubles(features, MU, L).toArray()),
        Matrices.rows(AGENTS, _ -> shared ? common : random.doubles(features, -1, 1).toArray()),
        sigma,
        shared);
  }

  int features() {
    return centres[0].length;
  }

  double nuSquared() {
    return features() * sigma * sigma;
  }

  double[] optimum() {
    double[] optimum = new double[features()];
    for (int c = 0; c < optimum.length; c++) {
      double weight = 0;
      for (int i = 0; i < AGENTS; i++) {
        optimum[c] += curvature[i][c] * centres[i][c];
        weight += curvature[i][c];
      }
      optimum[c] /= weight;
    }
    return optimum;
  }

  /** Points within a distance of x* in each coordinate. */
  double[][] around(double distance, RandomGenerator random) {
    double[] optimum = optimum();
    return Matrices.rows(
        AGENTS, _ -> Matrices.plus(optimum, distance, random.doubles(features(), -1, 1).toArray()));
  }

  double partial(int agent, int coordinate, double value) {
    return curvature[agent][coordinate] * (value - centres[agent][coordinate]);
  }

  double[] gradient(int agent, double[] x) {
    return IntStream.range(0, x.length).mapToDouble(c -> partial(agent, c, x[c])).toArray();
  }

  /** |G(X)|², the sum of the agents' squared gradients. */
  double squaredGradients(double[][] x) {
    return IntStream.range(0, AGENTS).mapToDouble(i -> PathErrors.squared(gradient(i, x[i]))).sum();
  }

  double noise(RandomGenerator random) {
    return sigma * Math.sqrt(12) * (random.nextDouble() - 0.5);
  }

  /** Writes the sampled gradient on the block that the kernel asks for. */
  void sample(GradientRequest request) {
    for (int c = request.from(); c < request.to(); c++) {
      request.set(c, partial(request.agent(), c, request.x(c)) + noise(request.random()));
    }
  }

  SolverBuilder solver(BlockGradient gradient, Network network, int blocks, double[][] start) {
    return Solver.builder(Objective.of(features(), gradient), network)
        .blocks(blocks)
        .engine(Engine.EAGER)
        .start(agent -> start[agent]);
  }

  @Override
  public String toString() {
    return (shared ? "shared minimiser" : "unlike agents")
        + (sigma == 0 ? ", exact gradients" : "");
  }
}
