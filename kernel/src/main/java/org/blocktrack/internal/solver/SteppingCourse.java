package org.blocktrack.internal.solver;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import org.blocktrack.internal.engine.DeferredState;
import org.blocktrack.internal.engine.EagerState;
import org.blocktrack.internal.engine.LiveLinks;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.engine.State;
import org.blocktrack.internal.engine.StoredGradients;
import org.blocktrack.internal.gradient.Draws;
import org.blocktrack.internal.gradient.FeatureScaling;
import org.blocktrack.internal.gradient.Sampling;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.memory.Archive;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Layout;
import org.blocktrack.internal.memory.ReorderingArchive;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.newton.Inference;
import org.blocktrack.internal.newton.Spent;
import org.blocktrack.internal.objective.Problem;
import org.blocktrack.internal.objective.Proximal;
import org.blocktrack.internal.rule.Messaging;
import org.blocktrack.internal.rule.Rule;
import org.blocktrack.internal.rule.SteppingMethod;
import org.blocktrack.internal.store.CheckpointFile;
import org.jspecify.annotations.Nullable;

/** The course of a method whose agents each hold their own rows of X and Y. */
public final class SteppingCourse implements Course {
  final Iteration iteration;
  final Monitor monitor;
  final Divergence divergence;
  final Fallback fallback;
  private final Assembly parts;
  private final Referee referee;

  /** Without and with a tolerance. */
  private final @Nullable StoppingRule[] stoppingRules = new StoppingRule[2];

  /** Computes Y_0 = G_0, restores a checkpoint, or goes on from the course on another problem. */
  SteppingCourse(
      Assembly parts,
      SteppingMethod method,
      @Nullable CheckpointFile saved,
      @Nullable Course before)
      throws IOException {
    this.parts = parts;
    Request request = parts.request();
    Resources resources = parts.resources();
    iteration = new Iteration(method, ruleParts(request), parts.steps().steps());
    referee = new Referee(request, resources, parts.problem());
    monitor =
        new Monitor(
            resources,
            iteration,
            parts.problem(),
            request.proximal(),
            parts.steps(),
            parts.resolved().sampling().scaling(),
            referee);
    divergence =
        new Divergence(resources.exchange(), iteration, parts.problem(), monitor, parts.steps());
    fallback = new Fallback(iteration.rule(), monitor, resources.element());
    resources.space().commit();
    if (before instanceof SteppingCourse earlier) {
      iteration.inherit(earlier.iteration);
      refresh();
    } else if (saved == null) {
      start(request);
    } else {
      saved.read(
          archive ->
              persist(
                  archive,
                  Map.of(CheckpointFile.BEST_POINT, saved.setting(CheckpointFile.BEST_POINT))));
      iteration.state().publish();
    }
    divergence.watchGradients();
  }

  private Rule.Parts ruleParts(Request request) {
    Resources resources = parts.resources();
    ResolvedSettings resolved = parts.resolved();
    Problem problem = parts.problem();
    StepChoice steps = parts.steps();
    List<Links> rounds = request.network().rounds();
    Sampling sampling = resolved.sampling();
    Messaging messaging = steps.messaging();
    LiveLinks live =
        new LiveLinks(
            resources, rounds, messaging.failures(), messaging.losses(), request.settings().seed());
    State state =
        resolved.deferred()
            ? new DeferredState(resources, rounds.getFirst(), sampling.blocks(), parts.layout())
            : new EagerState(
                resources,
                live,
                sampling.blocks(),
                resolved.chebyshev(),
                request.method().sending());
    Draws draws = new Draws(resources, request.settings().seed(), request.settings().script());
    return new Rule.Parts(
        resources,
        request.network(),
        live,
        messaging,
        resolved.chebyshev(),
        problem,
        request.proximal(),
        state,
        problem.oracle(resources, sampling, draws, state),
        new StoredGradients(resources, sampling.blocks(), sampling.estimator().keepsEveryBlock()),
        draws,
        resolved.blocks(),
        sampling,
        request.settings().batch() != null,
        resolved.mixingNanos() / problem.gradientNanos(1),
        steps.damping(),
        request.settings().mixingRounds(),
        steps::origin);
  }

