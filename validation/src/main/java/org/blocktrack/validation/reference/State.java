package org.blocktrack.validation.reference;

import java.util.Arrays;
import java.util.stream.Stream;

/** The points X and the trackers Y, one row an agent. */
public record State(double[][] x, double[][] y) {
  public double largestEntry() {
    return Stream.of(x, y)
        .flatMap(Stream::of)
        .flatMapToDouble(Arrays::stream)
        .map(Math::abs)
        .reduce(0, Math::max);
  }

  /** The largest difference in any entry of X or Y. */
  public double differenceFrom(State other) {
    return Math.max(Matrices.largestDifference(x, other.x), Matrices.largestDifference(y, other.y));
  }
}
