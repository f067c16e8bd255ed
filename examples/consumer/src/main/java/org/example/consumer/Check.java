package org.example.consumer;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.blocktrack.Outcome;
import org.blocktrack.Stop;

/** Checks that throw when they fail. */
final class Check {
  private static final double LARGEST_ERROR = 1e-6;

  private Check() {}

  static void that(boolean holds, String otherwise) {
    if (!holds) {
      throw new AssertionError(otherwise);
    }
  }

  static void converged(Outcome outcome) {
    that(outcome.stop() == Stop.CONVERGED, outcome.message());
  }

  static void near(String example, double[] found, IntToDoubleFunction optimum) {
    double error =
        IntStream.range(0, found.length)
            .mapToDouble(j -> Math.abs(found[j] - optimum.applyAsDouble(j)))
            .max()
            .orElseThrow();
    String result = example + ": " + error + " from the optimum";
    that(error <= LARGEST_ERROR, result);
    IO.println(result);
  }
}
