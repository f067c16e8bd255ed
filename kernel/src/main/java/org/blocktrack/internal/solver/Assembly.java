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
import org.blocktrack.internal.engine.SetUp;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.exchange.ThreadTeam;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Layout;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.memory.Workspace;
import org.blocktrack.internal.objective.LinearObjective;
import org.blocktrack.internal.objective.Problem;
import org.blocktrack.internal.objective.Proximal;
import org.blocktrack.internal.objective.SmoothObjective;
import org.blocktrack.internal.rule.SteppingMethod;
import org.blocktrack.internal.simd.WarmUp;
import org.blocktrack.internal.store.CheckpointFile;
import org.blocktrack.internal.store.EarlierChoices;
import org.blocktrack.internal.store.RankCheckpoints;
import org.jspecify.annotations.Nullable;

/** The parts of one solver, put together from its settings. Closing it frees them. */
public final class Assembly implements AutoCloseable {
  private final ResolvedSettings resolved;
  private final Layout layout;
  private final Resources resources;
  private final StepChoice steps;
  private final Course course;
  private final boolean hostsStart;
  private final boolean allowsThread;
  private final boolean eachRowOnce;

  /** Newton's method can take another penalty in place. */
  private Request request;

  private Problem problem;

  /** The identity's, once a checkpoint has needed them. */
  private final Map<String, String> entries = new TreeMap<>();

  /** Computes Y_0 = G_0, or restores a checkpoint. If it fails, nothing is left allocated. */
  public static Assembly of(Request request) {
    return of(request, null);
  }

  private static Assembly of(Request request, @Nullable Assembly before) {
    try {
      return new Assembly(request, before);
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

  private Assembly(Request asked, @Nullable Assembly before) throws IOException {
    new Refusals(asked).run();
    Agreement.require(asked);
    request = asked.laidOut();
    layout = request.objective().layout();
    Exchange exchange = request.exchange();
    CheckpointFile saved = savedRun(request).orElse(null);
    if (saved != null) {
      RunIdentity.requireAsked(request, saved);
    }
    eachRowOnce = saved != null && saved.countsEachRowOnce();
    SmoothObjective objective = request.objective();
    EarlierChoices earlier = before == null ? saved : before.choices();
    Problem planned =
        FormChoice.of(
            request,
            (eachRowOnce ? objective.balancingRows() : objective).bind(exchange, request.agents()),
            earlier);
    int threads = threadsThatPay(request, planned, earlier);
    new Refusals(request).requireSharedSamples(threads);
    resources =
        Resources.open(
            request.method() instanceof SteppingMethod
                ? request.settings().precision()
                : Element.DOUBLE,
            threads,
            exchange,
            request.agents(),
            request.features(),
            before != null && exchange.all(before.request.objective().sharesFeaturesWith(objective))
                ? before.resources.setUp()
                : new SetUp());
    allowsThread = request.settings().threads() > 1;
    boolean built = false;
    try {
      if (allowsThread) {
        WarmUp.allowThread();
      }
      problem = planned.prepared(resources);
      resolved = ResolvedSettings.of(request, problem, earlier);
      steps = new StepChoice(request, resolved, resources, problem, saved);

      // Ranks must decide alike, though only some may have been given a start.
      hostsStart = exchange.any(request.start() != null || request.hosted() || before != null);
      if (saved != null) {
        entries.putAll(identity().entries());
        saved.require(entries);
      }
      course =
          request.method() instanceof SteppingMethod stepping
              ? new SteppingCourse(this, stepping, saved, before == null ? null : before.course)
              : new NewtonCourse(this, saved, before);

      built = true;
    } finally {
      if (!built) {
        release();
      }
    }
  }

  private RunIdentity identity() {
    return new RunIdentity(request, resolved, problem, steps, eachRowOnce);
  }

  private EarlierChoices choices() {
    Map<String, String> chosen = identity().choices();
    return name -> chosen.getOrDefault(name, "");
  }

  /**
   * These parts if they can take the problem in place, and else new ones that go on from their
   * state. Collective.
   */
  Assembly changedTo(Request next) {
    course.quiesce();
    if (!(course instanceof NewtonCourse newton
        && resources.exchange().all(!eachRowOnce && differsOnlyInStrength(next)))) {
      return of(next, this);
    }
    Agreement.require(next);
    double mu = ((LinearObjective) next.objective()).mu();
    SmoothObjective objective = request.objective().withMu(mu);
    problem = mu == problem.mu() ? problem : objective.bind(next.exchange(), next.agents());
    request = request.on(objective, request.proximal().withL1(next.proximal().l1()));
    entries.clear();
    newton.repenalise();
    return this;
  }

  private boolean differsOnlyInStrength(Request next) {
    return next.objective() instanceof LinearObjective linear
        && linear.sharesLossesWith(request.objective())
        && (linear.mu() > 0) == (problem.mu() > 0)
        && next.proximal().hasTheKinksOf(request.proximal());
  }

  /** The host has changed in place what the objective reads. Collective. */
  void refresh() {
    entries.clear();
    course.refresh();
  }

  double[] mean() {
    double[] mean = new double[resources.features()];
    course.mean(mean);
    return mean;
  }

  /** A host's callback has an unknown cost, so each agent's may have a thread of its own. */
  private static int threadsThatPay(
      Request request, Problem problem, @Nullable EarlierChoices saved) {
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
    return layout;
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
      entries.putAll(identity().entries());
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
