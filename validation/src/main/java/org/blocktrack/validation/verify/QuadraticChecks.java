package org.blocktrack.validation.verify;

import java.lang.foreign.Arena;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.blocktrack.BlockGradient;
import org.blocktrack.Engine;
import org.blocktrack.Objective;
import org.blocktrack.Samples;
import org.blocktrack.Solver;
import org.blocktrack.Storage;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.validation.reference.Case;
import org.blocktrack.validation.reference.Matrices;
import org.blocktrack.validation.reference.QuadraticProblem;
import org.blocktrack.validation.verify.SolvedCases.Wanted;

/** Cases with the squared loss, which the kernel gets as matrices or turns into them. */
record QuadraticChecks(CheckCollector collector, SolvedCases draw, RandomGenerator random) {
  static final String FORMED = "squared loss from matrices";

  private static final Wanted SQUARED = new Wanted(List.of("squared"), _ -> true);
  private static final Wanted WITH_TWIN = new Wanted(SQUARED.losses(), QuadraticChecks::hasTwin);

  void run(int cases) {
    int turn = 0;
    for (Definition method : KernelCase.definitions()) {
      for (int round = 0;
          method.takes(Feature.HOST_OBJECTIVE) && round < Math.ceilDiv(cases, 6);
          round++) {
        given(draw.eager(method, CaseSize.small(turn, random), turn++, WITH_TWIN));
      }
      for (int round = 0;
          method.takes(Feature.DEFERRED_ENGINE) && round < Math.ceilDiv(cases, 4);
          round++) {
        given(draw.deferred(method, CaseSize.small(turn, random), turn++, WITH_TWIN));
      }
    }
    for (turn = 0; turn < RandomCases.LAYOUTS; turn++) {
      CaseSize size = new CaseSize(2, random.nextInt(20, 140), 500, random.nextInt(2, 9), 0, 4);
      draw.eager(KernelCase.definition("drbsgt"), size, turn, SQUARED).forEach(this::formed);
    }
  }

  private void formed(SolvedCase solved) {
    KernelSettings settings = new KernelSettings(solved.settings().precision(), Engine.EAGER, 3);
    collector.compare(
        FORMED,
        settings,
        solved.description(),
        () -> {
          KernelCase.Result result = solved.kernelCase().builtIn(settings);
          collector.sawIf(result.fromMatrices(), FORMED);
          return result.state().differenceFrom(solved.expected());
        });
  }

  private static boolean hasTwin(Case run) {
    // Momentum takes the convexity of the sum, which is the twin's μ only if the rows are few.
    boolean momentum = KernelCase.definition(run.method()).estimator().remembersRows();
    boolean twinDiffers = run.sampled() || run.problem().labels().length >= run.problem().width();
    return !run.problem().freeIntercept() && !(momentum && twinDiffers);
  }

  private void given(List<SolvedCase> cases) {
    for (SolvedCase solved : cases) {
      collector.compare(
          solved.kernelCase().run().sampled() ? "quadratic with noise" : "quadratic",
          solved.settings(),
          solved.description(),
          () -> difference(solved));
    }
  }

  /** The noise is what a batch adds to the exact gradient, so that the reference's run applies. */
  private static double difference(SolvedCase solved) {
    KernelCase kernelCase = solved.kernelCase();
    Case run = kernelCase.run();
    QuadraticProblem twin = QuadraticProblem.of(run.problem());
    AtomicInteger k = new AtomicInteger();
    BlockGradient noise =
        request -> {
          double[] x = IntStream.range(0, run.problem().width()).mapToDouble(request::x).toArray();
          double[] error =
              Matrices.minus(
                  run.gradients().at(k.get(), request.agent(), x),
                  twin.gradient(request.agent(), x));
          IntStream.range(request.from(), request.to()).forEach(j -> request.set(j, error[j]));
        };
    var layout =
        new RowStorage(
            Storage.valueOf(solved.settings().precision().name()),
            kernelCase.layout().sparse(),
            0.3);
    try (Arena arena = Arena.ofShared()) {
      List<Samples> matrices =
          IntStream.range(0, twin.q().length)
              .mapToObj(i -> layout.samples(twin.q()[i], twin.c()[i], arena))
              .toList();
      Objective objective = Objective.quadratic(matrices, twin.mu()).withNoise(noise);
      try (Solver solver =
          kernelCase
              .builder(objective, solved.settings())
              .script(kernelCase.script(false))
              .build()) {
        while (k.incrementAndGet() <= run.iterations()) {
          solver.step();
        }
        double[] mean = solver.mean();
        double value = twin.value(mean) + run.l1Term(mean);
        return Math.max(
            Math.abs(solver.metrics().objective() - value),
            kernelCase.result(solver, solved.settings()).state().differenceFrom(solved.expected()));
      }
    }
  }
}
