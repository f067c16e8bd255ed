package org.blocktrack.validation.theory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.BlockGradient;
import org.blocktrack.GradientRequest;
import org.blocktrack.Network;
import org.blocktrack.Steps;
import org.blocktrack.validation.reference.Choices;
import org.blocktrack.validation.reference.Drbsgt;
import org.blocktrack.validation.reference.Matrices;
import org.blocktrack.validation.reference.State;

/** A gradient callback that keeps the kernel's blocks and noise, so that both can be used again. */
final class RecordingGradient implements BlockGradient {
  private record Draw(int block, double[] noise) {}

  private final Quadratic problem;
  private final int blocks;
  private final List<List<Draw>> draws =
      Stream.<List<Draw>>generate(ArrayList::new).limit(Quadratic.AGENTS).toList();

  /** The blocks must divide the features. */
  RecordingGradient(Quadratic problem, int blocks) {
    this.problem = problem;
    this.blocks = blocks;
  }

  @Override
  public void compute(GradientRequest request) {
    double[] noise = new double[problem.features()];
    Arrays.setAll(noise, _ -> problem.noise(request.random()));
    draws.get(request.agent()).add(new Draw(request.from() / blockSize(), noise));
    for (int c = request.from(); c < request.to(); c++) {
      request.set(c, problem.partial(request.agent(), c, request.x(c)) + noise[c]);
    }
  }

  /** ∇f_i(x, ξ_{i,k}). */
  double[] sampled(int k, int agent, double[] x) {
    return Matrices.plus(problem.gradient(agent, x), 1, draws.get(agent).get(k).noise());
  }

  /** The same, with zeros outside block ℓ_{i,k}. */
  double[] masked(int k, int agent, double[] x) {
    double[] sampled = sampled(k, agent, x);
    int block = draws.get(agent).get(k).block();
    return IntStream.range(0, x.length)
        .mapToDouble(c -> c / blockSize() == block ? sampled[c] : 0)
        .toArray();
  }

  /** Where the reference's Algorithm 1 ends on the recorded draws. */
  State replay(Network network, double[][] start, Steps steps) {
    int gradients = draws.getFirst().size();
    int[][] drawn =
        IntStream.range(0, gradients)
            .mapToObj(k -> draws.stream().mapToInt(own -> own.get(k).block()).toArray())
            .toArray(int[][]::new);
    int[] sizes = IntStream.range(0, blocks).map(_ -> blockSize()).toArray();
    Drbsgt reference =
        new Drbsgt(this::sampled, new Choices(sizes, drawn, new int[0][][], new int[0][]), start);
    double[][] w = network.weights(0);
    for (int k = 0; k < gradients - 1; k++) {
      reference.iterate(steps.at(k), w);
    }
    return reference.state();
  }

  private int blockSize() {
    return problem.features() / blocks;
  }
}
