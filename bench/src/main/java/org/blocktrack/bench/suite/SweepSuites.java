package org.blocktrack.bench.suite;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.blocktrack.Backend;
import org.blocktrack.Engine;
import org.blocktrack.Method;
import org.blocktrack.Network;
import org.blocktrack.Objective;
import org.blocktrack.Precision;
import org.blocktrack.Samples;
import org.blocktrack.Solver;
import org.blocktrack.Storage;
import org.blocktrack.bench.harness.RowGroup;
import org.blocktrack.bench.harness.RowSpec;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.bench.harness.Target;
import org.blocktrack.bench.harness.TimedStep;
import org.blocktrack.bench.workload.DataSpec;
import org.blocktrack.bench.workload.PublicSet;
import org.blocktrack.bench.workload.Workload;

/** One setting at a time, about workload A. */
final class SweepSuites {
  /** A with fewer rows, so that the widest still fit. */
  private static final Workload BASE = Workload.dense(5, 784, 10_000, 14);

  private SweepSuites() {}

  /** A row for each value, over the first. */
  private static <T> List<RowSpec> sweep(
      String name, List<T> values, Function<T, Workload> workload) {
    List<RowSpec> specs = new ArrayList<>();
    for (T value : values) {
      RowSpec spec = KernelRows.spec((name + " " + value).strip(), workload.apply(value));
      specs.add(specs.isEmpty() ? spec : spec.over(specs.getFirst().name()));
    }
    return specs;
  }

  private static RowGroup named(String group, Map<String, Workload> workloads) {
    return RowGroup.of(
        group,
        sweep(
            "",
            List.copyOf(workloads.keySet()),
            name -> Objects.requireNonNull(workloads.get(name))));
  }

  static Suite sweeps() {
    Workload mixed = Workload.sparse(64, 8_192, 12_800, 8, 32).on(Engine.EAGER).withBatch(8);
    Map<String, Workload> graphs = new LinkedHashMap<>();
    graphs.put("ring", mixed.on(Network.ring(mixed.agents())));
    graphs.put("complete", mixed.on(Network.complete(mixed.agents())));
    graphs.put("star", mixed.on(Network.star(mixed.agents())));
    graphs.put("grid", mixed.on(Network.grid(mixed.agents())));
    graphs.put("exponential", mixed.on(Network.exponential(mixed.agents())));
    Map<String, Workload> types = new LinkedHashMap<>();
    for (Precision precision : Precision.values()) {
      for (Storage storage : List.of(Storage.FLOAT, Storage.DOUBLE)) {
        types.put(
            KernelRows.lower(precision) + " on " + KernelRows.lower(storage) + "s",
            BASE.in(precision).over(new DataSpec.Stored(BASE.data(), storage)));
      }
    }
    List<RowSpec> dense =
        Stream.of(
                sweep("n", List.of(100, 1_000, 10_000), n -> Workload.dense(5, n, 10_000, 14)),
                sweep("b", List.of(1, 4, 14, 98, 784), BASE::withBlocks),
                sweep("m", List.of(1, 5, 20, 80), m -> BASE.on(Network.ring(m))),
                sweep("batch", List.of(1, 10, 100, 1_000), BASE::withBatch),
                sweep("threads", List.of(1, 2, 4), BASE::withThreads))
            .flatMap(List::stream)
            .toList();
    List<RowGroup> groups =
        List.of(RowGroup.of("dense", dense), named("graph", graphs), named("precision", types));
    String note =
        "DRBSGT in float from m 5, n 784, N 10,000, b 14, batch 100, a ring and one thread. The"
            + " graphs have m 64, n 8,192, b 32 and batches of 8 sparse rows, so that mixing"
            + " counts.";
    return new Suite("sweeps", "One setting at a time", note, 1, 5, groups);
  }

  static Suite backends() {
    int widest = Backend.current().vectorBits();
    String best = widest == 0 ? "scalar" : String.valueOf(widest);
    List<RowGroup> groups = new ArrayList<>();
    for (int bits : List.of(512, 256, 128, 0)) {
      String backend = bits == 0 ? "scalar" : String.valueOf(bits);
      List<RowSpec> specs =
          Stream.of(KernelRows.spec("A", Workload.A), KernelRows.spec("C", Workload.C))
              .map(spec -> bits == widest ? spec : spec.over(best + "/" + spec.name()))
              .toList();
      groups.add(
          RowGroup.of(backend, specs)
              .withFlags("-Dblocktrack.backend=" + backend)
              .unless(() -> Optional.of("needs wider vectors").filter(_ -> bits > widest)));
    }
    String note =
        "Each has a JVM of its own, so a ratio also holds the machine's drift between them.";
    return new Suite("backends", "Vector widths and the scalar backend", note, 1, 6, groups);
  }

  static Suite bytes(Path data) {
    PublicSet mnist = PublicSet.mnist(data);
    List<RowGroup> groups =
        List.of(
            storages("generated", new DataSpec.Pixels(50_000, 784)),
            storages(mnist.name(), mnist).unless(mnist::missing));
    String note =
        "Workload A in float on pixels: generated ones of MNIST's shape, and MNIST itself.";
    return new Suite("bytes", "Rows kept as bytes and as floats", note, 1, 10, groups);
  }

  private static RowGroup storages(String name, DataSpec.Logistic pixels) {
    return RowGroup.of(
        name,
        KernelRows.spec(
            "bytes", Workload.A.over(new DataSpec.Stored(pixels, Storage.UNSIGNED_BYTE))),
        KernelRows.spec("floats", Workload.A.over(new DataSpec.Stored(pixels, Storage.FLOAT)))
            .over("bytes")
            .withTarget(Target.atLeast(2)));
  }

  static Suite methods() {
    DataSpec data = new DataSpec.Gaussian(2_000, 784, 0, Storage.FLOAT);
    List<RowSpec> specs = new ArrayList<>();
    for (Method method : EnumSet.complementOf(EnumSet.of(Method.AUTO, Method.NEWTON))) {
      RowSpec spec = RowSpec.of(method.id(), cache -> byDefault(method, cache.samples(data)));
      specs.add(method == Method.DRBSGT ? spec : spec.over(Method.DRBSGT.id()));
    }
    String note =
        "Float, m 5, n 784, N 2,000, a ring, and each method's defaults. An iteration means"
            + " different work in each, so this ranks no methods; that of Network-DANE and ADMM"
            + " shrinks as they converge. Newton's method is left out, since it soon has nothing to"
            + " do.";
    return new Suite(
        "methods", "An iteration of every method", note, 1, 5, List.of(RowGroup.of("all", specs)));
  }

  private static TimedStep byDefault(Method method, Samples samples) {
    Solver solver =
        Solver.builder(Objective.logistic(samples, Workload.MU), Network.ring(5))
            .method(method)
            .precision(Precision.FLOAT)
            .build();
    String rows = solver.batch() == 0 ? "all rows" : "batch " + solver.batch();
    return KernelRows.stepping(solver).withNote("%s, b %d", rows, solver.blocks());
  }
}
