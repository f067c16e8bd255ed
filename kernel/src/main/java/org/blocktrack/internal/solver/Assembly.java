package org.blocktrack.internal.solver;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.engine.DeferredState;
import org.blocktrack.internal.engine.EagerState;
import org.blocktrack.internal.engine.LiveLinks;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.engine.State;
import org.blocktrack.internal.engine.StoredGradients;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.exchange.ThreadTeam;
import org.blocktrack.internal.gradient.Draws;
import org.blocktrack.internal.gradient.Sampling;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.memory.Archive;
import org.blocktrack.internal.memory.Layout;
import org.blocktrack.internal.memory.ReorderingArchive;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.memory.Workspace;
import org.blocktrack.internal.objective.Problem;
import org.blocktrack.internal.objective.Proximal;
import org.blocktrack.internal.objective.SmoothObjective;
import org.blocktrack.internal.rule.Messaging;
import org.blocktrack.internal.rule.Rule;
import org.blocktrack.internal.simd.WarmUp;
import org.blocktrack.internal.store.CheckpointFile;
import org.blocktrack.internal.store.RankCheckpoints;
import org.jspecify.annotations.Nullable;

/** The parts of one solver, put together from its settings. Closing it frees them. */
public final class Assembly implements AutoCloseable {
  private final ResolvedSettings resolved;
  private final Problem problem;
  private final boolean hosted;
  private final Layout layout;
  private final Proximal proximal;
  private final Resources resources;
  private final StepChoice steps;
  private final RunIdentity identity;
  private final Iteration iteration;
  private final Monitor monitor;
  private final Divergence divergence;
  private final Fallback fallback;
  private final boolean hostsStart;
  private final boolean allowsThread;

  /** The identity's, once a checkpoint has needed them. */
  private final Map<String, String> entries = new TreeMap<>();

  /** Computes Y_0 = G_0, or restores a checkpoint. If it fails, nothing is left allocated. */
  public static Assembly of(Request request) {
    try {
      return new Assembly(request);
    } catch (IOException e) {
      throw unreadable(request, e);
    }
  }

  /** The checkpoint to resume from, if there is to be one. Collective. */
  static Optional<CheckpointFile> savedRun(Request request) {
    try {
      return request.checkpoint() == null
          ? Optional.empty()
          : Optional.of(new RankCheckpoints(request.checkpoint(), request.exchange()).open());
    } catch (IOException e) {
      throw unreadable(request, e);
    }
  }

  private static UncheckedIOException unreadable(Request request, IOException cause) {
    return new UncheckedIOException(
        "The checkpoint " + request.checkpoint() + " cannot be read: " + cause, cause);
  }

  private Assembly(Request asked) throws IOException {
    new Refusals(asked).run();
    Agreement.require(asked);
    Request request = asked.laidOut();
    layout = request.objective().layout();
    proximal = request.proximal();
    Exchange exchange = request.exchange();
    CheckpointFile saved = savedRun(request).orElse(null);
    if (saved != null) {
      RunIdentity.requireAsked(request, saved);
    }
    boolean eachRowOnce = saved != null && saved.countsEachRowOnce();
    SmoothObjective objective = request.objective();
    Problem planned =
        FormChoice.of(
            request,
            (eachRowOnce ? objective.balancingRows() : objective).bind(exchange, request.agents()),
            saved);
    int threads = threadsThatPay(request, planned, saved);
    hosted = request.hosted();
    new Refusals(request).requireSharedSamples(threads);
    resources =
        Resources.open(
            request.settings().precision(),
            threads,
            exchange,
            request.agents(),
            request.features());
    allowsThread = request.settings().threads() > 1;
    boolean built = false;
    try {
      if (allowsThread) {
        WarmUp.allowThread();
      }
      problem = planned.prepared(resources);
      resolved = ResolvedSettings.of(request, problem, saved);
      steps = new StepChoice(request, resolved, resources, problem, saved);
      identity = new RunIdentity(request, resolved, problem, steps, eachRowOnce);
      iteration = new Iteration(request.method(), ruleParts(request), steps.steps());
      monitor =
          new Monitor(
              resources,
              iteration,
              problem,
              request.proximal(),
              steps,
              resolved.sampling().scaling());
      divergence = new Divergence(exchange, iteration, problem, monitor, steps);
      fallback = new Fallback(iteration.rule(), monitor, request.settings().precision());
      // Ranks must decide alike, though only some may have been given a start.
      hostsStart = exchange.max(request.start() != null || request.hosted() ? 1 : 0) > 0;
      resources.space().commit();
      if (saved == null) {
        start(request);
      } else {
        entries.putAll(identity.entries());
        saved.require(entries);
        boolean hasBest = !saved.setting(CheckpointFile.BEST_POINT).isEmpty();
        saved.read(archive -> persist(archive, hasBest));
        iteration.state().publish();
      }
      divergence.watchGradients();
      built = true;
    } finally {
      if (!built) {
        release();
      }
    }
  }

