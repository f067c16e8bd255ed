package org.blocktrack.bench.report;

import java.util.List;
import java.util.stream.DoubleStream;
import org.blocktrack.bench.harness.TimedStep;

/**
 * What was measured of one row.
 *
 * @param harnessBytes what JMH itself allocates in a turn
 */
public record Timing(List<Turn> turns, double harnessBytes, TimedStep.Details details) {
  /**
   * One JMH iteration.
   *
   * @param seconds for one step
   * @param allocated in the whole turn, by all threads
   */
  public record Turn(double seconds, long steps, double allocated) {}

  double[] seconds() {
    return turns.stream().mapToDouble(Turn::seconds).toArray();
  }

  Estimate time() {
    return Estimate.of(seconds());
  }

  double gigabytesASecond() {
    return details.bytes() > 0 ? details.bytes() / time().value() / 1e9 : Double.NaN;
  }

  /** Bytes a step, in the median turn: the JIT's late work allocates in a few. */
  double allocated() {
    return median(
        turns.stream()
            .mapToDouble(turn -> Math.max(0, turn.allocated() - harnessBytes) / turn.steps()));
  }

  /** The lower one, of an even number. */
  public static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return sorted[(sorted.length - 1) / 2];
  }
}
