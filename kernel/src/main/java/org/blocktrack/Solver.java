package org.blocktrack;

import java.io.UncheckedIOException;
import java.lang.foreign.ValueLayout;
import java.nio.file.Path;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.graph.Chebyshev;
import org.blocktrack.internal.objective.HostOracle;
import org.blocktrack.internal.solver.AgentReader;
import org.blocktrack.internal.solver.Assembly;
import org.blocktrack.internal.solver.Iteration;
import org.blocktrack.internal.solver.Monitor;
import org.blocktrack.internal.solver.Request;
import org.blocktrack.internal.solver.RunLoop;
import org.blocktrack.internal.solver.Totals;
import org.blocktrack.internal.solver.Turn;
import org.jspecify.annotations.Nullable;

/**
 * A run of a gradient tracking {@link Method}.
 *
 * {@snippet :
 * try (Solver solver = Solver.builder(Objective.logistic(samples, 0.1), Network.ring(5)).build()) {
 *   solver.run(1_000_000, 1e-3);
 *   double[] model = solver.mean();
 * }
 * }
 *
 * <p>The solver owns its off-heap state and its threads until it is closed; after that whatever
 * uses the state throws {@link IllegalStateException}. Arrays that it returns are copies. One call
 * at a time may use it, and a second, from another thread or a callback, throws the same. Any may
 * call {@link #cancel}, {@link #close}, {@link #iteration} and {@link #latestMetrics}. Reading or
 * measuring changes no later bit. Over MPI or a transport, every rank must make the same calls to
 * step, run, measure, count work, take the mean, save and close.
 */
public final class Solver implements AutoCloseable {
  private final Assembly parts;
  private final Resources resources;
  private final Iteration iteration;
  private final Monitor monitor;
  private final RunLoop loop;
  private final Method method;
  private final String methodReason;
  private final Steps steps;
  private final boolean external;
  private final List<GradientRequest> openRequests;
  private final Turn turn;
  private final AgentReader reader;

  /** True from the start of a run to its end, so also while its observer is called. */
  private volatile boolean running;

  /** True from the start of an iteration to its end, so also after an exception in one. */
  private boolean midway;

  private boolean asked;

  Solver(Request request, @Nullable Steps givenSteps, String methodReason) {
    method = Method.of(request.method().id());
    this.methodReason = methodReason;
    parts = Assembly.of(request);
    resources = parts.resources();
    iteration = parts.iteration();
    monitor = parts.monitor();
    turn = new Turn(parts::close);
    reader = new AgentReader(parts);
    loop = new RunLoop(parts, this::perform);
    steps = givenSteps == null ? new Steps(parts.steps().steps()) : givenSteps;
    external = request.asksAndTells();
    openRequests = external ? openRequests((HostOracle) iteration.oracle()) : List.of();
  }

  /** A live view, so that asking allocates nothing. */
  private static List<GradientRequest> openRequests(HostOracle oracle) {
    List<GradientRequest> all = oracle.requests().stream().map(GradientRequest::new).toList();
    return new AbstractList<>() {
      @Override
      public GradientRequest get(int index) {
        return all.get(oracle.awake(Objects.checkIndex(index, size())));
      }

      @Override
      public int size() {
        return oracle.awakeCount();
      }
    };
  }

  /**
   * {@return a builder with the default settings}
   *
   * @param objective what to minimise
   * @param network the agents and their weights
   */
  public static SolverBuilder builder(Objective objective, Network network) {
    return new SolverBuilder(objective, network);
  }

  /**
   * Makes one iteration. Once the JIT has compiled it, it allocates nothing.
   *
   * @throws ArithmeticException if a gradient is not finite, or the host's gradients run away, with
   *     the cause; over MPI only {@link #run} looks for that
   */
  public void step() {
    turn.take();
    try {
      requireMayIterate();
      perform();
      parts.divergence().requireNone();
    } finally {
      turn.end();
    }
  }

  private void perform() {
    midway = true;
    iteration.perform();
    midway = false;
  }

  /**
   * Makes so many more iterations, unless they diverge or are cancelled.
   *
   * @param iterations from 0
   * @return why the run ended
   */
  public Outcome run(long iterations) {
    return run(iterations, 0);
  }

  /**
   * Runs until {@link Metrics#gapBound} is within a tolerance. It is checked often enough to waste
   * few iterations, and seldom enough to cost little. A start that the host gave is checked too,
   * and kept if it meets the tolerance.
   *
   * @param iterations the most to make
   * @param tolerance the bound on f(x̄) − f* to reach, or 0 for none
   * @return why the run ended
   */
  public Outcome run(long iterations, double tolerance) {
    return run(iterations, tolerance, _ -> Long.MAX_VALUE);
  }

