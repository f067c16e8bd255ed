package org.blocktrack.bench.peer;

import java.util.function.IntFunction;
import org.blocktrack.Precision;
import org.blocktrack.Script;
import org.blocktrack.Solver;
import org.blocktrack.bench.workload.DataCache;

/** Holds a peer to the kernel's iterate, on the same draws. */
public final class PeerCheck {
  private static final int ITERATIONS = 4;
  private static final double FLOAT_TOLERANCE = 1e-5;
  private static final double DOUBLE_TOLERANCE = 1e-12;

  private PeerCheck() {}

  /** Throws unless a new peer reaches the kernel's X and Y, each relative to its largest entry. */
  public static void require(Peer peer, PeerInput input, DataCache cache) {
    int[][] blocks = new int[ITERATIONS + 1][];
    int[][][] batches = new int[ITERATIONS + 1][][];
    RandomChoices choices = new RandomChoices(input);
    for (int k = 0; k <= ITERATIONS; k++) {
      peer.step(choices.next());
      blocks[k] = choices.blocks.clone();
      batches[k] = choices.batches();
    }
    Script script = Script.empty().withBlocks(blocks).withBatches(batches);
    try (Solver solver = input.workload().with(builder -> builder.script(script)).build(cache)) {
      solver.run(ITERATIONS);
      double[] state = peer.state();
      double difference =
          Math.max(
              difference(solver::x, input, state, 0),
              difference(solver::y, input, state, state.length / 2));
      boolean single = input.workload().precision() == Precision.FLOAT;
      if (Double.isNaN(difference) || difference > (single ? FLOAT_TOLERANCE : DOUBLE_TOLERANCE)) {
        throw new IllegalStateException(
            peer.getClass().getSimpleName() + " is " + difference + " from the kernel's iterate.");
      }
    }
  }

  private static double difference(
      IntFunction<double[]> kernel, PeerInput input, double[] peer, int at) {
    double largest = 0;
    double furthest = 0;
    for (int agent = 0; agent < input.agents(); agent++) {
      double[] row = kernel.apply(agent);
      for (int j = 0; j < row.length; j++) {
        largest = Math.max(largest, Math.abs(row[j]));
        furthest = Math.max(furthest, Math.abs(row[j] - peer[at + agent * row.length + j]));
      }
    }
    return furthest / largest;
  }
}
