package org.blocktrack.internal.solver;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.exchange.ThreadTeam;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Layout;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.memory.Workspace;
import org.blocktrack.internal.objective.Problem;
import org.blocktrack.internal.objective.Proximal;
import org.blocktrack.internal.objective.SmoothObjective;
import org.blocktrack.internal.rule.SteppingMethod;
import org.blocktrack.internal.simd.WarmUp;
import org.blocktrack.internal.store.CheckpointFile;
import org.blocktrack.internal.store.RankCheckpoints;
import org.jspecify.annotations.Nullable;

/** The parts of one solver, put together from its settings. Closing it frees them. */
public final class Assembly implements AutoCloseable {
  private final ResolvedSettings resolved;
  private final Problem problem;
  private final Request request;
  private final Resources resources;
  private final StepChoice steps;
  private final RunIdentity identity;
  private final Course course;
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
    request = asked.laidOut();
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

    new Refusals(request).requireSharedSamples(threads);
    resources =
        Resources.open(
            request.method() instanceof SteppingMethod
                ? request.settings().precision()
                : Element.DOUBLE,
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
      // Ranks must decide alike, though only some may have been given a start.
      hostsStart = exchange.max(request.start() != null || request.hosted() ? 1 : 0) > 0;
      if (saved != null) {
        entries.putAll(identity.entries());
        saved.require(entries);
      }
      course =
          request.method() instanceof SteppingMethod stepping
              ? new SteppingCourse(this, stepping, saved)
              : new NewtonCourse(this, saved);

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

  /**
   * Checks the starts of the first so many agents here, and hands each on in the solver's layout
   * and precision.
   */
  void place(IntFunction<double[]> start, int agents, ObjIntConsumer<MemorySegment> target) {
    Proximal box = request.proximal();
    Layout layout = layout();
    int features = resources.features();
    try (Workspace scratch = new Workspace(resources.element())) {
      MemorySegment row = scratch.row(features);
      for (int local = 0; local < agents; local++) {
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
        target.accept(row, local);
      }
    }
  }

  public ResolvedSettings resolved() {
    return resolved;
  }

  public Problem problem() {
    return problem;
  }

  public Request request() {
    return request;
  }

  public Course course() {
    return course;
  }

  Layout layout() {
    return request.objective().layout();
  }

  public Resources resources() {
    return resources;
  }

  public StepChoice steps() {
    return steps;
  }

  /** Whether the host chose the start, or the objective, so that the start may be the answer. */
  boolean mayStartAtTheAnswer() {
    return hostsStart;
  }

  /** Collective. */
  void save(Path checkpoint, AutoMethod choice) {
    Map<String, String> described = course.beforeSaving();
    if (entries.isEmpty()) {
      entries.putAll(identity.entries());
    }
    entries.putAll(described);
    entries.put(
        CheckpointFile.PATIENCE, choice.mayChangeOver() ? Double.toString(choice.patience()) : "");
    try {
      new RankCheckpoints(checkpoint, resources.exchange())
          .write(course.completed(), entries, archive -> course.persist(archive, described));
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
        course.quiesce();
      }
    } finally {
      release();
    }
  }
}
