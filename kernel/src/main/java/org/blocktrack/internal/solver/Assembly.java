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
import org.blocktrack.internal.gradient.Estimate;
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

/** The parts of one solver, put together from its settings. Closing it frees them. */
public final class Assembly implements AutoCloseable {
  private final ResolvedSettings resolved;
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

  /** Computes Y_0 = G_0, or restores a checkpoint. If it fails, nothing is left allocated. */
  public static Assembly of(Settings settings) {
    try {
      return new Assembly(settings);
    } catch (IOException e) {
      throw unreadable(settings, e);
    }
  }

  /** The checkpoint to resume from, if there is to be one. Collective. */
  static Optional<CheckpointFile> savedRun(Settings settings) {
    try {
      return settings.checkpoint() == null
          ? Optional.empty()
          : Optional.of(new RankCheckpoints(settings.checkpoint(), settings.exchange()).open());
    } catch (IOException e) {
      throw unreadable(settings, e);
    }
  }

  private static UncheckedIOException unreadable(Settings settings, IOException cause) {
    return new UncheckedIOException(
        "The checkpoint " + settings.checkpoint() + " cannot be read: " + cause, cause);
  }

  private Assembly(Settings asked) throws IOException {
    new SettingsCheck(asked).run();
    Agreement.require(asked);
    Settings settings = asked.laidOut();
    layout = settings.objective().layout();
    proximal = settings.proximal();
    Exchange exchange = settings.exchange();
    CheckpointFile saved = savedRun(settings).orElse(null);
    if (saved != null) {
      RunIdentity.requireAsked(settings, saved);
    }
    boolean eachRowOnce = saved != null && saved.countsEachRowOnce();
    SmoothObjective objective = settings.objective();
    Problem problem =
        (eachRowOnce ? objective.balancingRows() : objective).bind(exchange, settings.agents());
    resolved = ResolvedSettings.of(settings, problem, saved);
    int threads = threadsThatPay(settings, resolved, problem);
    new MemoryCheck(settings, resolved, threads).run();
    resources =
        Resources.open(
            settings.precision(), threads, exchange, settings.agents(), settings.features());
    allowsThread = settings.threads() > 1;
    boolean built = false;
    try {
      if (allowsThread) {
        WarmUp.allowThread();
      }
      steps = new StepChoice(settings, resolved, resources, problem, saved);
      identity = new RunIdentity(settings, resolved, problem, steps, eachRowOnce);
      iteration = new Iteration(settings.method(), ruleParts(settings, problem), steps.steps());
      monitor =
          new Monitor(
              resources,
              iteration,
              problem,
              settings.proximal(),
              steps,
              resolved.sampling().scaling());
      divergence = new Divergence(exchange, iteration, problem, monitor, steps);
      fallback = new Fallback(iteration.rule(), monitor, settings.precision());
      // Ranks must decide alike, though only some may have been given a start.
      hostsStart = exchange.max(settings.start() != null || settings.hosted() ? 1 : 0) > 0;
      if (saved == null) {
        start(settings);
      } else {
        saved.require(identity.entries());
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
  private static int threadsThatPay(Settings settings, ResolvedSettings resolved, Problem problem) {
    double longestStep =
        resolved.stepNanos()
            + (resolved.sampling().estimate() == Estimate.SNAPSHOT
                ? problem.evaluationNanos() / 8
                : 0);
    int ranks = settings.exchange().size();
    int paying =
        ThreadTeam.sizeFor(
            Math.min(settings.threads(), Runtime.getRuntime().availableProcessors()),
            longestStep / ranks);
    return settings.hosted()
        ? Math.clamp(Math.ceilDiv(settings.agents(), ranks), paying, settings.threads())
        : paying;
  }

  private Rule.Parts ruleParts(Settings settings, Problem problem) {
    List<Links> rounds = settings.network().rounds();
    Sampling sampling = resolved.sampling();
    Messaging messaging = steps.messaging();
    LiveLinks live =
        new LiveLinks(resources, rounds, messaging.failures(), messaging.losses(), settings.seed());
    State state =
        resolved.deferred()
            ? new DeferredState(resources, rounds.getFirst(), sampling.blocks(), layout)
            : new EagerState(
                resources,
                live,
                sampling.blocks(),
                resolved.chebyshev(),
                settings.method().sending());
    Draws draws = new Draws(resources, settings.seed(), settings.script());
    return new Rule.Parts(
        resources,
        settings.network(),
        live,
        messaging,
        resolved.chebyshev(),
        problem,
        settings.proximal(),
        state,
        problem.oracle(resources, sampling, draws, state),
        new StoredGradients(
            resources, sampling.blocks(), sampling.estimate() == Estimate.BLOCK_MEMORY),
        draws,
        resolved.blocks(),
        sampling,
        settings.batch() != null,
        resolved.mixingNanos() / problem.gradientNanos(1),
        steps.damping(),
        settings.mixingRounds());
  }

  private void start(Settings settings) {
    Proximal box = settings.proximal();
    if (settings.start() != null) {
      place(settings.start(), box);
    } else if (box.excludesZero() || (settings.tunesItself() && box.free().exist())) {
      double[] nearest = new double[settings.features()];
      Arrays.setAll(nearest, j -> box.confine(j, 0));
      // A loss with a bounded slope would take long to carry a free intercept far from 0.
      double[] point =
          layout.toHost(settings.tunesItself() ? monitor.withBestIntercepts(nearest) : nearest);
      place(_ -> point, box);
    }
    divergence.noteStart();
    if (!settings.asksAndTells()) {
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
    Map<String, String> entries = new TreeMap<>(identity.entries());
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
