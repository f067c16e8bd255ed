package org.blocktrack.validation.reference;

import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs a case by the plain twin of its method. */
public final class Reference {
  private Reference() {}

  /**
   * The end as a user reads it. Momentum may carry a point out of the box, but none is shown so.
   */
  public static State run(Case run) {
    State end = iterate(run.mixingByPolynomial());
    return new State(run.prox(end.x(), 0), end.y());
  }

  /** The methods of a family share one twin, and any other has a {@link Twin} of its own name. */
  private static State iterate(Case run) {
    Gradients plain = run.gradients();
    return switch (run.method()) {
      case "drbsgt" -> drbsgt(run).state();
      case "dsgt" -> Tracking.STEP_THEN_MIX.run(run, plain);
      case "drbsgt-memory" -> Tracking.STEP_THEN_MIX.run(run, new BlockMemory(run));
      case "diging", "gnsd", "s-ab" -> Tracking.MIX_THEN_STEP.run(run, plain);
      case "s-diging" -> Tracking.MIX_THEN_STEP.run(run, run.sampled() ? new Saga(run) : plain);
      case "aug-dgm", "push-pull" -> Tracking.MIX_TRACKER_LAST.run(run, plain);
      case "dsgd" -> Tracking.UNTRACKED.run(run, plain);
      case "gsgt" -> new Gossip(run).gsgt();
      case "g-push-pull" -> new Gossip(run).pushPull();
      case "atc" -> new PushSum(run).atc();
      case "block-sonata" -> new PushSum(run).blockSonata();
      default -> twinOf(run.method()).run(run);
    };
  }

  private static Twin twinOf(String method) {
    String name =
        Stream.of(method.split("-"))
            .map(word -> Character.toUpperCase(word.charAt(0)) + word.substring(1))
            .collect(Collectors.joining());
    try {
      return Class.forName(Twin.class.getPackageName() + "." + name)
          .asSubclass(Twin.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException("The reference has no " + method + ".", e);
    }
  }

  /** The smallest weight that ATC or Block-SONATA divides by in the case's last iteration. */
  public static double smallestPushSumWeight(Case run) {
    return new PushSum(run).smallestFinalWeight();
  }

  /** How many iterations CHOCO or BEER makes before the error in one could turn a choice of Q. */
  public static int iterationsBeforeNearTie(Case run, IntToDoubleFunction errorAt) {
    IntStream.Builder ties = IntStream.builder();
    CompressingTwin.Watcher watcher =
        (k, row) -> {
          if (run.parameters().compressor().isNearTie(row, errorAt.applyAsDouble(k))) {
            ties.add(k);
          }
        };
    ((CompressingTwin) twinOf(run.method())).run(run, watcher);
    return ties.build().findFirst().orElse(run.iterations());
  }

  /** Algorithm 1 after the case's last iteration. */
  public static Drbsgt drbsgt(Case run) {
    Drbsgt algorithm = new Drbsgt(run.gradients(), run.choices(), run.x0());
    for (int k = 0; k < run.iterations(); k++) {
      algorithm.iterate(run.steps()[k], run.pullWeights(k));
    }
    return algorithm;
  }
}
