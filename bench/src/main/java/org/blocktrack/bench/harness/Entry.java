package org.blocktrack.bench.harness;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.blocktrack.bench.workload.DataStore;
import org.jspecify.annotations.Nullable;

/**
 * One row of a table.
 *
 * @param opener runs in the JVM that measures
 * @param baselines this row's time is divided by the least of theirs; each is a row of the same
 *     heat, or {@code heat/row}
 * @param missing what this machine lacks to run it
 */
public record Entry(
    String name,
    Function<DataStore, Contender> opener,
    List<String> baselines,
    @Nullable Target target,
    Supplier<Optional<String>> missing) {

  public static Entry of(String name, Function<DataStore, Contender> opener) {
    return new Entry(name, opener, List.of(), null, Optional::empty);
  }

  public Entry over(String... others) {
    return new Entry(name, opener, List.of(others), target, missing);
  }

  public Entry aiming(@Nullable Target bound) {
    return new Entry(name, opener, baselines, bound, missing);
  }

  public Entry unless(Supplier<Optional<String>> lacking) {
    return new Entry(name, opener, baselines, target, lacking);
  }
}
