package org.blocktrack.bench.harness;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.blocktrack.bench.workload.DataCache;
import org.jspecify.annotations.Nullable;

/**
 * One row of a table.
 *
 * @param opener runs in the JVM that measures
 * @param baselines this row's time is divided by the least of theirs; each is a row of the same
 *     group, or {@code group/row}
 * @param missing what this machine lacks to run it
 */
public record RowSpec(
    String name,
    Function<DataCache, TimedStep> opener,
    List<String> baselines,
    @Nullable Target target,
    Supplier<Optional<String>> missing) {

  public static RowSpec of(String name, Function<DataCache, TimedStep> opener) {
    return new RowSpec(name, opener, List.of(), null, Optional::empty);
  }

  public RowSpec over(String... others) {
    return new RowSpec(name, opener, List.of(others), target, missing);
  }

  public RowSpec withTarget(@Nullable Target bound) {
    return new RowSpec(name, opener, baselines, bound, missing);
  }

  /** Adds a need to those that the row has. */
  public RowSpec unless(Supplier<Optional<String>> lacking) {
    return new RowSpec(name, opener, baselines, target, () -> lacking.get().or(missing));
  }
}
