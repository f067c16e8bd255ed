package org.blocktrack.validation.verify;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.Precision;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.validation.reference.Case;
import org.blocktrack.validation.reference.Choices;
import org.blocktrack.validation.reference.Reference;
import org.blocktrack.validation.reference.State;

/** Runs long enough for the deferred engine's powers to underflow and its step sums to cancel. */
record LongRuns(CheckCollector collector, RandomGenerator random) {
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
  static List<NetworkPair> spectra() {
    return List.of(
        NetworkPair.cycle("eigenvalues 1, 1/4, 1/4, -1/2", 4, 0.375, 0.375),
        NetworkPair.cycle("eigenvalues 1, 1/2, 1/2, 0", 4, 0.25, 0.25),
        NetworkPair.cycle("eigenvalues 1, -0.9999", 2, 0.5 - 0x1p-15, 0.5 - 0x1p-15),
        NetworkPair.cycle("eigenvalues 1, 0.9999", 2, 0x1p-15, 0x1p-15),
        NetworkPair.cycle("eigenvalue 1 alone", 1, 0, 0));
  }

  void idleBlocks() {
    KernelSettings settings = KernelSettings.deferred(Precision.DOUBLE);
    int turn = 0;
    for (NetworkPair topology : spectra()) {
      Definition method = KernelCase.definition(turn == 1 ? "drbsgt-memory" : "drbsgt");
      KernelCase kernelCase = stretched(method, topology, turn++, IDLE + 2 * BUSY, true);
      collector.compare(
          "blocks idle for 1e5 iterations",
          settings,
          method.id() + " with " + topology.name(),
          () ->
              kernelCase.builtIn(settings).state().differenceFrom(Reference.run(kernelCase.run())));
    }
  }

  /** The deferred engine may end ten times as far from the reference as the eager one. */
  void million() {
    KernelCase kernelCase =
        stretched(KernelCase.definition("drbsgt"), spectra().getFirst(), 2, MILLION, false);
    State expected = Reference.run(kernelCase.run());
    KernelSettings eager = KernelSettings.eager(Precision.DOUBLE);
    collector.compare(
        "1e6 iterations, eager",
        eager,
        "drbsgt",
        () -> {
          double distance = kernelCase.builtIn(eager).state().differenceFrom(expected);
          collector.compare(
              RELATIVE,
              Precision.DOUBLE,
              10 * distance,
              "drbsgt",
              () ->
                  kernelCase
                      .builtIn(KernelSettings.deferred(Precision.DOUBLE))
                      .state()
                      .differenceFrom(expected));
          return distance;
        });
  }

  private KernelCase stretched(
      Definition method, NetworkPair topology, int turn, int iterations, boolean idle) {
    int agents = topology.network().agents();
    KernelCase pool =
        new RandomCases(random, false, List.of("logistic", "squared"))
            .draw(method, new CaseSize(agents, 9, 4 * agents, BLOCKS, 1, POOL), topology, turn);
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
    return new KernelCase(
        new Case(
            run.method(),
            run.problem(),
            run.mixing(),
            run.x0(),
            steps,
            choices,
            run.traffic(),
            run.parameters()),
        pool.network(),
        pool.layout());
  }
}
