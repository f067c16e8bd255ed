package org.blocktrack.validation.verify;

import java.util.List;
import java.util.random.RandomGenerator;
import org.blocktrack.Precision;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.validation.reference.RowLoss;

/** The passes for a host's own loop: every loss in every layout of the rows, on fixed networks. */
record PassChecks(CheckCollector collector, RandomGenerator random) {
  void run(int cases) {
    for (int turn = 0; turn < cases; turn += 4) {
      checkTracking(turn);
    }
    int turn = 0;
    for (String loss : RowLoss.NAMES) {
      for (int layout = 0; layout < RandomCases.LAYOUTS; layout++) {
        check(loss, CaseSize.small(turn, random), turn++);
      }
      check(loss, CaseSize.tall(true, random), turn++);
    }
    check("logistic", CaseSize.wide(random), turn++);
    for (int layout = 0; layout < RandomCases.LAYOUTS; layout++) {
      check("softmax", CaseSize.tiled(turn, random), turn++);
    }
  }

  private void checkTracking(int turn) {
    Definition dsgt = KernelCase.definition("dsgt");
    CaseSize size = CaseSize.small(turn, random);
    NetworkPair topology = NetworkPair.suiting(dsgt, size.agents(), turn, random);
    KernelCase kernelCase =
        new RandomCases(random, false, RowLoss.NAMES).draw(dsgt, size, topology, turn);
    for (Precision precision : Precision.values()) {
      collector.compare(
          "tracking pass",
          KernelSettings.eager(precision),
          kernelCase.describe(topology),
          new PassRuns(kernelCase, precision, /* confined= */ true)::trackingError);
    }
  }

  private void check(String loss, CaseSize size, int turn) {
    // No method is run. Push-Pull gets every fixed network, and DRBSGT gets blocks and batches.
    Definition onAnyNetwork = KernelCase.definition("push-pull");
    Definition inBlocks = KernelCase.definition("drbsgt");
    NetworkPair topology = NetworkPair.suiting(onAnyNetwork, size.agents(), turn, random);
    KernelCase kernelCase =
        new RandomCases(random, false, List.of(loss)).draw(inBlocks, size, topology, turn);
    collector.sawIf(kernelCase.run().sampled(), "gradient pass on a batch");
    for (boolean confined : List.of(true, false)) {
      String memory = confined ? "confined" : "shared";
      String description = memory + " memory (" + kernelCase.describe(topology) + ")";
      collector.saw("passes on " + memory + " memory", 1);
      for (Precision precision : Precision.values()) {
        KernelSettings settings = KernelSettings.eager(precision);
        PassRuns runs = new PassRuns(kernelCase, precision, confined);
        collector.compare("mixing pass", settings, description, () -> runs.mixingError(false));
        collector.compare(
            "mixing pass in place", settings, description, () -> runs.mixingError(true));
        collector.compare("gradient pass", settings, description, runs::wholeGradientError);
        collector.compare(
            "gradient pass in blocks", settings, description, runs::blockGradientError);
      }
    }
  }
}
