package org.blocktrack.validation.verify;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Stream;
import org.blocktrack.Method;
import org.blocktrack.Precision;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.validation.reference.Case;
import org.blocktrack.validation.reference.Compressor;
import org.blocktrack.validation.reference.Drbsgt;
import org.blocktrack.validation.reference.LinearProblem;
import org.blocktrack.validation.reference.Reference;

/** Counts what the cases held, so that a user can see what a pass covers. */
record CaseTraits(CheckCollector collector) {
  static final String BRANCH = "Algorithm 1 case: ";

  void count(KernelCase kernelCase, NetworkPair topology) {
    Case run = kernelCase.run();
    Definition method = KernelCase.definition(run.method());
    int blocks = run.choices().blockSizes().length;
    collector.saw("network: " + topology.name(), 1);
    collector.saw("storage: " + kernelCase.layout(), 1);
    collector.sawIf(method.takes(Feature.BLOCKS) && blocks == 1, "b = 1");
    collector.sawIf(blocks > 1 && blocks == run.problem().width(), "b = n");
    collector.sawIf(run.choices().longestBatch() > 100, "batch over 100");
    collector.sawIf(
        run.parameters().chebyshev().rounds() > 2, "Chebyshev mixing in 3 or more rounds");
    countProblem(run.problem());
    countOutages(run);
    if (method.id().equals(Method.DRBSGT.id())) {
      countBranches(run);
    }
  }

  /** In iterations, since a case that is cut short checks only those that are kept. */
  void countCompression(Case run, Precision precision, int kept) {
    String kind = run.parameters().compressor() instanceof Compressor.Top ? "top-k" : "quantised";
    String iterations = kind + " iterations, " + precision.name().toLowerCase(Locale.ROOT);
    collector.saw(iterations, kept);
    collector.saw(iterations + ", cut", run.iterations() - kept);
  }

  private void countProblem(LinearProblem problem) {
    collector.saw("loss: " + problem.loss().name(), 1);
    collector.sawIf(problem.weighting().given().length > 0, "row weights");
    collector.sawIf(problem.weighting().balanced(), "balanced classes");
    collector.sawIf(problem.freeIntercept(), "a free intercept");
    collector.sawIf(problem.agents() == 1, "m = 1");
    collector.sawIf(
        Arrays.stream(problem.owners()).distinct().count() < problem.agents(),
        "an agent without rows");
  }

  private void countOutages(Case run) {
    boolean failing = anyPair(run.traffic().downLinks());
    collector.sawIf(failing, "failing links");
    collector.sawIf(failing && !run.mixing().symmetric(), "failing links, asymmetric weights");
    collector.sawIf(failing && run.mixing().period() > 1, "failing links, time-varying network");
    collector.sawIf(anyPair(run.traffic().lostMessages()), "lost messages");
  }

  private static boolean anyPair(int[][][] pairs) {
    return Stream.of(pairs).anyMatch(iteration -> iteration.length > 0);
  }

  private void countBranches(Case run) {
    Drbsgt algorithm = Reference.drbsgt(run);
    for (Drbsgt.Branch branch : Drbsgt.Branch.values()) {
      collector.saw(
          BRANCH + branch.name().toLowerCase(Locale.ROOT).replace('_', ' '),
          algorithm.taken(branch));
    }
  }
}
