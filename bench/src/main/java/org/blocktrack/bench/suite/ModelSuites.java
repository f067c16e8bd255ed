package org.blocktrack.bench.suite;

import java.util.List;
import java.util.function.Function;
import org.blocktrack.Objective;
import org.blocktrack.Precision;
import org.blocktrack.Samples;
import org.blocktrack.SolverBuilder;
import org.blocktrack.bench.harness.RowGroup;
import org.blocktrack.bench.harness.RowSpec;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.bench.harness.Target;
import org.blocktrack.bench.peer.ArithmeticLimit;
import org.blocktrack.bench.peer.PeerKind;
import org.blocktrack.bench.workload.DataSpec;
import org.blocktrack.bench.workload.Workload;

/** The suites on objectives other than the logistic one. */
final class ModelSuites {
  private static final int CLASSES = 10;
  private static final String BUILT_IN = "logistic";

  private ModelSuites() {}

  static Suite losses() {
    RowGroup group =
        RowGroup.of(
            "A float",
            KernelRows.spec(BUILT_IN, Workload.A),
            onA("the host's logistic", ModelSuites::hostsLogistic).withTarget(Target.atMost(1.5)),
            onA("squared", samples -> Objective.squared(samples, Workload.MU)),
            onA("Huber", samples -> Objective.huber(samples, 1, Workload.MU)),
            onA("squared hinge", samples -> Objective.squaredHinge(samples, Workload.MU)),
            onA(
                "logistic with weights",
                samples -> Objective.logistic(samples, Workload.MU).withBalancedClasses()));
    return new Suite(
        "losses", "An iteration of DRBSGT with each loss", "Workload A.", 1, 10, List.of(group));
  }

  private static Objective hostsLogistic(Samples samples) {
    return Objective.ofMargin(
        samples,
        (z, v) -> Math.log1p(Math.exp(-v * z)),
        (z, v) -> -v / (1 + Math.exp(v * z)),
        0.25,
        Workload.MU);
  }

  private static RowSpec onA(String name, Function<Samples, Objective> objective) {
    return RowSpec.of(
            name,
            cache -> {
              Samples samples = cache.samples(Workload.A.data());
              return KernelRows.stepping(
                  Workload.A.build(objective.apply(samples), samples.features()));
            })
        .over(BUILT_IN);
  }

  static Suite softmax() {
    Workload bytes = Workload.A.over(new DataSpec.Pixels(50_000, 784)).dsgt();
    Workload doubles = bytes.in(Precision.DOUBLE);
    List<RowGroup> groups =
        List.of(
            againstPeak("bytes, double, batch 100", doubles),
            againstPeak("bytes, double, batch 1,000", doubles.withBatch(1000)),
            againstPeak(
                "bytes, double, all rows",
                doubles.withBatch(10_000).with(SolverBuilder::fullBatch)),
            againstPeak("bytes, float, batch 100", bytes),
            RowGroup.of(
                "A float",
                softmax(Workload.A.dsgt()),
                RowSpec.of("read only", cache -> PeerKind.reading(Workload.A, cache))
                    .over(KernelRows.NAME)
                    .withTarget(Target.atLeast(0.7))
                    .unless(PeerKind.C::missing)),
            RowGroup.of(
                "S float",
                softmax(Workload.S.dsgt()).over(BUILT_IN).withTarget(Target.atMost(3)),
                KernelRows.spec(BUILT_IN, Workload.S.dsgt())));
    String note =
        "DSGT with ten classes, on one thread. The bytes have MNIST's shape. A limit's ratio is the"
            + " share of it that the whole step reaches, with its mixing.";
    return new Suite("softmax", "An iteration with softmax", note, 1, 10, groups);
  }

  private static RowGroup againstPeak(String name, Workload workload) {
    RowSpec peak =
        RowSpec.of(
            "multiply-adds only",
            cache -> {
              long entries =
                  (long) workload.agents()
                      * workload.batch()
                      * cache.samples(workload.data()).features();
              return ArithmeticLimit.of(2 * CLASSES * entries, workload.precision());
            });
    return RowGroup.of(
        name,
        softmax(workload),
        peak.over(KernelRows.NAME).withTarget(Target.atLeast(0.5)).unless(PeerKind.C::missing));
  }

  private static RowSpec softmax(Workload workload) {
    return RowSpec.of(
        KernelRows.NAME,
        cache -> {
          Samples samples = cache.samples(new DataSpec.InClasses(workload.data(), CLASSES));
          return KernelRows.stepping(
              workload.build(
                  Objective.softmax(samples, CLASSES, Workload.MU), CLASSES * samples.features()));
        });
  }
}
