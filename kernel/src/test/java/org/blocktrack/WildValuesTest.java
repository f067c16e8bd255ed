package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A few rows of one label have a code such as 9999999999. The optimum of the other rows is then a
 * point that no fit of all the rows may end above.
 */
@Tag("slow")
class WildValuesTest {
  private static final int TABLES = 60;

  private record Fit(Stop stop, double[] x) {}

  /** The first argument picks the loss of {@link Tables}. */
  @ParameterizedTest
  @CsvSource({"0, 0, 50", "4, 0, 50", "5, 0, 25", "0, 0.01, 55", "4, 0.01, 55", "5, 0.01, 35"})
  void noFitConvergesAboveTheOptimum(int loss, double mu, int leastConverged) {
    List<Stop> stops = new ArrayList<>();
    assertAll(
        LongStream.range(0, TABLES).mapToObj(seed -> () -> check(6 * seed + loss, mu, stops)));
    assertTrue(stops.stream().filter(Stop.CONVERGED::equals).count() >= leastConverged, "" + stops);
  }

  private static void check(long seed, double mu, List<Stop> stops) {
    Tables plain = Tables.of(seed);
    Random random = new Random(seed);
    int wild = 1 + random.nextInt(3);
    double code = Math.pow(10, 7 + random.nextInt(6)) - 1;
    for (int row = 0; row < plain.rows().length; row++) {
      plain.rows()[row][0] = row < wild ? code : random.nextGaussian();
    }
    Arrays.fill(plain.labels(), 0, wild, plain.loss().equals("poisson") ? 0 : plain.labels()[0]);
    Fit ofOthers = fit(from(wild, plain, mu));
    if (ofOthers.stop != Stop.CONVERGED) {
      return;
    }
    Tables table = from(0, plain, mu);
    Fit ofAll = fit(table);
    String name = "table " + seed + ", " + table + ", " + ofAll.stop;
    // With several classes, a wild row can still pass for separable classes.
    assertTrue(ofAll.stop != Stop.NO_OPTIMUM || table.loss().equals("softmax"), name);
    assertTrue(
        ofAll.stop != Stop.CONVERGED || !(table.value(ofAll.x) > table.value(ofOthers.x) + 1e-8),
        name);
    stops.add(ofAll.stop);
  }

  private static Tables from(int first, Tables table, double mu) {
    int end = table.rows().length;
    return new Tables(
        table.loss(),
        Arrays.copyOfRange(table.rows(), first, end),
        Arrays.copyOfRange(table.labels(), first, end),
        Arrays.copyOfRange(table.weights(), first, end),
        mu,
        0,
        table.free());
  }

  private static Fit fit(Tables table) {
    try (Solver solver =
        Solver.builder(table.objective(), Network.ring(5)).method(Method.NEWTON).build()) {
      return new Fit(solver.run(200, 1e-9).stop(), solver.mean());
    }
  }
}