  private void start(Request request) {
    Proximal box = request.proximal();
    if (request.start() != null) {
      place(request.start());
    } else if (box.hosts() != null) {
      double[] nearest = new double[request.features()];
      box.hosts().apply(nearest, 1);
      place(_ -> nearest);
    } else if (box.excludesZero() || (request.tunesItself() && box.free().exist())) {
      double[] nearest = new double[request.features()];
      Arrays.setAll(nearest, j -> box.confine(j, 0));
      // A loss with a bounded slope would take long to carry a free intercept far from 0.
      double[] point =
          parts
              .layout()
              .toHost(request.tunesItself() ? monitor.withBestIntercepts(nearest) : nearest);
      place(_ -> point);
    }
    divergence.noteStart();
    if (!request.asksAndTells()) {
      iteration.perform();
    }
  }

  private void place(IntFunction<double[]> start) {
    parts.place(
        start, parts.resources().local(), (row, agent) -> iteration.state().place(agent, row));
  }

  @Override
  public void refresh() {
    quiesce();
    parts.steps().restartAt(completed());
    fallback.forget();
    monitor.gauge().forget();
    if (parts.request().asksAndTells()) {
      iteration.state().publish();
    } else {
      iteration.retake();
    }
    divergence.noteStart();
    divergence.watchGradients();
  }

  public Iteration iteration() {
    return iteration;
  }

  @Override
  public void perform() {
    iteration.perform();
  }

  @Override
  public long completed() {
    return iteration.completed();
  }

  @Override
  public void requireSound() {
    divergence.requireNone();
  }

  @Override
  public boolean overflowedAlone() {
    return divergence.overflowedAlone();
  }

  @Override
  public Stopping stopping(@Nullable DoubleUnaryOperator tolerance) {
    int kind = tolerance == null ? 0 : 1;
    StoppingRule rule = stoppingRules[kind];
    if (rule == null) {
      rule = new StoppingRule(parts, this, tolerance != null);
      stoppingRules[kind] = rule;
    }
    return rule.begin(tolerance);
  }

  @Override
  public Gauge gauge() {
    return monitor.gauge();
  }

  @Override
  public void mean(double[] into) {
    MemorySegment mean = monitor.mean();
    for (int j = 0, one = Stride.of(1); j < into.length; j += one) {
      into[parts.layout().coordinateAt(j)] = Element.DOUBLE.get(mean, j);
    }
  }

  @Override
  public double[] read(Held what, int agent) {
    int n = parts.resources().features();
    StoredGradients stored = iteration.gradients();
    double[] values =
        switch (what) {
          case POINT -> copy(iteration.state().point(agent), 0, n);
          case TRACKER -> copy(iteration.state().tracker(agent), 0, n);
          case GRADIENT -> copy(stored.row(agent), stored.from(agent), stored.to(agent));
        };
    Proximal box = parts.request().proximal();
    FeatureScaling scaling = parts.resolved().sampling().scaling();
    // Float may have rounded an end of the box outward, and momentum may overshoot one.
    Arrays.setAll(
        values, j -> what == Held.POINT ? box.confine(j, values[j]) : values[j] / scaling.at(j));
    return parts.layout().toHost(values);
  }

  private double[] copy(MemorySegment values, int from, int to) {
    double[] copy = new double[parts.resources().features()];
    for (int j = from, one = Stride.of(1); j < to; j += one) {
      copy[j] = parts.resources().element().get(values, j - from);
    }
    return copy;
  }

  @Override
  public Spent spent() {
    Rule rule = iteration.rule();
    return new Spent(
        iteration.oracle().work(),
        (double) rule.rounds(completed()),
        rule.numbersSent(),
        rule.bytesSent());
  }

  @Override
  public Inference inference() {
    return new Inference(referee.at(monitor.mean()));
  }

  @Override
  public Map<String, String> beforeSaving() {
    if (divergence.hasHappened()) {
      throw new ArithmeticException(divergence.message());
    }
    return Map.of(CheckpointFile.BEST_POINT, fallback.hasPoint() ? "kept" : "");
  }

  @Override
  public void persist(Archive archive, Map<String, String> described) {
    Layout layout = parts.layout();
    Archive ordered =
        layout.byFeature()
            ? new ReorderingArchive(archive, layout, parts.resources().element())
            : archive;
    iteration.persist(ordered, true);
    divergence.persist(archive);
    if (!described.getOrDefault(CheckpointFile.BEST_POINT, "").isEmpty()) {
      fallback.persist(ordered);
    }
  }

  @Override
  public void quiesce() {
    iteration.state().quiesce();
    iteration.rule().quiesce();
  }
}
