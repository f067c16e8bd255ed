package org.blocktrack.cli.data;

import static org.blocktrack.cli.data.Fixtures.assertRefused;
import static org.blocktrack.cli.data.Fixtures.file;
import static org.blocktrack.cli.data.Fixtures.load;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.data.RandomStreams;
import org.blocktrack.model.internal.data.Split;
import org.blocktrack.model.internal.data.TargetRun;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SplitTest {
  @TempDir Path folder;

  /** Rows whose labels cycle through 0, 1 and 2, of which 1 is +1. */
  private Dataset split(int rows, int agents, String way, long seed) {
    String text =
        IntStream.range(0, rows)
            .mapToObj(row -> "1," + row % 3 + "\n")
            .collect(Collectors.joining());
    return load(
        new TargetRun(true, false, agents, seed),
        file(folder, text),
        "--positive",
        "1",
        "--split",
        way);
  }

  private int[] owners(int rows, int agents, String way, long seed) {
    try (Dataset data = split(rows, agents, way, seed)) {
      return data.shards().owners();
    }
  }

  @Test
  void contiguousSharesStartAtWholeFractions() {
    assertArrayEquals(new int[] {0, 0, 1, 1, 2, 2, 2}, owners(7, 3, "contiguous", 0));
    assertArrayEquals(new int[] {2, 4}, owners(2, 5, "contiguous", 0));
  }

  @Test
  void shufflingKeepsTheSizesAndFollowsTheSeed() {
    int[] shuffled = owners(50, 4, "shuffled", 1);
    assertArrayEquals(owners(50, 4, "contiguous", 1), IntStream.of(shuffled).sorted().toArray());
    assertArrayEquals(shuffled, owners(50, 4, "shuffled", 1));
    assertFalse(Arrays.equals(shuffled, owners(50, 4, "shuffled", 2)));
  }

  @Test
  void byLabelPutsTheNegativeClassFirstAndKeepsEachLabelTogether() {
    assertArrayEquals(new int[] {0, 2, 1, 0, 2, 1}, owners(6, 3, "by-label", 0));
  }

  @Test
  void dirichletRangesFromOneAgentALabelToEvenShares() {
    int[] skewed = owners(300, 4, "dirichlet:1e-9", 3);
    IntStream.range(3, 300).forEach(row -> assertEquals(skewed[row % 3], skewed[row]));
    try (Dataset data = split(300, 4, "dirichlet:1e9", 3)) {
      assertArrayEquals(new int[] {75, 75, 75, 75}, data.shards().sizes());
    }
  }

  @Test
  void dirichletSharesHaveTheVarianceOfTheirDistribution() {
    Split split = Split.parse("dirichlet:0.5");
    double squares = 0;
    for (int seed = 0; seed < 2000; seed++) {
      IntUnaryOperator owner =
          split.deal(200, new double[200], 2, RandomStreams.SPLIT.generator(seed, 0));
      squares += Math.pow(IntStream.range(0, 200).map(owner).sum() / 200.0 - 0.5, 2);
    }
    assertEquals(0.125, squares / 2000, 0.008);
  }

  @ParameterizedTest
  @ValueSource(strings = {"random", "dirichlet", "dirichlet:0", "dirichlet:x"})
  void otherWaysAreRefused(String way) {
    assertRefused("by-label", () -> Split.parse(way));
  }
}
