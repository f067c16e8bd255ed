package org.blocktrack.validation.verify;

import java.util.random.RandomGenerator;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Feature;

/**
 * The sizes of a random case.
 *
 * @param features of a row; with several classes, x is so many times as long
 * @param batch ε, or 0 for all of an agent's rows
 */
record CaseSize(int agents, int features, int rows, int blocks, int batch, int iterations) {
  /** Around each multiple of the lanes, and of the lanes unrolled. */
  private static final int[] AWKWARD = {
    1, 2, 3, 5, 7, 8, 9, 15, 16, 17, 31, 32, 33, 47, 63, 64, 65, 97, 127, 129, 257
  };

  /** Small and awkward. The turn makes the extremes of m and b come up in the first few cases. */
  static CaseSize small(int turn, RandomGenerator random) {
    int agents =
        switch (turn % 11) {
          case 1 -> 1;
          case 4 -> 2;
          case 7 -> random.nextInt(10, 20);
          default -> random.nextInt(3, 10);
        };
    int features = AWKWARD[random.nextInt(AWKWARD.length)];
    int blocks =
        switch (turn % 5) {
          case 2 -> features;
          case 3 -> 1;
          default -> Math.min(features, random.nextInt(2, 8));
        };
    int batch = random.nextInt(3) == 0 ? 0 : random.nextInt(1, 14);
    return new CaseSize(
        agents,
        features,
        random.nextInt(agents, 6 * agents + 4),
        blocks,
        batch,
        random.nextInt(4, 20));
  }

  /** Spans several mixing tiles, with enough work for threads to pay. */
  static CaseSize wide(RandomGenerator random) {
    return new CaseSize(5, random.nextInt(5_000, 6_000) | 1, 15, 3, 5, 3);
  }

  /** Batches and shards of over 100 rows. */
  static CaseSize tall(boolean sampled, RandomGenerator random) {
    return new CaseSize(
        3, random.nextInt(17, 48), 700, 4, sampled ? random.nextInt(101, 300) : 0, 4);
  }

  /** Rows of four vectors of any width and more, in groups of many sizes. */
  static CaseSize tiled(int turn, RandomGenerator random) {
    int features = turn % 5 == 0 ? 64 : random.nextInt(65, 200);
    return new CaseSize(2, features, 160, random.nextInt(1, 30), random.nextInt(0, 140), 3);
  }

  CaseSize withAgents(int count) {
    return new CaseSize(count, features, rows, blocks, batch, iterations);
  }

  /** Leaves out what the method does not take. */
  CaseSize fitting(Definition method) {
    return new CaseSize(
        agents,
        features,
        rows,
        method.takes(Feature.BLOCKS) ? blocks : 1,
        method.takes(Feature.BATCHES) ? batch : 0,
        iterations);
  }
}
