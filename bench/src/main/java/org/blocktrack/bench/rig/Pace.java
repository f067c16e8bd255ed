package org.blocktrack.bench.rig;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Untimed running: to warm up, and to choose among settings. */
public final class Pace {
  private static final long TURN_NANOS = 50_000_000;
  private static final long QUIET_NANOS = 400_000_000;
  private static final long LONGEST_WARM_UP_NANOS = 30_000_000_000L;
  private static final double QUIET_SHARE = 0.02;
  private static final int TRIALS = 2;
  private static final long TRIAL_NANOS = 10_000_000;

  private Pace() {}

  /** Makes steps for about so long, at least one, and returns the nanoseconds that each took. */
  public static double run(Runnable step, long nanos) {
    long start = System.nanoTime();
    long steps = 0;
    long elapsed;
    do {
      step.run();
      steps++;
      elapsed = System.nanoTime() - start;
    } while (elapsed < nanos);
    return (double) elapsed / steps;
  }

  /** Runs the steps in turn until the JIT has been idle for a while. Returns their last times. */
  public static double[] settle(List<Runnable> steps) {
    double[] nanos = new double[steps.size()];
    long start = System.nanoTime();
    long quietSince = start;
    long now = start;
    while (now - quietSince < QUIET_NANOS && now - start < LONGEST_WARM_UP_NANOS) {
      long before = now;
      long compiled = Jit.nanos();
      Arrays.setAll(nanos, index -> run(steps.get(index), TURN_NANOS));
      now = System.nanoTime();
      if (Jit.nanos() - compiled > QUIET_SHARE * (now - before) || Jit.working()) {
        quietSince = now;
      }
    }
    if (now - quietSince < QUIET_NANOS) {
      System.err.println("The JIT was still at work when the warm-up ran out of time.");
    }
    return nanos;
  }

  /** The choice whose best of a few short trials is the fastest. */
  public static <T> T fastest(List<T> choices, Consumer<T> step) {
    T best = choices.getFirst();
    double least = Double.POSITIVE_INFINITY;
    for (int trial = 0; trial < TRIALS && choices.size() > 1; trial++) {
      for (T choice : choices) {
        double nanos = run(() -> step.accept(choice), TRIAL_NANOS);
        if (nanos < least) {
          least = nanos;
          best = choice;
        }
      }
    }
    return best;
  }
}
