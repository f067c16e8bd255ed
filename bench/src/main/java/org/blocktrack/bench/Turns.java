package org.blocktrack.bench;

import java.nio.file.Path;
import java.util.List;
import org.blocktrack.bench.harness.Contender;
import org.blocktrack.bench.harness.Heat;
import org.blocktrack.bench.harness.Pace;
import org.blocktrack.bench.suite.Catalogue;
import org.blocktrack.bench.workload.DataStore;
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
 * The one JMH benchmark. A fork opens the rows of a heat, and each JMH iteration is the next row's
 * turn. {@link HeatRunner} deals the iterations back out to the rows.
 */
@State(Scope.Thread)
public class Turns {
  /** Brings a row's data back into the caches that the row before it used. */
  private static final long LEAD_IN_NANOS = 20_000_000;

  @Param("")
  public String suite = "";

  @Param("")
  public String heat = "";

  /** The names of the rows, separated by slashes. With none, the fork times doing nothing. */
  @Param("")
  public String rows = "";

  @Param("")
  public String data = "";

  /** The file in which the rows' facts are left. */
  @Param("")
  public String facts = "";

  private final DataStore store = new DataStore();
  private List<Contender> contenders = List.of(Contender.of(() -> {}));
  private double[] stepNanos = {0};
  private Runnable current = () -> {};
  private int turn;

  @Setup(Level.Trial)
  public void open() {
    if (rows.isEmpty()) {
      return;
    }
    Heat chosen =
        Catalogue.named(suite, Path.of(data)).heats().stream()
            .filter(each -> each.name().equals(heat))
            .findFirst()
            .orElseThrow();
    chosen.prelude().run();
    List<String> names = List.of(rows.split("/", -1));
    contenders =
        chosen.entries().stream()
            .filter(entry -> names.contains(entry.name()))
            .map(entry -> entry.opener().apply(store))
            .toList();
    JsonMapper.shared()
        .writeValue(Path.of(facts), contenders.stream().map(Contender::facts).toList());
    System.gc();
    stepNanos = Pace.settle(contenders.stream().map(Contender::step).toList());
  }

  @Setup(Level.Iteration)
  public void nextTurn() {
    int index = turn++ % contenders.size();
    current = contenders.get(index).step();
    if (stepNanos[index] < LEAD_IN_NANOS / 2.0) {
      Pace.run(current, LEAD_IN_NANOS);
    }
  }

  @Benchmark
  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  public void step() {
    current.run();
  }

  @TearDown(Level.Trial)
  public void close() {
    contenders.forEach(contender -> contender.release().run());
    store.close();
  }
}