  /**
   * Runs with an observer, which does not change where the run stops unless it cancels.
   *
   * @param iterations the most to make
   * @param tolerance the bound on f(x̄) − f* to reach, or 0 for none
   * @param observer for progress, traces and checkpoints
   * @return why the run ended
   */
  public Outcome run(long iterations, double tolerance, RunObserver observer) {
    return runUntil(
        iterations,
        Require.notNegative(tolerance, "The tolerance") == 0 ? null : _ -> tolerance,
        observer);
  }

  /**
   * Runs to a tolerance that depends on the objective. For example, {@code f -> 1e-6 * f} is a
   * relative one.
   *
   * @param iterations the most to make
   * @param tolerance gives the bound to reach when f(x̄) has this value; it may be called with
   *     other values too
   * @param observer for progress, traces and checkpoints
   * @return why the run ended
   */
  public Outcome run(long iterations, DoubleUnaryOperator tolerance, RunObserver observer) {
    return runUntil(iterations, Objects.requireNonNull(tolerance), observer);
  }

  private Outcome runUntil(
      long iterations, @Nullable DoubleUnaryOperator tolerance, RunObserver observer) {
    Require.atLeast(0, iterations, "The number of iterations");
    Objects.requireNonNull(observer, "observer");
    return turn.during(
        () -> {
          requireMayIterate();
          running = true;
          try {
            return new Outcome(
                loop.run(iterations, tolerance, () -> turn.lend(() -> observer.observe(this))));
          } finally {
            running = false;
          }
        });
  }

  /**
   * Starts an iteration for {@link Objective#external}: moves X and asks for gradients. Answer
   * every request, on any threads, then call {@link #tell}; one left unanswered is a zero gradient.
   * The first pair of calls only sets Y_0 = G_0.
   *
   * @return a request for each agent that is awake; the solver reuses the list
   */
  public List<GradientRequest> ask() {
    turn.take();
    try {
      requireWhole();
      if (!external) {
        throw new IllegalStateException(
            "ask is for Objective.external. This objective has its own gradients: call step or"
                + " run.");
      }
      midway = true;
      iteration.begin();
      asked = true;
      return openRequests;
    } finally {
      turn.end();
    }
  }

  /**
   * Ends the iteration that {@link #ask} started, with the gradients written to its requests.
   *
   * @throws ArithmeticException if a gradient is not finite, or the gradients run away, with the
   *     cause
   */
  public void tell() {
    turn.take();
    try {
      if (!asked) {
        requireWhole();
        throw new IllegalStateException("No request is open. Call ask first.");
      }
      asked = false;
      ((HostOracle) iteration.oracle()).inspectAll();
      iteration.finish();
      midway = false;
      parts.divergence().requireNone();
    } finally {
      turn.end();
    }
  }

  /** Stops the run in progress, or else the next one, after the current iteration. */
  public void cancel() {
    loop.cancel();
  }

  /** {@return k, the number of iterations made, counting those before a checkpoint} */
  public long iteration() {
    return iteration.completed();
  }

  /**
   * {@return x̄, the mean of all agents' points: the model} With an L1 term or a box, the agents'
   * weights may only tend to 0 or to an end. The model's are exactly there if the next step says
   * so.
   */
  public double[] mean() {
    return read(() -> parts.layout().toHost(monitor.mean().toArray(ValueLayout.JAVA_DOUBLE)));
  }

  /**
   * {@return the point x_i}
   *
   * @param agent i, which this process must hold
   */
  public double[] x(int agent) {
    return read(() -> reader.x(agent));
  }

  /**
   * {@return the tracker y_i}
   *
   * @param agent i, which this process must hold
   */
  public double[] y(int agent) {
    return read(() -> reader.y(agent));
  }

  /**
   * {@return g_i, the stored gradient that Y counts, with zeros outside its block} The agents'
   * trackers and these have the same sum, but in the push-sum methods, which weigh the trackers,
   * and in R-FAST, where part of the sum is on its way.
   *
   * @param agent i, which this process must hold
   */
  public double[] g(int agent) {
    return read(() -> reader.g(agent));
  }

  int agents() {
    return resources.agents();
  }

  /** {@return the metrics now, at the cost of a pass over the data} */
  public Metrics metrics() {
    return turn.during(
        () -> {
          requireWhole();
          return new Metrics(monitor.metrics());
        });
  }

  /** {@return the metrics last computed, by the host or by a check of the tolerance; free} */
  public Optional<Metrics> latestMetrics() {
    return monitor.latest().map(Metrics::new);
  }

  /**
   * {@return of the metrics computed since the last run began, those with the lowest objective}
   * Compare them with the last ones to see whether a run has got worse.
   */
  public Optional<Metrics> bestMetrics() {
    return monitor.best().map(Metrics::new);
  }

