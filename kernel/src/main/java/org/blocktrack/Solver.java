package org.blocktrack;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleUnaryOperator;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.graph.Chebyshev;
import org.blocktrack.internal.objective.HostOracle;
import org.blocktrack.internal.solver.Assembly;
import org.blocktrack.internal.solver.Course;
import org.blocktrack.internal.solver.Session;
import org.blocktrack.internal.solver.SteppingCourse;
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
  private final Session session;
  private final @Nullable Steps givenSteps;
  private List<GradientRequest> openRequests;

  Solver(Session session, @Nullable Steps givenSteps) {
    this.session = session;
    this.givenSteps = givenSteps;
    openRequests = openRequests();
  }

  private Assembly parts() {
    return session.parts();
  }

  /** A live view, so that asking allocates nothing. */
  private List<GradientRequest> openRequests() {
    if (!parts().request().asksAndTells()) {
      return List.of();
    }
    HostOracle oracle = (HostOracle) session.iteration().oracle();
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
    session.step();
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
    return new Outcome(
        session.run(iterations, tolerance, () -> observer.observe(this)), iteration());
  }

  /**
   * Goes on with another problem from where the run is. The gradients are computed anew, and the
   * trackers corrected by the difference. The method, blocks, scaling and engine stay. Default
   * steps are chosen anew and start again, while given ones go on. What was worked out from the
   * same {@link Samples}, owners and weights is kept. A checkpoint taken afterwards resumes with
   * the new objective.
   *
   * @param objective of the same kind and width, with any μ, L1 term, bounds, labels, weights and
   *     rows
   * @throws IllegalArgumentException if the solver cannot take it; it is then as it was
   */
  public void change(Objective objective) {
    session.change(objective.smooth(), objective.proximal());
    openRequests = openRequests();
  }

  /**
   * Takes in what the host has overwritten since the last run, as {@link #change} would, and runs.
   * That may be a quadratic's c_i, or whatever its own gradient, loss or proximal map reads, within
   * the curvature that it stated. Once the JIT has compiled it, it allocates nothing for a
   * quadratic or the host's objective in one process.
   *
   * @param iterations the most to make
   * @param tolerance the bound on f(x̄) − f* to reach, or 0 for none
   * @return why the run ended
   */
  public Stop solveAgain(long iterations, double tolerance) {
    Require.atLeast(0, iterations, "The number of iterations");
    return Outcome.stopOf(
        session.solveAgain(iterations, Require.notNegative(tolerance, "The tolerance")));
  }

  /**
   * Limits each run that begins from now on. It ends with {@link Stop#TIME_LIMIT} at most one
   * iteration and one check after its time is up. Ranks then compare their clocks in every
   * iteration.
   *
   * @param limit with none above 0, a run only checks its state; a limit of 300 years or more is
   *     none
   */
  public void timeLimit(Duration limit) {
    session.limit(TimeUnit.NANOSECONDS.convert(limit));
  }

  /**
   * Starts an iteration for {@link Objective#external}: moves X and asks for gradients. Answer
   * every request, on any threads, then call {@link #tell}; one left unanswered is a zero gradient.
   * The first pair of calls only sets Y_0 = G_0.
   *
   * @return a request for each agent that is awake; the solver reuses the list
   */
  public List<GradientRequest> ask() {
    session.ask();
    return openRequests;
  }

  /**
   * Ends the iteration that {@link #ask} started, with the gradients written to its requests.
   *
   * @throws ArithmeticException if a gradient is not finite, or the gradients run away, with the
   *     cause
   */
  public void tell() {
    session.tell();
  }

  /** Stops the run in progress, or else the next one, after the current iteration. */
  public void cancel() {
    session.cancel();
  }

  /** {@return k, the number of iterations made, counting those before a checkpoint} */
  public long iteration() {
    return session.course().completed();
  }

  /**
   * {@return x̄, the mean of all agents' points: the model} With an L1 term or a box, the agents'
   * weights may only tend to 0 or to an end. The model's are exactly there if the next step says
   * so.
   */
  public double[] mean() {
    double[] mean = new double[parts().resources().features()];
    session.mean(mean);
    return mean;
  }

  /**
   * Writes {@link #mean()} to the host's array. Only Newton's method allocates for that.
   *
   * @param into n places
   */
  public void mean(double[] into) {
    session.mean(into);
  }

  /**
   * {@return the point x_i}
   *
   * @param agent i, which this process must hold
   */
  public double[] x(int agent) {
    return session.read(Course.Held.POINT, agent);
  }

  /**
   * {@return the tracker y_i}
   *
   * @param agent i, which this process must hold
   */
  public double[] y(int agent) {
    return session.read(Course.Held.TRACKER, agent);
  }

  /**
   * {@return g_i, the stored gradient that Y counts, with zeros outside its block} The agents'
   * trackers and these have the same sum, but in the push-sum methods, which weigh the trackers,
   * and in R-FAST, where part of the sum is on its way.
   *
   * @param agent i, which this process must hold
   */
  public double[] g(int agent) {
    return session.read(Course.Held.GRADIENT, agent);
  }

  int agents() {
    return parts().resources().agents();
  }

  /** {@return the metrics now, at the cost of a pass over the data} */
  public Metrics metrics() {
    return new Metrics(session.measure(course -> course.gauge().metrics()));
  }

  /** {@return the metrics last computed, by the host or by a check of the tolerance; free} */
  public Optional<Metrics> latestMetrics() {
    return session.course().gauge().latest().map(Metrics::new);
  }

  /**
   * {@return of the metrics computed since the last run began, those with the lowest objective}
   * Compare them with the last ones to see whether a run has got worse.
   */
  public Optional<Metrics> bestMetrics() {
    return session.course().gauge().best().map(Metrics::new);
  }

  /**
   * The covariance of an unpenalised linear model's weights at x̄, from the mean H of the rows'
   * Hessians. Divide it by the number of rows, or by the sum of their weights. For the squared
   * loss, the plain one must also be multiplied by the residuals' variance.
   *
   * @param robust for the sandwich H⁻¹MH⁻¹, where M is the mean of ggᵀ over the rows' gradients, in
   *     place of H⁻¹
   * @return an n × n matrix, with zeros for the weights that are fixed or {@linkplain #undetermined
   *     undetermined}
   * @throws IllegalArgumentException if there is a penalty, or n is above 3,000
   */
  public double[][] covariance(boolean robust) {
    return session.measure(course -> course.inference().covariance(robust));
  }

  /**
   * {@return the weights of an unpenalised linear model that its rows do not determine} After
   * {@link Stop#NO_OPTIMUM}, they are those that run off. Otherwise their features depend on
   * earlier ones or on the intercept, and Newton's method leaves them where they started. That is
   * looked for if n is at most 3,000.
   */
  public int[] undetermined() {
    return session.measure(course -> course.inference().undetermined());
  }

  /**
   * {@return the work of all agents so far, in gradients of single rows} A block counts as its
   * share of the coordinates.
   */
  public double gradientWork() {
    return session.spent().work();
  }

  /** {@return the numbers that agents have so far sent to each other} */
  public double numbersSent() {
    return session.spent().numbers();
  }

  /**
   * {@return the bytes of those messages, with any indices and scales} A lost message counts, and a
   * link that is down carries none. Checks and the headers of the network do not count.
   */
  public double bytesSent() {
    return session.spent().bytes();
  }

  /** {@return the rounds of messages so far} Messages that can travel together count as one. */
  public long rounds() {
    return session.course().spent().rounds();
  }

  /** {@return the method in use, never {@link Method#AUTO}} That may change it in a run. */
  public Method method() {
    return Method.of(session.choice().method().id());
  }

  /** {@return why that method is in use, as a clause for people} */
  public String methodReason() {
    return session.choice().reason();
  }

  /** {@return K, the exchanges in each Chebyshev mixing, or 0 if W is used as it is} */
  public int chebyshevRounds() {
    Chebyshev polynomial = parts().resolved().chebyshev();
    return polynomial.isPlain() ? 0 : polynomial.rounds();
  }

  /** {@return whether features in small units get larger steps than {@link #steps}} */
  public boolean scalesFeatures() {
    return !parts().resolved().sampling().scaling().isNone();
  }

  /**
   * {@return whether gradients come from each agent's Q_i, so that a block reads only its share}
   */
  public boolean usesQuadraticForm() {
    return parts().problem().isQuadratic();
  }

  /**
   * {@return the time that this solver's runs spent inside iterations, without checks or observers}
   */
  public double stepSeconds() {
    return session.stepSeconds();
  }

  /** {@return the engine in use, never {@link Engine#AUTO}} */
  public Engine engine() {
    return parts().resolved().deferred() ? Engine.DEFERRED : Engine.EAGER;
  }

  /** {@return the threads in use, counting the caller's} */
  public int threads() {
    return parts().resources().team().size();
  }

  /** {@return b} */
  public int blocks() {
    return parts().resolved().blocks().count();
  }

  /** {@return ε, or 0 for exact gradients} Where it is planned, this is the agents' mean now. */
  public int batch() {
    int given = parts().resolved().sampling().batch();
    return session.course() instanceof SteppingCourse stepping
        ? stepping.iteration().rule().plannedBatch().orElse(given)
        : given;
  }

  /**
   * {@return the steps in use} Network-DANE, ADMM and Newton's method have none, and report a
   * constant 1. Where {@link Method#ACC_VR} plans its own, these are the steps for the worst case.
   */
  public Steps steps() {
    return givenSteps == null ? new Steps(parts().steps().steps()) : givenSteps;
  }

  /** {@return the damping in use, or 0 for a method without one} */
  public double damping() {
    return parts().steps().damping();
  }

  /** {@return the consensus step in use, or 0 for a method without one} */
  public double consensusStep() {
    return parts().steps().messaging().consensusStep();
  }

  /** {@return the mean iterations for each exchange, or 0 for a method without local steps} */
  public double localSteps() {
    return parts().steps().messaging().localSteps();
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
    session.save(checkpoint);
  }

  /**
   * Frees the memory and ends the threads. Closing again does nothing. If another call is under
   * way, that call ends after its current iteration, frees them, and throws. With other ranks, it
   * first waits for the messages of the last iteration, and so may throw for a lost peer.
   */
  @Override
  public void close() {
    session.close();
  }
}
