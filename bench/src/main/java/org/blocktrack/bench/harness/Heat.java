package org.blocktrack.bench.harness;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Rows that share a JVM and take turns in it, so that a machine's changing speed hits them alike.
 *
 * @param flags for that JVM
 * @param prelude runs in it before any row is opened
 */
public record Heat(String name, List<Entry> entries, List<String> flags, Runnable prelude) {
  public static Heat of(String name, List<Entry> entries) {
    return new Heat(name, List.copyOf(entries), List.of(), () -> {});
  }

  public static Heat of(String name, Entry... entries) {
    return of(name, List.of(entries));
  }

  public Heat withFlags(String... jvmFlags) {
    return new Heat(name, entries, List.of(jvmFlags), prelude);
  }

  public Heat after(Runnable work) {
    return new Heat(name, entries, flags, work);
  }

  /** Every row needs this. */
  public Heat unless(Supplier<Optional<String>> lacking) {
    return withEntries(entries.stream().map(entry -> entry.unless(lacking)).toList());
  }

  public Heat withEntries(List<Entry> others) {
    return new Heat(name, others, flags, prelude);
  }
}
