package org.blocktrack.bench.suite;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.blocktrack.Method;
import org.blocktrack.Network;
import org.blocktrack.Objective;
import org.blocktrack.Precision;
import org.blocktrack.Samples;
import org.blocktrack.Solver;
import org.blocktrack.SolverBuilder;
import org.blocktrack.Steps;
import org.blocktrack.bench.accuracy.ExactRun;
import org.blocktrack.bench.accuracy.SolvedProblem;
import org.blocktrack.bench.accuracy.TunedRun;
import org.blocktrack.bench.harness.RowGroup;
import org.blocktrack.bench.harness.RowSpec;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.bench.harness.Target;
import org.blocktrack.bench.harness.TimedStep;
import org.blocktrack.bench.peer.ArithmeticLimit;
import org.blocktrack.bench.peer.OpenBlas;
import org.blocktrack.bench.peer.PeerKind;
import org.blocktrack.bench.workload.DataCache;
import org.blocktrack.bench.workload.DataSpec;
import org.blocktrack.bench.workload.Internals;
import org.blocktrack.bench.workload.PublicSet;
import org.blocktrack.bench.workload.Workload;
import org.blocktrack.internal.memory.Rows;

/** Where blocks pay: quadratics, on which a block of the gradient reads only its share. */
final class QuadraticSuite {
  private static final int AGENTS = 5;
  private static final int FEATURES = 784;
  private static final double MU = 0.01;
  private static final String DSGT = "DSGT";
  private static final String ALONE = ", iterations alone";
  private static final String WHOLE = ", with set-up";

  private QuadraticSuite() {}

  static Suite iterations() {
    RowSpec dsgt = RowSpec.of(DSGT, cache -> stepping(cache, 1));
    List<RowGroup> groups =
        List.of(
            againstBlocks(dsgt, 14, 9),
            againstBlocks(dsgt, 56, 20),
            RowGroup.of(
                    "OpenBLAS",
                    dsgt.over("sgemv").withTarget(Target.atMost(1.2)),
                    RowSpec.of("sgemv", cache -> OpenBlas.products(rows(cache), false)),
                    RowSpec.of("ssymv", cache -> OpenBlas.products(rows(cache), true)).over(DSGT))
                .unless(OpenBlas::missing),
            forming(Workload.A),
            forming(Workload.A.in(Precision.DOUBLE)));
    String note =
        "Five agents on a ring, each with a dense Q of 784 rows, in float on one thread. OpenBLAS"
            + " makes only the five products, and ssymv reads half of each Q. Forming is the whole"
            + " set-up of a solver on workload A's rows, against the multiply-adds of one"
            + " triangle.";
    return new Suite("quadratic", "An iteration on a quadratic", note, 1, 10, groups);
  }

  private static RowGroup againstBlocks(RowSpec dsgt, int blocks, double ratio) {
    return RowGroup.of(
        blocks + " blocks",
        RowSpec.of("DRBSGT", cache -> stepping(cache, blocks)),
        dsgt.over("DRBSGT").withTarget(Target.atLeast(ratio)));
  }

  private static List<Samples> matrices(DataCache cache) {
    return IntStream.range(0, AGENTS)
        .mapToObj(agent -> cache.samples(new DataSpec.Symmetric(FEATURES, agent)))
        .toList();
  }

  private static List<Rows> rows(DataCache cache) {
    return matrices(cache).stream().map(Internals::rows).toList();
  }

  private static TimedStep stepping(DataCache cache, int blocks) {
    return KernelRows.stepping(
        Solver.builder(Objective.quadratic(matrices(cache), 0), Network.ring(AGENTS))
            .method(blocks == 1 ? Method.DSGT : Method.DRBSGT)
            .blocks(blocks)
            .precision(Precision.FLOAT)
            .steps(Steps.constant(0.1))
            .build());
  }

  private static RowGroup forming(Workload workload) {
    RowSpec ours =
        RowSpec.of(
            KernelRows.NAME,
            cache -> {
              Objective ridge = Objective.squared(cache.samples(workload.data()), MU);
              Workload exact = workload.with(SolverBuilder::fullBatch);
              return TimedStep.of(
                  () -> {
                    try (Solver solver = exact.build(ridge, FEATURES)) {
                      if (!solver.usesQuadraticForm()) {
                        throw new IllegalStateException("The solver did not form Q.");
                      }
                    }
                  });
            });
    RowSpec peak =
        RowSpec.of(
            "multiply-adds only",
            cache ->
                ArithmeticLimit.of(
                    (long) cache.samples(workload.data()).rows() * FEATURES * (FEATURES + 1) / 2,
                    workload.precision()));
    return RowGroup.of(
        "forming Q, " + KernelRows.lower(workload.precision()),
        ours,
        peak.over(KernelRows.NAME).withTarget(Target.atLeast(0.5)).unless(PeerKind.C::missing));
  }

  static Suite ridge(Path data) {
    PublicSet mnist = PublicSet.mnist(data);
    Function<DataCache, SolvedProblem> solved = cache -> SolvedProblem.of(mnist, false, MU, cache);
    List<RowSpec> like =
        race(Method.DRBSGT, cache -> new ExactRun(solved.apply(cache), 1e-3, false));
    like.add(
        RowSpec.of(
                "sampled DSGT" + WHOLE,
                cache -> new TunedRun(solved.apply(cache), 1e-3).timedStep(List.of(1)))
            .over(Method.DRBSGT.id() + ALONE)
            .withTarget(Target.atLeast(5)));
    List<RowGroup> groups =
        List.of(
            RowGroup.of("like agents, gap 1e-3", like).unless(mnist::missing),
            RowGroup.of(
                    "split by label, gap 1e-6",
                    race(
                        Method.DRBSGT_MEMORY,
                        cache -> new ExactRun(solved.apply(cache), 1e-6, true)))
                .unless(mnist::missing));
    String note =
        "Three runs to a true gap on MNIST, even against odd, with the squared loss and μ = 0.01:"
            + " float, one thread, and five agents on a ring. The block methods and auto have their"
            + " defaults. Exact DSGT has the same matrices and scaling, and the best of its steps."
            + " Sampled DSGT is tuned as in the suite accuracy. The set-up includes forming Q.";
    return new Suite("ridge", "Time to a fixed accuracy, where blocks pay", note, 1, 5, groups);
  }

  private static List<RowSpec> race(Method method, Function<DataCache, ExactRun> run) {
    String ours = method.id();
    return new ArrayList<>(
        List.of(
            RowSpec.of(ours + ALONE, cache -> run.apply(cache).timedStep(method, false, cache)),
            RowSpec.of(ours + WHOLE, cache -> run.apply(cache).timedStep(method, true, cache)),
            RowSpec.of(
                    "exact DSGT" + ALONE,
                    cache -> run.apply(cache).timedStep(Method.DSGT, false, cache))
                .over(ours + ALONE)
                .withTarget(Target.atLeast(5)),
            RowSpec.of(
                    "exact DSGT" + WHOLE,
                    cache -> run.apply(cache).timedStep(Method.DSGT, true, cache))
                .over(ours + WHOLE),
            RowSpec.of(
                    "auto" + WHOLE, cache -> run.apply(cache).timedStep(Method.AUTO, true, cache))
                .over(ours + WHOLE)));
  }
}
