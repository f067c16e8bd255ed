package org.blocktrack.validation.theory;

import java.util.stream.Stream;

/** A running mean of independent values, with its standard error. */
final class RunningMean {
  /** Chance alone passes this many standard errors less than once in a million tries. */
  static final double SURE = 5;

  private long count;
  private double mean;
  private double squares;

  static RunningMean[] array(int length) {
    return Stream.generate(RunningMean::new).limit(length).toArray(RunningMean[]::new);
  }

  void add(double value) {
    double change = value - mean;
    mean += change / ++count;
    squares += change * (value - mean);
  }

  double value() {
    return mean;
  }

  double error() {
    return Math.sqrt(squares / (count - 1) / count);
  }

  /** How many standard errors the mean is from a target. */
  double errorsFrom(double target) {
    return mean == target ? 0 : Math.abs(mean - target) / error();
  }
}
