package org.blocktrack.validation.verify;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.blocktrack.Engine;
import org.blocktrack.Method;
import org.blocktrack.Precision;
import org.blocktrack.validation.reference.Case;
import org.blocktrack.validation.reference.Drbsgt;
import org.blocktrack.validation.reference.Matrices;
import org.blocktrack.validation.reference.Reference;
import org.blocktrack.validation.reference.State;

/** The seeded random cases, run on this JVM's backend. */
final class Suite {
  static final String BRANCH = "Algorithm 1 case: ";
  private static final int THREADS = 3;

  /**
   * Push-sum divides by weights that an unlucky script makes tiny. The tolerances are absolute, and
   * no float can meet them on the entries in the thousands that result.
   */
  private static final double LARGEST_ENTRY = 10;

  private static final double SMALLEST_WEIGHT = 0.005;

  private final Tally tally;
  private final RandomGenerator random;
  private int drawn;

  Suite(Tally tally, RandomGenerator random) {
    this.tally = tally;
    this.random = random;
  }

  /** A case, and where the reference says that it ends. */
  private record Solved(Trial trial, State expected, String description) {}

  void run(int cases) {
    for (Method method : Method.values()) {
      for (int turn = 0; turn < cases; turn++) {
        Solved solved = solve(method, Shape.small(turn, random), turn);
        onEngine(method.id(), solved, Engine.EAGER);
        if (turn % 4 == 0) {
          onHosts(solved, Engine.EAGER);
        }
      }
      onThreads("long rows", solve(method, Shape.wide(random), random.nextInt(1000)), Engine.EAGER);
      for (boolean sampled : List.of(true, false)) {
        onEngine(
            "many rows",
            solve(method, Shape.tall(sampled, random), random.nextInt(1000)),
            Engine.EAGER);
      }
    }
    for (Method method : Families.DEFERRED) {
      deferred(method, cases);
    }
  }

  private void deferred(Method method, int cases) {
    for (int turn = 0; turn < cases; turn++) {
      Solved solved = solveSymmetric(method, Shape.small(turn, random), turn);
      onEngine("deferred engine", solved, Engine.DEFERRED);
      if (turn % 4 == 0) {
        onHosts(solved, Engine.DEFERRED);
      }
    }
    for (Topology topology : LongRuns.spectra()) {
      Shape shape = Shape.small(0, random).withAgents(topology.network().agents());
      onEngine(
          "deferred engine", solve(method, shape, topology, random.nextInt(1000)), Engine.DEFERRED);
    }
    onEngine(
        "deferred engine",
        solveSymmetric(method, Shape.tall(true, random), random.nextInt(1000)),
        Engine.DEFERRED);
    onThreads(
        "deferred engine",
        solveSymmetric(method, Shape.wide(random), random.nextInt(1000)),
        Engine.DEFERRED);
  }

  private Solved solveSymmetric(Method method, Shape shape, int turn) {
    return solve(method, shape, inTurn(Topology.symmetric(shape.agents(), random), turn), turn);
  }

  private Solved solve(Method method, Shape shape, int turn) {
    return solve(
        method, shape, inTurn(Topology.suiting(method, shape.agents(), random), turn), turn);
  }

