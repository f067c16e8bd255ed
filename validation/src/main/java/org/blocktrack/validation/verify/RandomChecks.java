package org.blocktrack.validation.verify;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.blocktrack.Engine;
import org.blocktrack.Method;
import org.blocktrack.Precision;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.validation.reference.Case;
import org.blocktrack.validation.reference.RowLoss;
import org.blocktrack.validation.reference.State;
import org.blocktrack.validation.verify.SolvedCases.Wanted;

/** The seeded random cases, run on this JVM's backend. */
final class RandomChecks {
  private static final int THREADS = 3;

  private final CheckCollector collector;
  private final RandomGenerator random;
  private final SolvedCases draw;

  RandomChecks(CheckCollector collector, RandomGenerator random) {
    this.collector = collector;
    this.random = random;
    draw = new SolvedCases(collector, random);
  }

  void run(int cases) {
    List<Definition> methods = KernelCase.definitions();
    for (Definition method : methods) {
      eager(method, cases);
    }
    for (Definition method : methods) {
      if (method.takes(Feature.DEFERRED_ENGINE)) {
        deferred(method, cases);
      }
    }
    softmax(cases);
    newton(cases);
    new QuadraticChecks(collector, draw, random).run(cases);
  }

  /** The small cases alone, on the eager engine. */
  void small(Definition method, int cases) {
    small(method.id(), cases, turn -> draw.eager(method, CaseSize.small(turn, random), turn));
  }

  private void small(String check, int cases, IntFunction<List<SolvedCase>> inTurn) {
    for (int turn = 0; turn < cases; turn++) {
      List<SolvedCase> solved = inTurn.apply(turn);
      onEngine(check, solved);
      solved.stream()
          .filter(each -> each.settings().equals(KernelSettings.eager(Precision.DOUBLE)))
          .forEach(this::onLoss);
      if (turn % 4 == 0) {
        solved.forEach(this::onHosts);
      }
    }
  }

  private void eager(Definition method, int cases) {
    small(method, cases);
    onThreads("long rows", draw.eager(method, CaseSize.wide(random), random.nextInt(1000)));
    for (boolean sampled : List.of(true, false)) {
      onEngine(
          "many rows", draw.eager(method, CaseSize.tall(sampled, random), random.nextInt(1000)));
    }
  }

  private void newton(int cases) {
    for (int turn = 0; turn < Math.max(2 * RowLoss.NAMES.size(), cases); turn++) {
      List<SolvedCase> solved =
          draw.newton(
              new CaseSize(
                  random.nextInt(1, 7), random.nextInt(1, 12), random.nextInt(8, 60), 1, 0, 1),
              turn);
      onEngine(Method.NEWTON.id(), solved);
    }
  }

  /** Its tiles take only rows of several vectors, in every storage, whole and in blocks. */
  private void softmax(int cases) {
    for (int turn = 0; turn < Math.max(6, cases); turn++) {
      Definition method = KernelCase.definition(turn % 4 < 2 ? "drbsgt" : "s-diging");
      onEngine(
          "softmax in tiles",
          draw.eager(
              method,
              CaseSize.tiled(turn, random),
              2 * turn,
              new Wanted(List.of("softmax"), _ -> true)));
    }
  }

  private void deferred(Definition method, int cases) {
    String check = "deferred engine";
    small(check, cases, turn -> draw.deferred(method, CaseSize.small(turn, random), turn));
    for (NetworkPair topology : LongRuns.spectra()) {
      CaseSize size = CaseSize.small(0, random).withAgents(topology.network().agents());
      onEngine(check, draw.deferred(method, size, random.nextInt(1000), topology, Wanted.ANY));
    }
    onEngine(check, draw.deferred(method, CaseSize.tall(true, random), random.nextInt(1000)));
    onThreads(check, draw.deferred(method, CaseSize.wide(random), random.nextInt(1000)));
  }

  private void onEngine(String check, List<SolvedCase> cases) {
    for (SolvedCase solved : cases) {
      compare(check, solved, () -> solved.kernelCase().builtIn(solved.settings()).state());
    }
  }

  private void onLoss(SolvedCase solved) {
    KernelCase kernelCase = solved.kernelCase();
    RowLoss loss = kernelCase.run().problem().loss();
    collector.compare(
        loss.name() + " objective",
        solved.settings(),
        solved.description(),
        () -> kernelCase.objectiveError(solved.settings()));
    if (loss.classes() == 1) {
      compare("host loss", solved, () -> kernelCase.byHostsLoss(solved.settings()));
    }
  }

  private void onHosts(SolvedCase solved) {
    Case run = solved.kernelCase().run();
    Definition method = KernelCase.definition(run.method());
    // The host's objective cannot keep an intercept out of a proximal term.
    if ((run.problem().freeIntercept() && method.takes(Feature.PROXIMAL_TERM))
        || !method.takes(Feature.HOST_OBJECTIVE)
        || (method.estimator().remembersRows() && run.sampled())) {
      return;
    }
    String suffix = solved.settings().engine() == Engine.DEFERRED ? ", deferred" : "";
    EmbeddedRuns hosts = new EmbeddedRuns(solved.kernelCase(), solved.settings());
    compare("host callback" + suffix, solved, hosts::byCallback);
    if (method.takes(Feature.ASK_AND_TELL)) {
      compare("ask and tell" + suffix, solved, hosts::byAskAndTell);
    }
  }

  /** One thread must agree with the reference, and more threads must change no bit. */
  private void onThreads(String check, List<SolvedCase> cases) {
    for (SolvedCase solved : cases) {
      KernelSettings settings = solved.settings();
      compare(
          check,
          solved,
          () -> {
            State alone = solved.kernelCase().builtIn(settings).state();
            KernelCase.Result shared =
                solved
                    .kernelCase()
                    .builtIn(new KernelSettings(settings.precision(), settings.engine(), THREADS));
            collector.sawIf(shared.settings().threads() > 1, "more than one thread");
            collector.compare(
                "threads against one",
                settings.precision(),
                0,
                solved.description(),
                () -> shared.state().differenceFrom(alone));
            return alone;
          });
    }
  }

  private void compare(String check, SolvedCase solved, Supplier<State> kernel) {
    collector.compare(
        check,
        solved.settings(),
        solved.description(),
        () -> kernel.get().differenceFrom(solved.expected()));
  }
}
