package org.blocktrack.internal.solver;

import java.nio.file.Path;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.newton.Spent;
import org.blocktrack.internal.objective.HostOracle;
import org.blocktrack.internal.objective.Proximal;
import org.blocktrack.internal.objective.SmoothObjective;
import org.jspecify.annotations.Nullable;

/** A solver's life: whose turn it is, whether its state is whole, and which method it runs. */
public final class Session {
  @SuppressWarnings("UnnecessaryLambda")
  private static final LongSupplier UNOBSERVED = () -> Long.MAX_VALUE;

  private final Turn turn = new Turn(this::release);
  private final RunLoop loop;
  private volatile Assembly parts;
  private volatile AutoMethod choice;
  private boolean released;

  /** True from the start of a run to its end, so also while its observer is called. */
  private volatile boolean running;

  /** True from the start of an iteration to its end, so also after an exception in one. */
  private boolean midway;

  private boolean asked;

  /** Kept while it holds, since each sum waits for the slowest link. */
  private @Nullable Spent summed;

  private double wanted;

  /** Kept, so that solving again allocates nothing. */
  @SuppressWarnings("UnnecessaryLambda")
  private final DoubleUnaryOperator fixedTolerance = _ -> wanted;

  public Session(Request request, AutoMethod choice) {
    this.choice = choice;
    parts = Assembly.of(request);
    loop = new RunLoop(this, request.exchange());
  }

  public Assembly parts() {
    return parts;
  }

  public Course course() {
    return parts.course();
  }

  public AutoMethod choice() {
    return choice;
  }

  public void step() {
    turn.take();
    try {
      requireMayIterate();
      perform();
      course().requireSound();
    } finally {
      turn.end();
    }
  }

  void perform() {
    summed = null;
    midway = true;
    course().perform();
    midway = false;
  }

  /** The observer returns the iterations until its next call. */
  public Ending run(
      long iterations, @Nullable DoubleUnaryOperator tolerance, LongSupplier observer) {
    return turn.during(
        () -> {
          requireMayIterate();
          loop.startClock();
          return runLoop(iterations, tolerance, () -> turn.lend(observer));
        });
  }

  /** Takes in what the host has changed in place, and runs. A tolerance of 0 is none. */
  public Ending solveAgain(long iterations, double tolerance) {
    turn.take();
    try {
      requireMayIterate();
      loop.startClock();
      parts.problem().requireSound();
      midway = true;
      parts.refresh();
      midway = false;
      wanted = tolerance;
      return runLoop(iterations, tolerance == 0 ? null : fixedTolerance, UNOBSERVED);
    } finally {
      turn.end();
    }
  }

  private Ending runLoop(
      long iterations, @Nullable DoubleUnaryOperator tolerance, LongSupplier observer) {
    running = true;
    try {
      return loop.run(iterations, tolerance, observer);
    } finally {
      running = false;
      summed = null;
    }
  }

  /** Collective. If it throws, nothing has changed. */
  public void change(SmoothObjective objective, Proximal term) {
    turn.take();
    try {
      requireIdle();
      Request next = parts.request().on(objective, term);
      new Refusals(next).requireLike(parts);
      summed = null;
      Assembly before = parts;
      parts = before.changedTo(next);
      if (!parts.equals(before)) {
        before.close();
      }
      choice = choice.renewed(parts.request(), course().spent().work());
    } finally {
      turn.end();
    }
  }

  public void limit(long nanos) {
    loop.limit(nanos);
  }

  /** Goes on by Newton's method, if the first choice has used up its work. Collective. */
  boolean changesOver() {
    Course first = course();
    if (!choice.mayChangeOver()
        || parts.resources().exchange().sum(first.spent().work()) <= choice.patience()) {
      return false;
    }
    Spent spent = first.spent();
    double[] mean = parts.mean();
    midway = true;
    release();
    choice = choice.changedOver(first.completed());
    Assembly next = Assembly.of(parts.request().by(choice.method(), _ -> mean));
    ((NewtonCourse) next.course()).succeed(first.completed(), spent);
    next.course().gauge().inherit(first.gauge());
    parts = next;
    released = false;
    midway = false;
    return true;
  }

