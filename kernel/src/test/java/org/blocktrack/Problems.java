package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.internal.simd.WarmUp;
import org.junit.jupiter.api.function.Executable;

/** Small seeded problems for tests. */
final class Problems {
  private Problems() {}

  /** Rows whose label depends on a planted model, sorted by label so that agents are unlike. */
  static double[][] rows(int count, int features, double density) {
    Random random = new Random(31L * count + features);
    double[] planted = random.doubles(features, -1, 1).toArray();
    double[][] rows = new double[count][features + 1];
    for (double[] row : rows) {
      double margin = random.nextGaussian();
      for (int j = 0; j < features; j++) {
        row[j] = random.nextDouble() < density ? random.nextInt(256) : 0;
        margin += planted[j] * (row[j] - 128 * density) / 64;
      }
      row[features] = margin > 0 ? 1 : -1;
    }
    Arrays.sort(rows, Comparator.comparingDouble(row -> row[features]));
    return rows;
  }

  /** The same values in any storage and layout. */
  static Samples samples(Arena arena, double[][] rows, Storage storage, boolean sparse) {
    int features = rows[0].length - 1;
    long[] starts = new long[rows.length + 1];
    IntStream.Builder columns = IntStream.builder();
    MemorySegment values = arena.allocate((long) rows.length * features * storage.bytes());
    long entry = 0;
    for (int r = 0; r < rows.length; r++) {
      for (int j = 0; j < features; j++) {
        if (sparse && rows[r][j] == 0) {
          continue;
        }
        if (storage == Storage.UNSIGNED_BYTE) {
          values.set(ValueLayout.JAVA_BYTE, entry++, (byte) rows[r][j]);
        } else {
          storage.element().set(values, entry++, rows[r][j]);
        }
        columns.add(j);
      }
      starts[r + 1] = entry;
    }
    MemorySegment labels =
        arena.allocateFrom(
            ValueLayout.JAVA_DOUBLE, Stream.of(rows).mapToDouble(row -> row[features]).toArray());
    Samples samples =
        sparse
            ? Samples.sparse(
                arena.allocateFrom(ValueLayout.JAVA_LONG, starts),
                arena.allocateFrom(ValueLayout.JAVA_INT, columns.build().toArray()),
                values.asSlice(0, entry * storage.bytes()),
                storage,
                features,
                labels)
            : Samples.dense(values, storage, features, labels);
    return samples.scaled(1 / 255.0);
  }

  static Objective logistic(int count, int features) {
    return Objective.logistic(
        samples(Arena.ofAuto(), rows(count, features, 0.5), Storage.FLOAT, false), 0.1);
  }

  static Objective hostsLogistic(Samples samples, double mu) {
    return Objective.ofMargin(
        samples,
        (z, v) -> Math.max(0, -v * z) + Math.log1p(Math.exp(-Math.abs(z))),
        (z, v) -> -v / (1 + Math.exp(v * z)),
        0.25,
        mu);
  }

  /** The same rows with an intercept, and with classes that depend on them, in order. */
  static double[][] inClasses(double[][] rows, int classes) {
    double[][] wider = new double[rows.length][];
    for (int r = 0; r < rows.length; r++) {
      int last = rows[r].length - 1;
      wider[r] = Arrays.copyOf(rows[r], last + 2);
      wider[r][last] = 255;
      wider[r][last + 1] = Math.floorDiv(r * classes, rows.length);
    }
    return wider;
  }

  /** With weights and a free intercept. */
  static Objective softmax(int count, int features, int classes, Storage storage, boolean sparse) {
    Samples samples =
        samples(Arena.ofAuto(), inClasses(rows(count, features, 0.5), classes), storage, sparse);
    return Objective.softmax(samples, classes, 0.1)
        .withRowWeights(new Random(1).doubles(count).toArray())
        .withFreeIntercept();
  }

  /** A regression whose features are alike but for their units. */
  static Objective inUnits(int count, double mu, double... units) {
    Random random = new Random(count);
    double[][] rows = new double[count][units.length];
    double[] labels = new double[count];
    for (int r = 0; r < count; r++) {
      for (int j = 0; j < units.length; j++) {
        double value = random.nextGaussian();
        rows[r][j] = value * units[j];
        labels[r] += value + 0.1 * random.nextGaussian();
      }
    }
    return Objective.squared(Samples.dense(rows, labels), mu);
  }

  static Objective sparseLogistic(int count, int features, double density) {
    return Objective.logistic(
        samples(Arena.ofAuto(), rows(count, features, density), Storage.FLOAT, true), 0.1);
  }

  /**
   * f_i(x) = ½ Σ_j (1 + j mod 3)(x_j − i)², whose sum is least at the mean of the agents' numbers.
   */
  static void separableGradient(GradientRequest request) {
    for (int j = request.from(); j < request.to(); j++) {
      request.set(j, (1 + j % 3) * (request.x(j) - request.agent()));
    }
  }

  /** X, then Y. */
  static double[] state(Solver solver, int agents) {
    return Stream.concat(
            IntStream.range(0, agents).mapToObj(solver::x),
            IntStream.range(0, agents).mapToObj(solver::y))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  static double[] stateAfter(SolverBuilder builder, long iterations) {
    try (Solver solver = builder.build()) {
      assertEquals(Stop.BUDGET, solver.run(iterations).stop());
      return state(solver, solver.agents());
    }
  }

  static long iterationsTo(double tolerance, SolverBuilder builder) {
    try (Solver solver = builder.build()) {
      assertEquals(Stop.CONVERGED, solver.run(1_000_000, tolerance).stop());
      return solver.iteration();
    }
  }

  /** On a small machine no worker starts during a warm-up, which another test may have begun. */
  static void letWorkersStart() {
    WarmUp.finish();
  }

  static void assertRefused(String fragment, Executable action) {
    String message = assertThrows(IllegalArgumentException.class, action).getMessage();
    assertTrue(message.contains(fragment), message);
  }
}
