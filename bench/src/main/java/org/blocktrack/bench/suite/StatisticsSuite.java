package org.blocktrack.bench.suite;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.blocktrack.bench.accuracy.AutomaticRun;
import org.blocktrack.bench.accuracy.SolvedProblem;
import org.blocktrack.bench.accuracy.WarmSolver;
import org.blocktrack.bench.harness.RowGroup;
import org.blocktrack.bench.harness.RowSpec;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.bench.harness.Target;
import org.blocktrack.bench.peer.Statistics;
import org.blocktrack.bench.workload.DataCache;
import org.blocktrack.bench.workload.DataSpec;
import org.blocktrack.bench.workload.PublicSet;

/** Races with the statisticians' tools, glum and glmnet. */
final class StatisticsSuite {
  private static final double GAP = 1e-6;
  private static final DataSpec.Counts COUNTS = new DataSpec.Counts(500_000, 10, 30);

  /** About a hundredth of the λ that keeps every weight at 0, where glmnet ends its own path. */
  private static final double LAMBDA = 1e-4;

  private StatisticsSuite() {}

  static Suite suite(Path data) {
    String note =
        "To f − f* ≤ 1e-6, warm, from rows in memory in each tool's own form. Ours is as in the"
            + " suite liblinear. Each peer is centralised, and has the fastest of its variants at"
            + " the loosest tolerance that truly meets the gap. The Poisson table has 500,000 rows,"
            + " ten factors of 30 levels, a free intercept and μ = 1/N. The lasso has λ = 1e-4.";
    return new Suite(
        "statistics",
        "Time to a gap of 1e-6, beside glum and glmnet",
        note,
        1,
        7,
        List.of(poisson(1), poisson(2), lasso(PublicSet.reuters(data))));
  }

  private static RowGroup poisson(int threads) {
    var terms = new SolvedProblem.Terms("poisson", 1.0 / COUNTS.rows(), 0, true);
    Function<DataCache, SolvedProblem> solved = cache -> SolvedProblem.of(COUNTS, terms, cache);
    RowSpec glum =
        RowSpec.of(
            "glum",
            cache ->
                WarmSolver.best(
                    solved.apply(cache),
                    GAP,
                    rows -> Statistics.poisson(rows, terms.mu()),
                    threads,
                    List.of("irls-ls")));
    return race(
        "Poisson, " + threads + (threads == 1 ? " thread" : " threads"),
        solved,
        threads,
        glum.unless(Statistics::missingGlum));
  }

  private static RowGroup lasso(PublicSet set) {
    var terms = new SolvedProblem.Terms("squared", 0, LAMBDA, false);
    Function<DataCache, SolvedProblem> solved = cache -> SolvedProblem.of(set, terms, cache);
    RowSpec glmnet =
        RowSpec.of(
            "glmnet",
            cache ->
                WarmSolver.best(
                    solved.apply(cache),
                    GAP,
                    rows -> Statistics.lasso(rows, LAMBDA, cache.samples(set).features()),
                    1,
                    List.of("1", "4", "8")));
    return race("lasso, " + set.name(), solved, 1, glmnet.unless(Statistics::missingGlmnet))
        .unless(set::missing);
  }

  private static RowGroup race(
      String name, Function<DataCache, SolvedProblem> solved, int threads, RowSpec peer) {
    return RowGroup.of(
        name,
        peer,
        RowSpec.of(
                KernelRows.NAME,
                cache -> new AutomaticRun(solved.apply(cache), GAP, threads).timedStep())
            .over(peer.name())
            .withTarget(Target.atMost(1.5)));
  }
}
