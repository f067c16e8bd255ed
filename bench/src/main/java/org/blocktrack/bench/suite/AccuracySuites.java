package org.blocktrack.bench.suite;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.blocktrack.Method;
import org.blocktrack.Precision;
import org.blocktrack.Storage;
import org.blocktrack.bench.accuracy.AutomaticRun;
import org.blocktrack.bench.accuracy.Liblinear;
import org.blocktrack.bench.accuracy.SolvedProblem;
import org.blocktrack.bench.accuracy.SolverSettings;
import org.blocktrack.bench.harness.RowGroup;
import org.blocktrack.bench.harness.RowSpec;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.bench.harness.Target;
import org.blocktrack.bench.harness.TimedStep;
import org.blocktrack.bench.workload.DataCache;
import org.blocktrack.bench.workload.DataSpec;
import org.blocktrack.bench.workload.PublicSet;
import org.blocktrack.bench.workload.Workload;

/** Time to a true gap. One step of these rows is a whole solve, from samples in memory. */
final class AccuracySuites {
  private static final double COARSE = 1e-3;
  private static final double FINE = 1e-6;
  private static final long BUDGET_NANOS = 2_000_000_000;

  private AccuracySuites() {}

  static Suite blocks(Path data) {
    List<RowGroup> groups = new ArrayList<>();
    for (PublicSet set :
        List.of(PublicSet.mnist(data), PublicSet.farmAds(data), PublicSet.news20(data))) {
      groups.add(blocks(set.name(), set).unless(set::missing));
    }
    groups.add(blocks("generated", new DataSpec.Gaussian(500, 100_000, 64, Storage.FLOAT)));
    String note =
        "To f − f* ≤ 1e-3 at μ 0.1, with building the solver: float, m 5, a ring, batch 100,"
            + " default steps and engine, one seed. The iterations needed are found first. MNIST is"
            + " dense; the others are sparse and wide (generated: N 500, n 100,000, 64 entries a"
            + " row).";
    return new Suite("accuracy", "Time to a fixed accuracy, DRBSGT and DSGT", note, 1, 3, groups);
  }

  private static RowGroup blocks(String name, DataSpec data) {
    List<RowSpec> specs = new ArrayList<>();
    for (int blocks : List.of(1, 4, 14)) {
      SolverSettings setting =
          new SolverSettings(
              blocks == 1 ? Method.DSGT : Method.DRBSGT, blocks, 100, Precision.FLOAT);
      Function<DataCache, TimedStep> opener =
          cache -> {
            SolvedProblem solved = SolvedProblem.of(data, Workload.MU, cache);
            solved.warmUp(setting);
            return solved
                .find(setting, COARSE, BUDGET_NANOS)
                .map(run -> solved.timedStep(solved.refine(run), 1))
                .orElseGet(() -> TimedStep.untimed("not there within 2 s"));
          };
      specs.add(
          blocks == 1
              ? RowSpec.of("DSGT", opener)
              : RowSpec.of("DRBSGT, b " + blocks, opener).over("DSGT"));
    }
    return RowGroup.of(name, specs);
  }

  static Suite liblinear(Path data) {
    List<RowGroup> groups = new ArrayList<>();
    for (PublicSet set :
        List.of(
            PublicSet.a9a(data),
            PublicSet.w8a(data),
            PublicSet.mnist(data),
            PublicSet.reuters(data),
            PublicSet.farmAds(data))) {
      Target target = Target.atMost(set.equals(PublicSet.farmAds(data)) ? 2 : 1);
      groups.add(
          RowGroup.of(
                  set.name(),
                  RowSpec.of(
                      "liblinear-java", cache -> Liblinear.best(atOneOverN(set, cache), FINE)),
                  ours("1 thread", set, 1).withTarget(target),
                  ours("2 threads", set, 2))
              .withFlags("-XX:+IgnoreUnrecognizedVMOptions", "-XX:+UseTransparentHugePages")
              .unless(set::missing));
    }
    String note =
        "To f − f* ≤ 1e-6 at μ = 1/N, from samples in memory in each tool's own form. Ours is the"
            + " automatic method in double, on a ring of five agents split by label. It counts"
            + " building the solver, and runs until its own bound proves the gap. liblinear-java is"
            + " centralised and on one thread; its solver and its loosest sufficient eps are"
            + " searched first.";
    return new Suite(
        "liblinear", "Time to a gap of 1e-6, beside liblinear-java", note, 1, 3, groups);
  }

  private static RowSpec ours(String name, PublicSet set, int threads) {
    return RowSpec.of(
            name, cache -> new AutomaticRun(atOneOverN(set, cache), FINE, threads).timedStep())
        .over("liblinear-java");
  }

  private static SolvedProblem atOneOverN(PublicSet set, DataCache cache) {
    return SolvedProblem.of(set, 1.0 / cache.samples(set).rows(), cache);
  }
}
