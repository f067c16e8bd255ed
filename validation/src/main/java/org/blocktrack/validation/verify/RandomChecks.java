package org.blocktrack.validation.verify;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.blocktrack.Engine;
import org.blocktrack.Method;
import org.blocktrack.Precision;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.validation.reference.Case;
import org.blocktrack.validation.reference.Drbsgt;
import org.blocktrack.validation.reference.Matrices;
import org.blocktrack.validation.reference.Polynomial;
import org.blocktrack.validation.reference.Reference;
import org.blocktrack.validation.reference.RowLoss;
import org.blocktrack.validation.reference.State;

/** The seeded random cases, run on this JVM's backend. */
final class RandomChecks {
  static final String BRANCH = "Algorithm 1 case: ";
  private static final int THREADS = 3;

  /**
   * Push-sum divides by weights that an unlucky script makes tiny. The tolerances are absolute, and
   * no float can meet them on the entries in the thousands that result.
   */
  private static final double LARGEST_ENTRY = 10;

  private static final double SMALLEST_WEIGHT = 0.005;

  private final CheckCollector collector;
  private final RandomGenerator random;
  private List<String> losses = RowLoss.NAMES;
  private int drawn;

  RandomChecks(CheckCollector collector, RandomGenerator random) {
    this.collector = collector;
    this.random = random;
  }

  /** A case, and where the reference says that it ends. */
  private record Solved(KernelCase kernelCase, State expected, String description) {}

  void run(int cases) {
    List<Definition> methods = KernelCase.definitions();
    for (Definition method : methods) {
      for (int turn = 0; turn < cases; turn++) {
        Solved solved = solve(method, CaseSize.small(turn, random), turn);
        onEngine(method.id(), solved, Engine.EAGER);
        onLoss(solved);
        if (turn % 4 == 0) {
          onHosts(solved, Engine.EAGER);
        }
      }
      onThreads(
          "long rows", solve(method, CaseSize.wide(random), random.nextInt(1000)), Engine.EAGER);
      for (boolean sampled : List.of(true, false)) {
        onEngine(
            "many rows",
            solve(method, CaseSize.tall(sampled, random), random.nextInt(1000)),
            Engine.EAGER);
      }
    }
    for (Definition method : methods) {
      if (method.takes(Feature.DEFERRED_ENGINE)) {
        deferred(method, cases);
      }
    }
    softmax(cases);
  }

  /** Its tiles take only rows of several vectors, in every storage, whole and in blocks. */
  private void softmax(int cases) {
    losses = List.of("softmax");
    for (int turn = 0; turn < Math.max(6, cases); turn++) {
      Definition method = KernelCase.definition(turn % 4 < 2 ? "drbsgt" : "s-diging");
      onEngine(
          "softmax in tiles", solve(method, CaseSize.tiled(turn, random), 2 * turn), Engine.EAGER);
    }
  }

  private void deferred(Definition method, int cases) {
    for (int turn = 0; turn < cases; turn++) {
      Solved solved = solveSymmetric(method, CaseSize.small(turn, random), turn);
      onEngine("deferred engine", solved, Engine.DEFERRED);
      if (turn % 4 == 0) {
        onHosts(solved, Engine.DEFERRED);
      }
    }
    for (NetworkPair topology : LongRuns.spectra()) {
      CaseSize size = CaseSize.small(0, random).withAgents(topology.network().agents());
      onEngine(
          "deferred engine",
          solve(method, size, topology, random.nextInt(1000), Engine.DEFERRED),
          Engine.DEFERRED);
    }
    onEngine(
        "deferred engine",
        solveSymmetric(method, CaseSize.tall(true, random), random.nextInt(1000)),
        Engine.DEFERRED);
    onThreads(
        "deferred engine",
        solveSymmetric(method, CaseSize.wide(random), random.nextInt(1000)),
        Engine.DEFERRED);
  }

  private Solved solveSymmetric(Definition method, CaseSize size, int turn) {
    return solve(
        method,
        size,
        inTurn(NetworkPair.symmetric(size.agents(), random), turn),
        turn,
        Engine.DEFERRED);
  }

  private Solved solve(Definition method, CaseSize size, int turn) {
    return solve(
        method,
        size,
        inTurn(NetworkPair.suiting(method, size.agents(), random), turn),
        turn,
        Engine.EAGER);
  }

