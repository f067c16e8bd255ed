package org.blocktrack.bench.harness;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Rows that share a JVM and take turns in it, so that a machine's changing speed hits them alike.
 * The help and the reports call it a heat.
 *
 * @param flags for that JVM
 * @param prelude runs in it before any row is opened
 */
public record RowGroup(String name, List<RowSpec> specs, List<String> flags, Runnable prelude) {
  public static RowGroup of(String name, List<RowSpec> specs) {
    return new RowGroup(name, List.copyOf(specs), List.of(), () -> {});
  }

  public static RowGroup of(String name, RowSpec... specs) {
    return of(name, List.of(specs));
  }

  public RowGroup withFlags(String... jvmFlags) {
    return new RowGroup(name, specs, List.of(jvmFlags), prelude);
  }

  /** So that a peer whose rows are on the heap gets huge pages, as the kernel does. */
  public RowGroup withHugePages() {
    return withFlags("-XX:+IgnoreUnrecognizedVMOptions", "-XX:+UseTransparentHugePages");
  }

  public RowGroup after(Runnable work) {
    return new RowGroup(name, specs, flags, work);
  }

  /** Every row needs this. */
  public RowGroup unless(Supplier<Optional<String>> lacking) {
    return withSpecs(specs.stream().map(spec -> spec.unless(lacking)).toList());
  }

  public RowGroup withSpecs(List<RowSpec> others) {
    return new RowGroup(name, others, flags, prelude);
  }
}
