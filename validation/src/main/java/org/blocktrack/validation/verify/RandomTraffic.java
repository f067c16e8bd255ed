package org.blocktrack.validation.verify;

import java.util.function.BiPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.validation.reference.Mixing;
import org.blocktrack.validation.reference.Traffic;

/** Draws the coin, the down links and the lost messages of a case. */
record RandomTraffic(RandomGenerator random, Definition method, Mixing mixing, int iterations) {
  /** With {@code weightsMayChange}, links fail in half the cases that allow it. */
  Traffic draw(boolean weightsMayChange) {
    boolean mayFail =
        weightsMayChange
            && method.takes(Feature.LINK_FAILURES)
            && (method.networks().mayBeUnbalanced() || mixing.symmetric());
    return new Traffic(
        exchanges(),
        mayFail && random.nextBoolean()
            ? someOf((i, j) -> i < j && (mixing.sends(i, j) || mixing.sends(j, i)))
            : new int[0][][],
        method.takes(Feature.MESSAGE_LOSS) && random.nextInt(3) > 0
            ? someOf(mixing::sends)
            : new int[0][][]);
  }

  private boolean[] exchanges() {
    boolean[] exchanges = new boolean[method.takes(Feature.LOCAL_STEPS) ? iterations : 0];
    for (int k = 0; k < exchanges.length; k++) {
      exchanges[k] = random.nextBoolean();
    }
    return exchanges;
  }

  /** The share goes high enough to leave an agent alone for several iterations. */
  private int[][][] someOf(BiPredicate<Integer, Integer> linked) {
    int m = mixing.x(0).length;
    int[][] pairs =
        IntStream.range(0, m * m)
            .filter(e -> linked.test(e / m, e % m))
            .mapToObj(e -> new int[] {e / m, e % m})
            .toArray(int[][]::new);
    double share = random.nextDouble(0.1, 0.7);
    return Stream.generate(
            () -> Stream.of(pairs).filter(_ -> random.nextDouble() < share).toArray(int[][]::new))
        .limit(iterations)
        .toArray(int[][][]::new);
  }
}
