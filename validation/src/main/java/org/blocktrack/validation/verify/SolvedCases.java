package org.blocktrack.validation.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import org.blocktrack.Engine;
import org.blocktrack.Method;
import org.blocktrack.Precision;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.validation.reference.Case;
import org.blocktrack.validation.reference.Reference;
import org.blocktrack.validation.reference.RowLoss;
import org.blocktrack.validation.reference.State;

/** Draws cases and solves them by the reference. Each comes once for each precision. */
final class SolvedCases {
  private final CheckCollector collector;
  private final CaseTraits traits;
  private final RandomGenerator random;
  private int drawn;

  /** The losses to draw from. A case that is not usable is dropped before it is counted as seen. */
  record Wanted(List<String> losses, Predicate<Case> usable) {
    static final Wanted ANY = new Wanted(RowLoss.BOUNDED, _ -> true);
  }

  SolvedCases(CheckCollector collector, RandomGenerator random) {
    this.collector = collector;
    this.random = random;
    traits = new CaseTraits(collector);
  }

  List<SolvedCase> eager(Definition method, CaseSize size, int turn) {
    return eager(method, size, turn, Wanted.ANY);
  }

  List<SolvedCase> eager(Definition method, CaseSize size, int turn, Wanted wanted) {
    NetworkPair topology = NetworkPair.suiting(method, size.agents(), turn, random);
    KernelCase kernelCase =
        new RandomCases(random, true, wanted.losses).draw(method, size, topology, turn);
    return solve(kernelCase, topology, wanted, Engine.EAGER);
  }

  /** It works in double, and only its end is compared. */
  List<SolvedCase> newton(CaseSize size, int turn) {
    Definition method = KernelCase.definition(Method.NEWTON.id());
    NetworkPair topology = NetworkPair.suiting(method, size.agents(), turn, random);
    KernelCase kernelCase =
        new RandomCases(random, false, List.of(RowLoss.NAMES.get(turn / 2 % RowLoss.NAMES.size())))
            .draw(method, size, topology, turn);
    traits.count(kernelCase, topology);
    return List.of(
        new SolvedCase(
            kernelCase,
            KernelSettings.eager(Precision.DOUBLE),
            Reference.run(kernelCase.run()),
            "case " + drawn++ + " (newton, " + kernelCase.describe(topology) + ")"));
  }

  List<SolvedCase> deferred(Definition method, CaseSize size, int turn) {
    return deferred(method, size, turn, Wanted.ANY);
  }

  List<SolvedCase> deferred(Definition method, CaseSize size, int turn, Wanted wanted) {
    return deferred(method, size, turn, NetworkPair.symmetric(size.agents(), turn, random), wanted);
  }

  List<SolvedCase> deferred(
      Definition method, CaseSize size, int turn, NetworkPair topology, Wanted wanted) {
    KernelCase kernelCase =
        new RandomCases(random, false, wanted.losses).draw(method, size, topology, turn);
    return solve(kernelCase, topology, wanted, Engine.DEFERRED);
  }

  private List<SolvedCase> solve(
      KernelCase whole, NetworkPair topology, Wanted wanted, Engine engine) {
    if (!wanted.usable.test(whole.run())) {
      return List.of();
    }
    Definition method = KernelCase.definition(whole.run().method());
    SafeLength safe = new SafeLength(whole.run());
    KernelCase modest = whileModest(whole, method, safe);
    traits.count(modest, topology);
    String description =
        "case " + drawn++ + " (" + method.id() + ", " + whole.describe(topology) + ")";
    List<SolvedCase> solved = new ArrayList<>();
    for (Precision precision : Precision.values()) {
      KernelCase kept =
          method.takes(Feature.COMPRESSION) ? beforeNearTie(modest, precision, safe) : modest;
      State end = safe.after(kept.run().iterations());
      solved.add(new SolvedCase(kept, new KernelSettings(precision, engine, 1), end, description));
    }
    return solved;
  }

  private KernelCase whileModest(KernelCase whole, Definition method, SafeLength safe) {
    boolean pushSum = method.sendsBlocks();
    int kept = pushSum ? safe.ofPushSum() : safe.ofDivergence();
    collector.sawIf(
        kept < whole.run().iterations(),
        pushSum ? "push-sum cut short as ill-conditioned" : "cut short as diverging");
    return whole.first(kept);
  }

  private KernelCase beforeNearTie(KernelCase whole, Precision precision, SafeLength safe) {
    int kept = safe.ofCompression(whole.run().iterations(), precision);
    traits.countCompression(whole.run(), precision, kept);
    return whole.first(kept);
  }
}