  public Iteration iteration() {
    return ((SteppingCourse) course()).iteration();
  }

  public void ask() {
    turn.take();
    try {
      requireWhole();
      if (!parts.request().asksAndTells()) {
        throw new IllegalStateException(
            "ask is for Objective.external. This objective has its own gradients: call step or"
                + " run.");
      }
      midway = true;
      iteration().begin();
      asked = true;
    } finally {
      turn.end();
    }
  }

  public void tell() {
    turn.take();
    try {
      if (!asked) {
        requireWhole();
        throw new IllegalStateException("No request is open. Call ask first.");
      }
      asked = false;
      summed = null;
      ((HostOracle) iteration().oracle()).inspectAll();
      iteration().finish();
      midway = false;
      course().requireSound();
    } finally {
      turn.end();
    }
  }

  /** For a reading that runs none of the host's code. */
  public <T> T read(Function<Course, T> reading) {
    return turn.briefly(() -> ofWhole(reading));
  }

  /** For one that may. */
  public <T> T measure(Function<Course, T> reading) {
    return turn.during(
        () -> {
          summed = null;
          return ofWhole(reading);
        });
  }

  private <T> T ofWhole(Function<Course, T> reading) {
    requireWhole();
    return reading.apply(course());
  }

  public void mean(double[] into) {
    if (parts.request().proximal().hosts() == null) {
      turn.briefly(Session::copyMean, this, into);
      return;
    }
    turn.during(Session::copyMean, this, into);
  }

  private void copyMean(double[] into) {
    requireWhole();
    if (into.length != parts.resources().features()) {
      throw new IllegalArgumentException(
          "The array has " + into.length + " places. Give " + parts.resources().features() + ".");
    }
    course().mean(into);
  }

  /** The agent has its number in the network. */
  public double[] read(Course.Held what, int agent) {
    int first = parts.resources().first();
    int last = first + parts.resources().local() - 1;
    return read(
        course -> {
          Require.that(
              agent >= first && agent <= last,
              "This process holds agents " + first + " to " + last + ", not " + agent + ".");
          return course.read(what, agent - first);
        });
  }

  /** Over all ranks. All of it is summed, so that ranks may ask for its parts in any order. */
  public Spent spent() {
    Exchange exchange = parts.resources().exchange();
    return read(
        course -> {
          if (summed == null || exchange.size() == 1) {
            Spent own = course.spent();
            double[] sums = exchange.sumEach(own.work(), own.numbers(), own.bytes());
            summed = new Spent(sums[0], (double) own.rounds(), sums[1], sums[2]);
          }
          return summed;
        });
  }

  public void save(Path checkpoint) {
    turn.take();
    try {
      requireWhole();
      parts.save(checkpoint, choice);
    } finally {
      turn.end();
    }
  }

  public void cancel() {
    loop.cancel();
  }

  public double stepSeconds() {
    return loop.stepSeconds();
  }

  private void requireIdle() {
    requireWhole();
    if (running) {
      throw new IllegalStateException(
          "A run is under way. Its observer may read, measure, save and cancel, but not step, run"
              + " or change.");
    }
  }

  private void requireMayIterate() {
    requireIdle();
    if (parts.request().asksAndTells()) {
      throw new IllegalStateException(
          "Objective.external has no gradients of its own. Call ask and tell.");
    }
  }

  private void requireWhole() {
    if (midway) {
      throw new IllegalStateException(
          asked
              ? "Requests are open. Answer them and call tell first."
              : "An iteration ended with an exception, so the state is not whole. Close the solver"
                  + " and resume from a checkpoint.");
    }
  }

  private void release() {
    if (!released) {
      released = true;
      parts.close();
    }
  }

  public void close() {
    turn.close();
    loop.cancel();
  }
}
