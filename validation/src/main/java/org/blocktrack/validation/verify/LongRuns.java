package org.blocktrack.validation.verify;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.Method;
import org.blocktrack.Precision;
import org.blocktrack.validation.reference.Case;
import org.blocktrack.validation.reference.Choices;
import org.blocktrack.validation.reference.Reference;
import org.blocktrack.validation.reference.State;

/** Runs long enough for the deferred engine's powers to underflow and its step sums to cancel. */
record LongRuns(Tally tally, RandomGenerator random) {
  /** The check whose tolerance comes from the eager engine. */
  static final String RELATIVE = "1e6 iterations, deferred";

  private static final int IDLE = 100_000;
  private static final int MILLION = 1_000_000;
  private static final int BLOCKS = 3;

  /** Iterations at each end of an idle run in which any block may be drawn. */
  private static final int BUSY = 20;

  /** Distinct draws, which a long run picks from so that its script stays small. */
  private static final int POOL = 1000;

  /**
   * Networks whose eigenvalues are hard on the closed form. The weights are exact in binary, or the
   * reference's own rows would not sum to 1 and it would drift further than the kernel.
   */
  static List<Topology> spectra() {
    return List.of(
        Topology.cycle("eigenvalues 1, 1/4, 1/4, -1/2", 4, 0.375, 0.375),
        Topology.cycle("eigenvalues 1, 1/2, 1/2, 0", 4, 0.25, 0.25),
        Topology.cycle("eigenvalues 1, -0.9999", 2, 0.5 - 0x1p-15, 0.5 - 0x1p-15),
        Topology.cycle("eigenvalues 1, 0.9999", 2, 0x1p-15, 0x1p-15),
        Topology.cycle("eigenvalue 1 alone", 1, 0, 0));
  }

  void idleBlocks() {
    Setup setup = Setup.deferred(Precision.DOUBLE);
    int turn = 0;
    for (Topology topology : spectra()) {
      Method method = turn == 1 ? Method.DRBSGT_MEMORY : Method.DRBSGT;
      Trial trial = stretched(method, topology, turn++, IDLE + 2 * BUSY, true);
      tally.compare(
          "blocks idle for 1e5 iterations",
          setup,
          method.id() + " with " + topology.name(),
          () -> trial.builtIn(setup).state().differenceFrom(Reference.run(trial.run())));
    }
  }

  /** The deferred engine may end ten times as far from the reference as the eager one. */
  void million() {
    Trial trial = stretched(Method.DRBSGT, spectra().getFirst(), 2, MILLION, false);
    State expected = Reference.run(trial.run());
    Setup eager = Setup.eager(Precision.DOUBLE);
    tally.compare(
        "1e6 iterations, eager",
        eager,
        "drbsgt",
        () -> {
          double distance = trial.builtIn(eager).state().differenceFrom(expected);
          tally.compare(
              RELATIVE,
              Precision.DOUBLE,
              10 * distance,
              "drbsgt",
              () ->
                  trial.builtIn(Setup.deferred(Precision.DOUBLE)).state().differenceFrom(expected));
          return distance;
        });
  }

  private Trial stretched(
      Method method, Topology topology, int turn, int iterations, boolean idle) {
    int agents = topology.network().agents();
    Trial pool =
        new RandomTrials(random)
            .draw(method, new Shape(agents, 9, 4 * agents, BLOCKS, 1, POOL), topology, turn);
    Case run = pool.run();
    Choices drawn = run.choices();
    int[][] sparingLast =
        Stream.generate(() -> random.ints(agents, 0, BLOCKS - 1).toArray())
            .limit(POOL)
            .toArray(int[][]::new);
    int[][] blocks = new int[iterations + 1][];
    int[][][] batches = new int[iterations + 1][][];
    for (int k = 0; k <= iterations; k++) {
      boolean resting = idle && k > BUSY && k <= iterations - BUSY;
      blocks[k] = (resting ? sparingLast : drawn.blocks())[random.nextInt(POOL)];
      batches[k] = drawn.batches()[random.nextInt(POOL)];
    }
    // The last block is surely used just before its rest and just after.
    Stream.of(BUSY, iterations - BUSY + 1)
        .forEach(k -> blocks[k] = IntStream.range(0, agents).map(_ -> BLOCKS - 1).toArray());
    double[] steps = IntStream.range(0, iterations).mapToDouble(k -> 2.0 / (k + 20)).toArray();
    Choices choices = new Choices(drawn.blockSizes(), blocks, batches, drawn.contacts());
    return new Trial(
        new Case(run.method(), run.problem(), run.mixing(), run.x0(), steps, choices, run.tuning()),
        pool.network(),
        pool.layout());
  }
}
