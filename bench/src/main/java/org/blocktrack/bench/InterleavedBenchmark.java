package org.blocktrack.bench;

import java.nio.file.Path;
import java.util.List;
import org.blocktrack.bench.harness.Calibration;
import org.blocktrack.bench.harness.RowGroup;
import org.blocktrack.bench.harness.TimedStep;
import org.blocktrack.bench.suite.Suites;
import org.blocktrack.bench.workload.DataCache;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.CompilerControl;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import tools.jackson.databind.json.JsonMapper;

/**
 * The one JMH benchmark. A fork opens the rows of a group, and each JMH iteration is the next row's
 * turn. {@link GroupRunner} deals the iterations back out to the rows.
 */
@State(Scope.Thread)
public class InterleavedBenchmark {
  /** Brings a row's data back into the caches that the row before it used. */
  private static final long LEAD_IN_NANOS = 20_000_000;

  @Param("")
  public String suite = "";

  @Param("")
  public String group = "";

  /** The names of the rows, separated by slashes. With none, the fork times doing nothing. */
  @Param("")
  public String rows = "";

  @Param("")
  public String data = "";

  /** The file in which the rows' details are left. */
  @Param("")
  public String details = "";

  private final DataCache cache = new DataCache();
  private List<TimedStep> timedSteps = List.of(TimedStep.of(() -> {}));
  private double[] stepNanos = {0};
  private Runnable current = () -> {};
  private int turn;

  @Setup(Level.Trial)
  public void open() {
    if (rows.isEmpty()) {
      return;
    }
    RowGroup chosen =
        Suites.named(suite, Path.of(data)).groups().stream()
            .filter(each -> each.name().equals(group))
            .findFirst()
            .orElseThrow();
    chosen.prelude().run();
    List<String> names = List.of(rows.split("/", -1));
    timedSteps =
        chosen.specs().stream()
            .filter(spec -> names.contains(spec.name()))
            .map(spec -> spec.opener().apply(cache))
            .toList();
    JsonMapper.shared()
        .writeValue(Path.of(details), timedSteps.stream().map(TimedStep::details).toList());
    System.gc();
    stepNanos = Calibration.warmUp(timedSteps.stream().map(TimedStep::step).toList());
  }

  @Setup(Level.Iteration)
  public void nextTurn() {
    int index = turn++ % timedSteps.size();
    current = timedSteps.get(index).step();
    if (stepNanos[index] < LEAD_IN_NANOS / 2.0) {
      Calibration.run(current, LEAD_IN_NANOS);
    }
  }

  @Benchmark
  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  public void step() {
    current.run();
  }

  @TearDown(Level.Trial)
  public void close() {
    timedSteps.forEach(timedStep -> timedStep.release().run());
    cache.close();
  }
}