  /** A host's callback has an unknown cost, so each agent's may have a thread of its own. */
  private static int threadsThatPay(
      Request request, Problem problem, @Nullable CheckpointFile saved) {
    double longestStep =
        ResolvedSettings.stepNanos(request, problem, saved)
            + request.method().estimator().peakNanos(problem.evaluationNanos());
    int ranks = request.exchange().size();
    int paying =
        ThreadTeam.sizeFor(
            Math.min(request.settings().threads(), Runtime.getRuntime().availableProcessors()),
            longestStep / ranks);
    return request.hosted()
        ? Math.clamp(Math.ceilDiv(request.agents(), ranks), paying, request.settings().threads())
        : paying;
  }

  private Rule.Parts ruleParts(Request request) {
    List<Links> rounds = request.network().rounds();
    Sampling sampling = resolved.sampling();
    Messaging messaging = steps.messaging();
    LiveLinks live =
        new LiveLinks(
            resources, rounds, messaging.failures(), messaging.losses(), request.settings().seed());
    State state =
        resolved.deferred()
            ? new DeferredState(resources, rounds.getFirst(), sampling.blocks(), layout)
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
        request.settings().mixingRounds());
  }

  private void start(Request request) {
    Proximal box = request.proximal();
    if (request.start() != null) {
      place(request.start(), box);
    } else if (box.excludesZero() || (request.tunesItself() && box.free().exist())) {
      double[] nearest = new double[request.features()];
      Arrays.setAll(nearest, j -> box.confine(j, 0));
      // A loss with a bounded slope would take long to carry a free intercept far from 0.
      double[] point =
          layout.toHost(request.tunesItself() ? monitor.withBestIntercepts(nearest) : nearest);
      place(_ -> point, box);
    }
    divergence.noteStart();
    if (!request.asksAndTells()) {
      iteration.perform();
    }
  }

  private void place(IntFunction<double[]> start, Proximal box) {
    int features = resources.features();
    try (Workspace scratch = new Workspace(resources.element())) {
      MemorySegment row = scratch.row(features);
      for (int local = 0; local < resources.local(); local++) {
        int agent = resources.first() + local;
        double[] point = start.apply(agent);
        Require.that(
            point.length == features,
            "The start of agent "
                + agent
                + " has "
                + point.length
                + " values. Give "
                + features
                + ".");
        for (int j = 0, one = Stride.of(1); j < features; j += one) {
          resources.element().set(row, j, box.confine(j, point[layout.coordinateAt(j)]));
        }
        Require.that(
            Double.isFinite(resources.ops().norm(row, features)),
            "The start of agent "
                + agent
                + " is not finite in this precision. Give smaller values.");
        iteration.state().place(local, row);
      }
    }
  }

  public ResolvedSettings resolved() {
    return resolved;
  }

  public Problem problem() {
    return problem;
  }

  boolean isHosted() {
    return hosted;
  }

  public Layout layout() {
    return layout;
  }

  Proximal proximal() {
    return proximal;
  }

  public Resources resources() {
    return resources;
  }

  public StepChoice steps() {
    return steps;
  }

  public Iteration iteration() {
    return iteration;
  }

  public Monitor monitor() {
    return monitor;
  }

  public Divergence divergence() {
    return divergence;
  }

  Fallback fallback() {
    return fallback;
  }

  /** Whether the host chose the start, or the objective, so that the start may be the answer. */
  boolean mayStartAtTheAnswer() {
    return hostsStart;
  }

  /** Collective. */
  public void save(Path checkpoint) {
    if (divergence.hasHappened()) {
      throw new ArithmeticException(divergence.message());
    }
    if (entries.isEmpty()) {
      entries.putAll(identity.entries());
    }
    entries.put(CheckpointFile.BEST_POINT, fallback.hasPoint() ? "kept" : "");
    try {
      new RankCheckpoints(checkpoint, resources.exchange())
          .write(iteration.completed(), entries, archive -> persist(archive, fallback.hasPoint()));
    } catch (IOException | UncheckedIOException e) {
      if (e instanceof UncheckedIOException lostPeer && resources.exchange().isBroken()) {
        throw lostPeer;
      }
      throw new UncheckedIOException(
          "The checkpoint "
              + checkpoint
              + " could not be written: "
              + e.getMessage()
              + ". Any earlier one is intact. Check the folder and its free space.",
          e instanceof UncheckedIOException wrapped ? wrapped.getCause() : (IOException) e);
    }
  }

  private void persist(Archive archive, boolean withBestPoint) {
    Archive ordered =
        layout.byFeature() ? new ReorderingArchive(archive, layout, resources.element()) : archive;
    iteration.persist(ordered);
    divergence.persist(archive);
    if (withBestPoint) {
      fallback.persist(ordered);
    }
  }

  private void release() {
    resources.close();
    if (allowsThread) {
      WarmUp.withdrawThread();
    }
  }

  @Override
  public void close() {
    try {
      if (!resources.exchange().isBroken()) {
        iteration.state().quiesce();
        iteration.rule().quiesce();
      }
    } finally {
      release();
    }
  }
}
