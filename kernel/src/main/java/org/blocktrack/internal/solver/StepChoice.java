package org.blocktrack.internal.solver;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.gradient.Curvature;
import org.blocktrack.internal.graph.Spectrum;
import org.blocktrack.internal.objective.Problem;
import org.blocktrack.internal.rule.Conditioning;
import org.blocktrack.internal.rule.DefaultSteps;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.internal.rule.Messaging;
import org.blocktrack.internal.rule.StepSchedule;
import org.blocktrack.internal.rule.SteppingMethod;
import org.blocktrack.internal.store.CheckpointFile;
import org.jspecify.annotations.Nullable;

/** The steps and damping in force: the host's, a checkpoint's, or the method's defaults. */
public final class StepChoice {
  private static final String CHECKPOINT_KEY = "tuning";
  private static final String MESSAGING_KEY = "tuning of messages";

  private final Request request;
  private final ResolvedSettings resolved;
  private final Resources resources;
  private final Problem problem;
  private final @Nullable DefaultSteps chosen;
  private final StepSchedule steps;
  private final double damping;
  private final Messaging messaging;
  private @Nullable Curvature curvature;
  private long origin;

  StepChoice(
      Request request,
      ResolvedSettings resolved,
      Resources resources,
      Problem problem,
      @Nullable CheckpointFile saved) {
    this.request = request;
    this.resolved = resolved;
    this.resources = resources;
    this.problem = problem;
    String changedAt = saved == null ? "" : saved.setting(CheckpointFile.ORIGIN);
    origin = changedAt.isEmpty() ? 0 : Long.parseLong(changedAt);

    StepSchedule given =
        request.method().takes(Feature.STEPS)
            ? request.settings().steps()
            : StepSchedule.constant(1);
    if (given != null && !request.needsDefaultSteps()) {
      chosen = null;
      steps = given;
      damping = Objects.requireNonNullElse(request.settings().damping(), 0.0);
      messaging = chooseMessaging(saved);
      return;
    }
    // A resumed run keeps its steps, even if a later release would choose others.
    chosen =
        Optional.ofNullable(saved)
            .flatMap(StepChoice::recordedIn)
            .or(this::defaults)
            .orElseThrow(new Refusals(request)::lackOfCurvature);
    Require.that(
        (given != null || (chosen.gamma() > 0 && Double.isFinite(chosen.gamma())))
            && (request.settings().damping() != null || Double.isFinite(chosen.damping())),
        "No default step or damping suits these weights, which barely mix. Raise those that are 0"
            + " to rounding, or use newton.");
    steps = given == null ? fromOrigin(chosen.schedule()) : given;
    damping = Objects.requireNonNullElse(request.settings().damping(), chosen.damping());
    messaging = chooseMessaging(saved);
  }

  private StepSchedule fromOrigin(StepSchedule plain) {
    return new StepSchedule(k -> plain.at(Math.max(0, k - origin)), plain.description());
  }

  /**
   * The iteration at which the problem last changed, from which default steps, momentum and checks
   * count.
   */
  long origin() {
    return origin;
  }

  void restartAt(long iteration) {
    origin = iteration;
  }

  private Messaging chooseMessaging(@Nullable CheckpointFile saved) {
    Messaging asked = request.messaging();
    Definition method = request.method();
    if (!method.takes(Feature.CONSENSUS_STEP)) {
      return asked;
    }
    if (saved != null) {
      double[] values = numbers(saved.setting(MESSAGING_KEY));
      return asked.with(values[0], values[1]);
    }
    double localSteps =
        asked.localSteps() > 0
            ? asked.localSteps()
            : method.defaultLocalSteps(steps.at(0) * problem.mu() / request.agents(), spectrum());
    Messaging paced = asked.with(asked.consensusStep(), localSteps);
    return asked.with(method.consensusStep(paced, spectrum()), localSteps);
  }

  /** Of the mixing in use, on average. */
  private Spectrum spectrum() {
    Spectrum whole = resolved.chebyshev().applyTo(request.network().spectrum());
    double reliability = request.messaging().reliability();
    return reliability < 1 ? whole.withLinksUp(reliability) : whole;
  }

  /** With its consensus step and local steps chosen. */
  public Messaging messaging() {
    return messaging;
  }

  public StepSchedule steps() {
    return steps;
  }

  public double damping() {
    return damping;
  }

  /** Collective the first time. */
  Optional<Curvature> curvature() {
    if (curvature == null) {
      curvature = problem.curvature(resources, resolved.sampling()).orElse(null);
      Require.that(
          curvature == null || Double.isFinite(curvature.ofOneRow() + curvature.smoothness()),
          "The features are so large that their squares overflow. Scale them down.");
    }
    return Optional.ofNullable(curvature);
  }

  private Optional<DefaultSteps> defaults() {
    SteppingMethod method = (SteppingMethod) request.method();
    return curvature()
        .map(
            known ->
                method.defaultSteps(
                    new Conditioning(
                        known,
                        request.network().withoutRepeats(),
                        spectrum(),
                        request.messaging(),
                        method.estimator(),
                        resolved.blocks().count(),
                        resolved.sampling().batch())));
  }

  /** What to try after divergence. Collective. */
  String advice() {
    return stepAdvice()
        + (messaging.consensusStep() > 0
            ? " Or try a consensus step of "
                + StepSchedule.brief(messaging.consensusStep() / 2)
                + "."
            : "");
  }

  private String stepAdvice() {
    Optional<DefaultSteps> safe = defaults();
    if (request.method().takes(Feature.DAMPING)) {
      double larger = Math.max(10 * damping, safe.map(DefaultSteps::damping).orElse(1.0));
      return "Try a damping of " + StepSchedule.brief(larger) + ".";
    }
    double first = steps.at(0);
    return safe.filter(
            found -> request.settings().steps() != null && found.schedule().at(0) < first / 2)
        .map(
            found ->
                "Try the default step, "
                    + StepSchedule.brief(found.gamma())
                    + (found.offset() == 0 ? "" : "," + StepSchedule.brief(found.offset()))
                    + ".")
        .orElse("Try a first step of " + StepSchedule.brief(first / 10) + ", a tenth of this one.");
  }

  /** The defaults that were used, for a checkpoint. */
  Map<String, String> record() {
    Map<String, String> record = new HashMap<>();
    record.put(CheckpointFile.ORIGIN, origin == 0 ? "" : Long.toString(origin));
    if (chosen != null) {
      record.put(CHECKPOINT_KEY, chosen.gamma() + "," + chosen.offset() + "," + chosen.damping());
    }
    if (messaging.consensusStep() > 0) {
      record.put(MESSAGING_KEY, messaging.consensusStep() + "," + messaging.localSteps());
    }
    return record;
  }

  private static double[] numbers(String text) {
    return Stream.of(text.split(",")).mapToDouble(Double::parseDouble).toArray();
  }

  private static Optional<DefaultSteps> recordedIn(CheckpointFile saved) {
    return Optional.of(saved.setting(CHECKPOINT_KEY))
        .filter(text -> !text.isEmpty())
        .map(StepChoice::numbers)
        .map(values -> new DefaultSteps(values[0], values[1], values[2]));
  }
}