  private Solved solve(
      Definition method, CaseSize size, NetworkPair topology, int turn, Engine engine) {
    KernelCase kernelCase =
        new RandomCases(random, engine == Engine.EAGER, losses).draw(method, size, topology, turn);
    if (method.sendsBlocks()) {
      kernelCase =
          new KernelCase(whileModest(kernelCase.run()), kernelCase.network(), kernelCase.layout());
    }
    Case run = kernelCase.run();
    if (method.id().equals(Method.DRBSGT.id())) {
      countBranches(run);
    }
    int blocks = run.choices().blockSizes().length;
    int batch = size.fitting(method).batch();
    collector.saw("network: " + topology.name(), 1);
    collector.saw("storage: " + kernelCase.layout(), 1);
    collector.saw("loss: " + run.problem().loss().name(), 1);
    collector.sawIf(run.problem().weighting().given().length > 0, "row weights");
    collector.sawIf(run.problem().weighting().balanced(), "balanced classes");
    collector.sawIf(run.problem().freeIntercept(), "a free intercept");
    collector.sawIf(size.agents() == 1, "m = 1");
    collector.sawIf(method.takes(Feature.BLOCKS) && blocks == 1, "b = 1");
    collector.sawIf(blocks > 1 && blocks == run.problem().width(), "b = n");
    collector.sawIf(batch > 100, "batch over 100");
    collector.sawIf(
        run.parameters().chebyshev().rounds() > 2, "Chebyshev mixing in 3 or more rounds");
    collector.sawIf(
        Arrays.stream(run.problem().owners()).distinct().count() < size.agents(),
        "an agent without rows");
    String description =
        String.format(
            Locale.ROOT,
            "case %d (%s, %s network, m = %d, n = %d, N = %d, b = %d, batch %s, %s loss, %s)",
            drawn++,
            method.id(),
            topology.name(),
            size.agents(),
            size.features(),
            size.rows(),
            blocks,
            batch == 0 ? "all" : batch,
            run.problem().loss().name(),
            kernelCase.layout());
    return new Solved(kernelCase, Reference.run(run), description);
  }

  /** Only the reference decides where a case is cut, so no fault of the kernel can hide here. */
  private Case whileModest(Case run) {
    for (int k = 1; k <= run.iterations(); k++) {
      Case start = run.first(k);
      if (Reference.smallestPushSumWeight(start) < SMALLEST_WEIGHT
          || Reference.run(start).largestEntry() > LARGEST_ENTRY) {
        collector.saw("push-sum cut short as ill-conditioned", 1);
        return run.first(k - 1);
      }
    }
    return run;
  }

  /** Shifts by one each time round, so that a network does not always meet the same storage. */
  private static NetworkPair inTurn(List<Supplier<NetworkPair>> choices, int turn) {
    return choices.get((turn + turn / choices.size()) % choices.size()).get();
  }

  private void countBranches(Case run) {
    Drbsgt algorithm = Reference.drbsgt(run);
    for (Drbsgt.Branch branch : Drbsgt.Branch.values()) {
      collector.saw(
          BRANCH + branch.name().toLowerCase(Locale.ROOT).replace('_', ' '),
          algorithm.taken(branch));
    }
  }

  private void onEngine(String check, Solved solved, Engine engine) {
    for (Precision precision : Precision.values()) {
      KernelSettings settings = new KernelSettings(precision, engine, 1);
      compare(check, settings, solved, () -> solved.kernelCase.builtIn(settings).state());
    }
  }

  private void onLoss(Solved solved) {
    KernelSettings settings = KernelSettings.eager(Precision.DOUBLE);
    RowLoss loss = solved.kernelCase.run().problem().loss();
    collector.compare(
        loss.name() + " objective",
        settings,
        solved.description,
        () -> solved.kernelCase.objectiveError(settings));
    if (loss.classes() == 1) {
      compare("host loss", settings, solved, () -> solved.kernelCase.byHostsLoss(settings));
    }
  }

  private void onHosts(Solved solved, Engine engine) {
    Case run = solved.kernelCase.run();
    Definition method = KernelCase.definition(run.method());
    // The host's objective cannot keep an intercept out of a proximal term.
    if ((run.problem().freeIntercept() && method.takes(Feature.PROXIMAL_TERM))
        || !method.takes(Feature.HOST_OBJECTIVE)
        || (method.estimate().remembersRows() && solved.kernelCase.run().sampled())) {
      return;
    }
    String suffix = engine == Engine.DEFERRED ? ", deferred" : "";
    for (Precision precision : Precision.values()) {
      KernelSettings settings = new KernelSettings(precision, engine, 1);
      EmbeddedRuns hosts = new EmbeddedRuns(solved.kernelCase, settings);
      compare("host callback" + suffix, settings, solved, hosts::byCallback);
      if (method.takes(Feature.ASK_AND_TELL)) {
        compare("ask and tell" + suffix, settings, solved, hosts::byAskAndTell);
      }
      if (method.id().equals(Method.DSGT.id())
          && engine == Engine.EAGER
          && solved.kernelCase.run().parameters().chebyshev().equals(Polynomial.NONE)) {
        collector.compare(
            "tracking pass",
            settings,
            solved.description,
            () -> Matrices.largestDifference(hosts.byPass(), solved.expected.x()));
      }
    }
  }

  /** One thread must agree with the reference, and more threads must change no bit. */
  private void onThreads(String check, Solved solved, Engine engine) {
    for (Precision precision : Precision.values()) {
      KernelSettings settings = new KernelSettings(precision, engine, 1);
      compare(
          check,
          settings,
          solved,
          () -> {
            State alone = solved.kernelCase.builtIn(settings).state();
            KernelCase.Result shared =
                solved.kernelCase.builtIn(new KernelSettings(precision, engine, THREADS));
            collector.sawIf(shared.settings().threads() > 1, "more than one thread");
            collector.compare(
                "threads against one",
                precision,
                0,
                solved.description,
                () -> shared.state().differenceFrom(alone));
            return alone;
          });
    }
  }

  private void compare(
      String check, KernelSettings settings, Solved solved, Supplier<State> kernel) {
    collector.compare(
        check, settings, solved.description, () -> kernel.get().differenceFrom(solved.expected));
  }
}
