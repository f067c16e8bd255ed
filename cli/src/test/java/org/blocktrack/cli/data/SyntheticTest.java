package org.blocktrack.cli.data;

import static org.blocktrack.cli.data.Fixtures.CLASSIFY;
import static org.blocktrack.cli.data.Fixtures.assertRefused;
import static org.blocktrack.cli.data.Fixtures.assertTable;
import static org.blocktrack.cli.data.Fixtures.load;
import static org.blocktrack.cli.data.Fixtures.table;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.blocktrack.Storage;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.data.TargetRun;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SyntheticTest {
  private static double[][] generate(Synthetic problem, Storage storage, long seed) {
    try (Arena arena = Arena.ofShared()) {
      return table(problem.generate(arena, storage, seed));
    }
  }

  @Test
  void aRowDependsOnlyOnTheSeedAndItsNumber() {
    double[][] ten = generate(Synthetic.dense(10, 70), Storage.DOUBLE, 3);
    assertArrayEquals(Arrays.copyOf(ten, 4), generate(Synthetic.dense(4, 70), Storage.FLOAT, 3));
    assertTable(ten, load(new TargetRun(true, false, 2, 3), "--synthetic", "10x70"));
    assertFalse(Arrays.equals(ten[0], generate(Synthetic.dense(1, 70), Storage.FLOAT, 4)[0]));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 10, 30, 100})
  void sparseRowsHaveExactlyTheirEntries(int entries) {
    for (double[] row : generate(Synthetic.sparse(50, 100, entries), Storage.FLOAT, 1)) {
      assertEquals(entries, Arrays.stream(row, 0, 100).filter(value -> value != 0).count());
    }
  }

  @Test
  void entriesHaveTheGivenMomentsAndLabelsFollowEveryFeature() {
    double[][] rows = generate(Synthetic.gaussian(4000, 4, 5, 0.5), Storage.FLOAT, 0);
    for (int feature = 0; feature < 4; feature++) {
      int k = feature;
      assertEquals(5, mean(rows, row -> row[k]), 0.03);
      assertEquals(0.25, mean(rows, row -> Math.pow(row[k] - 5, 2)), 0.02);
      assertTrue(Math.abs(mean(rows, row -> (row[k] - 5) * row[4])) > 0.1);
    }
    assertEquals(0, mean(rows, row -> row[4]), 0.06);
  }

  private static double mean(double[][] rows, ToDoubleFunction<double[]> value) {
    return Stream.of(rows).mapToDouble(value).average().orElseThrow();
  }

  @Test
  void widthCostsNoMemory() {
    try (Dataset data = load(CLASSIFY, "--synthetic", "100x500000000:64")) {
      assertEquals(500_000_000, data.samples().features());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "10, RxC",
    "0x5, at least 1",
    "5x5:6, no more entries",
    "5x5:0, RxC",
    "9999999999x1, over the limit",
    "2000000000x2000000000, EiB of memory"
  })
  void badShapesAreRefused(String shape, String cause) {
    assertRefused(cause, () -> load(CLASSIFY, "--synthetic", shape));
  }
}
