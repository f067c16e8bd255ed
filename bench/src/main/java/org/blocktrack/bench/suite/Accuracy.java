package org.blocktrack.bench.suite;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.blocktrack.Method;
import org.blocktrack.Precision;
import org.blocktrack.Storage;
import org.blocktrack.bench.accuracy.Course;
import org.blocktrack.bench.accuracy.Liblinear;
import org.blocktrack.bench.accuracy.Setting;
import org.blocktrack.bench.accuracy.Shortlist;
import org.blocktrack.bench.harness.Contender;
import org.blocktrack.bench.harness.Entry;
import org.blocktrack.bench.harness.Heat;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.bench.harness.Target;
import org.blocktrack.bench.workload.Data;
import org.blocktrack.bench.workload.DataStore;
import org.blocktrack.bench.workload.PublicSet;

/** Time to a true gap. One step of these rows is a whole solve, from samples in memory. */
final class Accuracy {
  private static final double COARSE = 1e-3;
  private static final double FINE = 1e-6;
  private static final long BUDGET_NANOS = 2_000_000_000;

  private Accuracy() {}

  static Suite blocks(Path data) {
    List<Heat> heats = new ArrayList<>();
    for (PublicSet set :
        List.of(PublicSet.mnist(data), PublicSet.farmAds(data), PublicSet.news20(data))) {
      heats.add(blocks(set.name(), set).unless(set::missing));
    }
    heats.add(blocks("generated", new Data.Gaussian(500, 100_000, 64, Storage.FLOAT)));
    String note =
        "To f − f* ≤ 1e-3 at μ 0.1, with building the solver: float, m 5, a ring, batch 100,"
            + " default steps and engine, one seed. The iterations needed are found first. MNIST is"
            + " dense; the others are sparse and wide (generated: N 500, n 100,000, 64 entries a"
            + " row).";
    return new Suite("accuracy", "Time to a fixed accuracy, DRBSGT and DSGT", note, 1, 3, heats);
  }

  private static Heat blocks(String name, Data data) {
    List<Entry> entries = new ArrayList<>();
    for (int blocks : List.of(1, 4, 14)) {
      Setting setting =
          new Setting(blocks == 1 ? Method.DSGT : Method.DRBSGT, blocks, 100, Precision.FLOAT);
      Function<DataStore, Contender> opener =
          store -> {
            Course course = Course.of(data, store);
            course.warmUp(setting);
            return course
                .find(setting, COARSE, BUDGET_NANOS)
                .map(finish -> course.contender(course.refine(finish), 1))
                .orElseGet(() -> Contender.unable("not there within 2 s"));
          };
      entries.add(
          blocks == 1
              ? Entry.of("DSGT", opener)
              : Entry.of("DRBSGT, b " + blocks, opener).over("DSGT"));
    }
    return Heat.of(name, entries);
  }

  static Suite liblinear(Path data) {
    List<Heat> heats = new ArrayList<>();
    for (PublicSet set :
        List.of(PublicSet.mnist(data), PublicSet.a9a(data), PublicSet.farmAds(data))) {
      heats.add(
          Heat.of(
                  set.name(),
                  Entry.of("liblinear-java", store -> Liblinear.best(Course.of(set, store), FINE)),
                  ours("1 thread", set, 1),
                  ours("2 threads", set, 2).aiming(Target.atMost(1)))
              .withFlags("-XX:+IgnoreUnrecognizedVMOptions", "-XX:+UseTransparentHugePages")
              .unless(set::missing));
    }
    String note =
        "To f − f* ≤ 1e-6 at μ 0.1, from samples in memory in each tool's own form. Ours has five"
            + " agents on a ring and default steps, and counts building the solver; its method,"
            + " batch, precision and iterations are searched first. liblinear-java is centralised"
            + " and on one thread; its solver and its loosest sufficient eps are searched first.";
    return new Suite(
        "liblinear", "Time to a gap of 1e-6, beside liblinear-java", note, 1, 3, heats);
  }

  private static Entry ours(String name, PublicSet set, int threads) {
    return Entry.of(
            name,
            store -> {
              Course course = Course.of(set, store);
              return store
                  .once(List.of(set, FINE), Shortlist.class, () -> Shortlist.of(course, FINE))
                  .fastest(threads);
            })
        .over("liblinear-java");
  }
}