  /**
   * {@return the work of all agents so far, in gradients of single rows} A block counts as its
   * share of the coordinates.
   */
  public double gradientWork() {
    return totals().work();
  }

  /** {@return the numbers that agents have so far sent to each other} */
  public double numbersSent() {
    return totals().numbers();
  }

  /**
   * {@return the bytes of those messages, with any indices and scales} A lost message counts, and a
   * link that is down carries none. Checks and the headers of the network do not count.
   */
  public double bytesSent() {
    return totals().bytes();
  }

  private Totals totals() {
    return read(() -> Totals.of(iteration, resources.exchange()));
  }

  /** {@return the rounds of messages so far} Messages that can travel together count as one. */
  public long rounds() {
    return iteration.rule().rounds(iteration());
  }

  /** {@return the method in use, never {@link Method#AUTO}} */
  public Method method() {
    return method;
  }

  /** {@return why that method is in use, as a clause for people} */
  public String methodReason() {
    return methodReason;
  }

  /** {@return K, the exchanges in each Chebyshev mixing, or 0 if W is used as it is} */
  public int chebyshevRounds() {
    Chebyshev polynomial = parts.resolved().chebyshev();
    return polynomial.isPlain() ? 0 : polynomial.rounds();
  }

  /** {@return whether features in small units get larger steps than {@link #steps}} */
  public boolean scalesFeatures() {
    return !parts.resolved().sampling().scaling().isNone();
  }

  /**
   * {@return whether gradients come from each agent's Q_i, so that a block reads only its share}
   */
  public boolean usesQuadraticForm() {
    return parts.problem().isQuadratic();
  }

  /**
   * {@return the time that this solver's runs spent inside iterations, without checks or observers}
   */
  public double stepSeconds() {
    return loop.stepSeconds();
  }

  /** {@return the engine in use, never {@link Engine#AUTO}} */
  public Engine engine() {
    return parts.resolved().deferred() ? Engine.DEFERRED : Engine.EAGER;
  }

  /** {@return the threads in use, counting the caller's} */
  public int threads() {
    return resources.team().size();
  }

  /** {@return b} */
  public int blocks() {
    return parts.resolved().blocks().count();
  }

  /** {@return ε, or 0 for exact gradients} Where it is planned, this is the agents' mean now. */
  public int batch() {
    return iteration.rule().plannedBatch().orElse(parts.resolved().sampling().batch());
  }

  /**
   * {@return the steps in use} Network-DANE and ADMM have none, and report a constant 1. Where
   * {@link Method#ACC_VR} plans its own, these are the steps for the worst case.
   */
  public Steps steps() {
    return steps;
  }

  /** {@return the damping in use, or 0 for a method without one} */
  public double damping() {
    return parts.steps().damping();
  }

  /** {@return the consensus step in use, or 0 for a method without one} */
  public double consensusStep() {
    return parts.steps().messaging().consensusStep();
  }

  /** {@return the mean iterations for each exchange, or 0 for a method without local steps} */
  public double localSteps() {
    return parts.steps().messaging().localSteps();
  }

  /**
   * Writes a checkpoint for {@link SolverBuilder#resume}: versioned, checksummed, and with the
   * random streams. If the write fails or the process dies, the last good one remains. Over MPI
   * each rank writes the path with {@code .rank} and its number added.
   *
   * @param checkpoint the file to replace
   * @throws ArithmeticException if the run has diverged; nothing is written
   * @throws UncheckedIOException if the write fails
   */
  public void save(Path checkpoint) {
    Objects.requireNonNull(checkpoint, "checkpoint");
    turn.take();
    try {
      requireWhole();
      parts.save(checkpoint);
    } finally {
      turn.end();
    }
  }

  private <T> T read(Supplier<T> reading) {
    return turn.briefly(
        () -> {
          requireWhole();
          return reading.get();
        });
  }

  private void requireMayIterate() {
    requireWhole();
    if (running) {
      throw new IllegalStateException(
          "A run is under way. Its observer may read, measure, save and cancel, but not step or"
              + " run.");
    }
    if (external) {
      throw new IllegalStateException(
          "Objective.external has no gradients of its own. Call ask and tell.");
    }
  }

  private void requireWhole() {
    if (midway) {
      throw new IllegalStateException(
          asked
              ? "Requests are open. Answer them and call tell first."
              : "An iteration ended with an exception, so the state is not whole."
                  + " Close the solver and resume from a checkpoint.");
    }
  }

  /**
   * Frees the memory and ends the threads. Closing again does nothing. If another call is under
   * way, that call ends after its current iteration, frees them, and throws. With other ranks, it
   * first waits for the messages of the last iteration, and so may throw for a lost peer.
   */
  @Override
  public void close() {
    turn.close();
    loop.cancel();
  }
}
