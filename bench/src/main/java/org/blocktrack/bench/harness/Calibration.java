package org.blocktrack.bench.harness;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import javax.management.JMException;
import javax.management.ObjectName;
import org.blocktrack.internal.simd.WarmUp;

/** Untimed running: to warm up, and to choose among settings. */
public final class Calibration {
  private static final long TURN_NANOS = 50_000_000;
  private static final long QUIET_NANOS = 400_000_000;
  private static final long LONGEST_WARM_UP_NANOS = 30_000_000_000L;
  private static final double QUIET_SHARE = 0.02;
  private static final int TRIALS = 2;
  private static final long TRIAL_NANOS = 10_000_000;

  private Calibration() {}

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
  public static double[] warmUp(List<Runnable> steps) {
    double[] nanos = new double[steps.size()];
    // A loop that is seldom used would otherwise be handed over in the middle of the timing.
    steps.forEach(step -> run(step, TURN_NANOS));
    WarmUp.finish();
    long start = System.nanoTime();
    long quietSince = start;
    long now = start;
    while (now - quietSince < QUIET_NANOS && now - start < LONGEST_WARM_UP_NANOS) {
      long before = now;
      long compiled = compiledNanos();
      Arrays.setAll(nanos, index -> run(steps.get(index), TURN_NANOS));
      now = System.nanoTime();
      if (compiledNanos() - compiled > QUIET_SHARE * (now - before)
          || WarmUp.running()
          || compiling()) {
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

  /** The time of all compilations that have ended. */
  private static long compiledNanos() {
    CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
    return jit == null ? 0 : TimeUnit.MILLISECONDS.toNanos(jit.getTotalCompilationTime());
  }

  /** Whether a method is queued or being compiled. A vector loop can take seconds. */
  private static boolean compiling() {
    try {
      Object queue =
          ManagementFactory.getPlatformMBeanServer()
              .invoke(
                  new ObjectName("com.sun.management:type=DiagnosticCommand"),
                  "compilerQueue",
                  new Object[0],
                  new String[0]);
      // Asking makes small jobs for the quick compiler, so only the optimising one counts.
      return String.valueOf(queue)
          .replaceAll("(?s)C1 compile queue.*C2 compile queue", "")
          .lines()
          .anyMatch(line -> line.contains("::") && !line.startsWith("C1"));
    } catch (JMException notHotSpot) {
      return false;
    }
  }
}
