package org.blocktrack.validation.verify;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.blocktrack.Engine;
import org.blocktrack.Precision;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.validation.reference.Reference;
import org.blocktrack.validation.reference.RowLoss;
import org.blocktrack.validation.reference.State;

/** Draws cases and solves them by the reference. Each comes once for each precision. */
final class SolvedCases {
  private final CheckCollector collector;
  private final CaseTraits traits;
  private final RandomGenerator random;
  private int drawn;

  SolvedCases(CheckCollector collector, RandomGenerator random) {
    this.collector = collector;
    this.random = random;
    traits = new CaseTraits(collector);
  }

  List<SolvedCase> eager(Definition method, CaseSize size, int turn) {
    return eager(method, size, turn, RowLoss.NAMES);
  }

  List<SolvedCase> eager(Definition method, CaseSize size, int turn, List<String> losses) {
    NetworkPair topology = NetworkPair.suiting(method, size.agents(), turn, random);
    KernelCase kernelCase =
        new RandomCases(random, true, losses).draw(method, size, topology, turn);
    return solve(kernelCase, topology, Engine.EAGER);
  }

  List<SolvedCase> deferred(Definition method, CaseSize size, int turn) {
    return deferred(method, size, turn, NetworkPair.symmetric(size.agents(), turn, random));
  }

  List<SolvedCase> deferred(Definition method, CaseSize size, int turn, NetworkPair topology) {
    KernelCase kernelCase =
        new RandomCases(random, false, RowLoss.NAMES).draw(method, size, topology, turn);
    return solve(kernelCase, topology, Engine.DEFERRED);
  }

  private List<SolvedCase> solve(KernelCase whole, NetworkPair topology, Engine engine) {
    Definition method = KernelCase.definition(whole.run().method());
    KernelCase modest = method.sendsBlocks() ? whileModest(whole) : whole;
    traits.count(modest, topology);
    String description =
        "case " + drawn++ + " (" + method.id() + ", " + whole.describe(topology) + ")";
    Map<Integer, State> ends = new HashMap<>();
    List<SolvedCase> solved = new ArrayList<>();
    for (Precision precision : Precision.values()) {
      KernelCase kept =
          method.takes(Feature.COMPRESSION) ? beforeNearTie(modest, precision) : modest;
      State end = ends.computeIfAbsent(kept.run().iterations(), _ -> Reference.run(kept.run()));
      solved.add(new SolvedCase(kept, new KernelSettings(precision, engine, 1), end, description));
    }
    return solved;
  }

  private KernelCase whileModest(KernelCase whole) {
    int kept = SafeLength.ofPushSum(whole.run());
    collector.sawIf(kept < whole.run().iterations(), "push-sum cut short as ill-conditioned");
    return whole.first(kept);
  }

  private KernelCase beforeNearTie(KernelCase whole, Precision precision) {
    int kept = SafeLength.ofCompression(whole.run(), precision);
    traits.countCompression(whole.run(), precision, kept);
    return whole.first(kept);
  }
}
