package org.blocktrack;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.gradient.Curvature;
import org.blocktrack.internal.method.Recipe;
import org.blocktrack.internal.method.Tuning;
import org.blocktrack.internal.store.CheckpointFile;
import org.jspecify.annotations.Nullable;

/** The steps and damping in force: the host's, a checkpoint's, or the defaults. */
final class Schedule {
  private static final String TUNING = "tuning";

  private final Plan plan;
  private final Network network;
  private final Resources resources;
  private final Source.Problem problem;
  private final boolean defaultSteps;
  private final @Nullable Tuning tuning;
  private final Steps steps;
  private final double damping;
  private @Nullable Curvature curvature;

  Schedule(
      SolverBuilder settings,
      Plan plan,
      Resources resources,
      Source.Problem problem,
      @Nullable CheckpointFile saved) {
    this.plan = plan;
    this.resources = resources;
    this.problem = problem;
    network = settings.network;
    Steps given = plan.method() == Method.NETWORK_DANE ? Steps.constant(1) : settings.steps;
    defaultSteps = settings.steps == null && settings.damping == null;
    if (given != null && (settings.damping != null || !plan.recipe().damped())) {
      tuning = null;
      steps = given;
      damping = Objects.requireNonNullElse(settings.damping, 0.0);
      return;
    }
    // A resumed run keeps its steps, even if a later release would choose others.
    tuning =
        Optional.ofNullable(saved)
            .flatMap(Schedule::tuningOf)
            .or(this::defaults)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "Default steps need the objective's curvature. Add withCurvature, or give "
                            + (plan.recipe().damped()
                                ? "a damping, and steps for Block-SONATA."
                                : "steps.")));
    steps = given == null ? stepsOf(tuning) : given;
    damping = Objects.requireNonNullElse(settings.damping, tuning.damping());
  }

  Steps steps() {
    return steps;
  }

  double damping() {
    return damping;
  }

  /** Collective the first time. */
  Optional<Curvature> curvature() {
    if (curvature == null) {
      curvature = problem.curvature(resources).orElse(null);
      Require.that(
          curvature == null || Double.isFinite(curvature.ofOneRow() + curvature.smoothness()),
          "The features are so large that their squares overflow. Scale them down.");
    }
    return Optional.ofNullable(curvature);
  }

  private Optional<Tuning> defaults() {
    return curvature()
        .map(
            known ->
                Tuning.of(
                    plan.recipe(),
                    new Tuning.Problem(
                        known,
                        network.spectrum(),
                        Recipe.Weights.UNDIRECTED.objection(network.rounds()).isEmpty(),
                        network.agents(),
                        plan.blocks().count(),
                        plan.batch())));
  }

  private static Steps stepsOf(Tuning tuning) {
    return tuning.offset() == 0
        ? Steps.constant(tuning.gamma())
        : Steps.diminishing(tuning.gamma(), tuning.offset());
  }

  /** What to try after divergence. Collective. */
  String advice() {
    Optional<Tuning> safe = defaults();
    if (plan.recipe().damped()) {
      return "Try a damping of "
          + Steps.brief(Math.max(10 * damping, safe.map(Tuning::damping).orElse(1.0)))
          + ".";
    }
    double first = steps.at(0);
    return safe.filter(found -> !defaultSteps && stepsOf(found).at(0) < first / 2)
        .map(
            found ->
                "Try the default step, "
                    + Steps.brief(found.gamma())
                    + (found.offset() == 0 ? "" : "," + Steps.brief(found.offset()))
                    + ".")
        .orElse("Try a first step of " + Steps.brief(first / 10) + ", a tenth of this one.");
  }

  /** The defaults that were used, for a checkpoint. */
  Map<String, String> record() {
    return tuning == null
        ? Map.of()
        : Map.of(TUNING, tuning.gamma() + "," + tuning.offset() + "," + tuning.damping());
  }

  private static Optional<Tuning> tuningOf(CheckpointFile saved) {
    return Optional.of(saved.setting(TUNING))
        .filter(text -> !text.isEmpty())
        .map(text -> Stream.of(text.split(",")).mapToDouble(Double::parseDouble).toArray())
        .map(values -> new Tuning(values[0], values[1], values[2]));
  }
}
