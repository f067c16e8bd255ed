package org.blocktrack.bench.suite;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.blocktrack.bench.accuracy.AutomaticRun;
import org.blocktrack.bench.accuracy.Liblinear;
import org.blocktrack.bench.accuracy.SolvedProblem;
import org.blocktrack.bench.accuracy.TunedRun;
import org.blocktrack.bench.harness.RowGroup;
import org.blocktrack.bench.harness.RowSpec;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.bench.harness.Target;
import org.blocktrack.bench.workload.DataCache;
import org.blocktrack.bench.workload.PublicSet;

/** Time to a true gap. One step of these rows is a whole solve, from samples in memory. */
final class AccuracySuites {

  private static final double FINE = 1e-6;

  private AccuracySuites() {}

  static Suite blocks(Path data) {
    List<RowGroup> groups =
        List.of(
            blocks(PublicSet.farmAds(data), false, 0.01, 3e-2),
            blocks(PublicSet.farmAds(data), true, 0.01, 1e-2),
            blocks(PublicSet.reuters(data), true, 1e-4, 1e-2));
    String note =
        "Three runs to a true gap, with building the solver: float, one thread, and five agents on"
            + " a ring with the rows dealt out in turn. One search tunes both methods on another"
            + " seed. For batches of 16, 64 and 256, and for DRBSGT 2, 4 and 8 even blocks, it"
            + " changes the first and the late steps while that saves iterations. The fastest"
            + " setting is timed.";
    return new Suite("accuracy", "Time to a fixed accuracy, DRBSGT and DSGT", note, 1, 7, groups);
  }

  private static RowGroup blocks(PublicSet set, boolean logistic, double mu, double gap) {
    Function<DataCache, TunedRun> run =
        cache -> new TunedRun(SolvedProblem.of(set, logistic, mu, cache), gap);
    return RowGroup.of(
            set.name() + (logistic ? ", logistic" : ", squared") + ", mu " + mu + ", gap " + gap,
            RowSpec.of("DSGT", cache -> run.apply(cache).timedStep(List.of(1))),
            RowSpec.of("DRBSGT", cache -> run.apply(cache).timedStep(List.of(2, 4, 8)))
                .over("DSGT"))
        .unless(set::missing);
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

      groups.add(
          RowGroup.of(
                  set.name(),
                  RowSpec.of(
                      "liblinear-java", cache -> Liblinear.best(atOneOverN(set, cache), FINE)),
                  ours("1 thread", set, 1).withTarget(Target.atMost(1)),
                  ours("2 threads", set, 2))
              .withHugePages()
              .unless(set::missing));
    }
    String note =
        "To f − f* ≤ 1e-6 at μ = 1/N, from samples in memory in each tool's own form. Ours is the"
            + " automatic method in double, on a ring of five agents split by label. It counts"
            + " building the solver, and runs until its own bound proves the gap. liblinear-java is"
            + " centralised and on one thread; its solver and its loosest sufficient eps are"
            + " searched first.";
    return new Suite(
        "liblinear", "Time to a gap of 1e-6, beside liblinear-java", note, 1, 5, groups);
  }

  private static RowSpec ours(String name, PublicSet set, int threads) {
    return RowSpec.of(
            name, cache -> new AutomaticRun(atOneOverN(set, cache), FINE, threads).timedStep())
        .over("liblinear-java");
  }

  private static SolvedProblem atOneOverN(PublicSet set, DataCache cache) {
    return SolvedProblem.of(set, true, 1.0 / cache.samples(set).rows(), cache);
  }
}