  private Solved solve(Method method, Shape shape, Topology topology, int turn) {
    Trial trial = new RandomTrials(random).draw(method, shape, topology, turn);
    if (Families.PUSH_SUM.contains(method)) {
      trial = new Trial(whileModest(trial.run()), trial.network(), trial.layout());
    }
    Case run = trial.run();
    if (method == Method.DRBSGT) {
      countBranches(run);
    }
    int blocks = run.choices().blockSizes().length;
    int batch = shape.fitting(method).batch();
    tally.saw("network: " + topology.name(), 1);
    tally.saw("storage: " + trial.layout(), 1);
    tally.sawIf(shape.agents() == 1, "m = 1");
    tally.sawIf(method.usesBlocks() && blocks == 1, "b = 1");
    tally.sawIf(blocks > 1 && blocks == shape.features(), "b = n");
    tally.sawIf(batch > 100, "batch over 100");
    tally.sawIf(
        Arrays.stream(run.problem().owners()).distinct().count() < shape.agents(),
        "an agent without rows");
    String description =
        String.format(
            Locale.ROOT,
            "case %d (%s, %s network, m = %d, n = %d, N = %d, b = %d, batch %s, %s loss, %s)",
            drawn++,
            method.id(),
            topology.name(),
            shape.agents(),
            shape.features(),
            shape.rows(),
            blocks,
            batch == 0 ? "all" : batch,
            run.problem().logistic() ? "logistic" : "squared",
            trial.layout());
    return new Solved(trial, Reference.run(run), description);
  }

  /** Only the reference decides where a case is cut, so no fault of the kernel can hide here. */
  private Case whileModest(Case run) {
    for (int k = 1; k <= run.iterations(); k++) {
      Case start = run.first(k);
      if (Reference.smallestPushSumWeight(start) < SMALLEST_WEIGHT
          || Reference.run(start).largestEntry() > LARGEST_ENTRY) {
        tally.saw("push-sum cut short as ill-conditioned", 1);
        return run.first(k - 1);
      }
    }
    return run;
  }

  /** Shifts by one each time round, so that a network does not always meet the same storage. */
  private static Topology inTurn(List<Supplier<Topology>> choices, int turn) {
    return choices.get((turn + turn / choices.size()) % choices.size()).get();
  }

  private void countBranches(Case run) {
    Drbsgt algorithm = Reference.drbsgt(run);
    for (Drbsgt.Branch branch : Drbsgt.Branch.values()) {
      tally.saw(
          BRANCH + branch.name().toLowerCase(Locale.ROOT).replace('_', ' '),
          algorithm.taken(branch));
    }
  }

  private void onEngine(String check, Solved solved, Engine engine) {
    for (Precision precision : Precision.values()) {
      Setup setup = new Setup(precision, engine, 1);
      compare(check, setup, solved, () -> solved.trial.builtIn(setup).state());
    }
  }

  private void onHosts(Solved solved, Engine engine) {
    Method method = Method.of(solved.trial.run().method());
    if (method == Method.S_DIGING) {
      return; // Its table needs the rows.
    }
    String suffix = engine == Engine.DEFERRED ? ", deferred" : "";
    for (Precision precision : Precision.values()) {
      Setup setup = new Setup(precision, engine, 1);
      Hosts hosts = new Hosts(solved.trial, setup);
      compare("host callback" + suffix, setup, solved, hosts::byCallback);
      if (method != Method.NETWORK_DANE) {
        compare("ask and tell" + suffix, setup, solved, hosts::byAskAndTell);
      }
      if (method == Method.DSGT && engine == Engine.EAGER) {
        tally.compare(
            "tracking pass",
            setup,
            solved.description,
            () -> Matrices.largestDifference(hosts.byPass(), solved.expected.x()));
      }
    }
  }

  /** One thread must agree with the reference, and more threads must change no bit. */
  private void onThreads(String check, Solved solved, Engine engine) {
    for (Precision precision : Precision.values()) {
      Setup setup = new Setup(precision, engine, 1);
      compare(
          check,
          setup,
          solved,
          () -> {
            State alone = solved.trial.builtIn(setup).state();
            Trial.Result shared = solved.trial.builtIn(new Setup(precision, engine, THREADS));
            tally.sawIf(shared.setup().threads() > 1, "more than one thread");
            tally.compare(
                "threads against one",
                precision,
                0,
                solved.description,
                () -> shared.state().differenceFrom(alone));
            return alone;
          });
    }
  }

  private void compare(String check, Setup setup, Solved solved, Supplier<State> kernel) {
    tally.compare(
        check, setup, solved.description, () -> kernel.get().differenceFrom(solved.expected));
  }
}
