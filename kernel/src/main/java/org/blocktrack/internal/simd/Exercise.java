package org.blocktrack.internal.simd;

import com.sun.management.ThreadMXBean;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.management.ManagementFactory;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Repeats some calls in bursts until C2 has compiled them. Compiled vectors and slices are no
 * longer objects, so the sign is a burst that allocates nothing.
 */
final class Exercise {
  private static final int BURST = 16;

  /** HotSpot asks for C2 after about so many calls. From then on, more would only take its core. */
  private static final int EAGER_CALLS = 1200;

  private static final long REST_NANOS = 2_000_000;
  private static final long PATIENCE_NANOS = 30_000_000_000L;
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private final IntConsumer work;
  private final @Nullable Runnable onCompiled;
  private long nanosLeft;

  /** What a burst allocates before anything is compiled. The first also loads classes. */
  private long mostBytes;

  private int calls;

  /** The work takes the number of the call. */
  Exercise(IntConsumer work, @Nullable Runnable onCompiled) {
    this.work = work;
    this.onCompiled = onCompiled;
    nanosLeft = onCompiled == null ? PATIENCE_NANOS / 30 : PATIENCE_NANOS;
  }

  /**
   * C2 inlines the JDK's code for the checks of {@link Direct} only once that has a profile, which
   * a busy JIT is late to start. A loop that is compiled before then stays slow. Nothing depends on
   * how this exercise itself ends.
   */
  static Exercise ofChecks() {
    MemorySegment memory = Arena.ofAuto().allocate(2 * BURST);
    return new Exercise(
        _ -> {
          for (int at = 0; at < 2 * BURST; at++) {
            Direct.requireUnconfined(Direct.slice(memory, at, 1));
            Direct.surviveFaults();
          }
        },
        null);
  }

  /** Returns whether the exercise is over. */
  boolean burst() {
    long start = System.nanoTime();
    long before = THREADS.getCurrentThreadAllocatedBytes();
    for (int end = calls + BURST; calls < end; calls++) {
      work.accept(calls);
    }
    // Where the bytes are not counted, as on a virtual thread, enough calls must do.
    long bytes = THREADS.getCurrentThreadAllocatedBytes() - before;
    boolean compiled = before < 0 ? calls > 10 * EAGER_CALLS : bytes == 0;
    mostBytes = calls == 2 * BURST ? bytes : mostBytes;
    // A loop that is compiled but for an object or two is still far faster than its plain form.
    boolean nearly = bytes < mostBytes / 10;
    nanosLeft -= (System.nanoTime() - start + restNanos()) * (nearly ? 10 : 1);
    if (onCompiled != null && (compiled || (nearly && nanosLeft < 0))) {
      onCompiled.run();
    }
    return compiled || nanosLeft < 0;
  }

  long restNanos() {
    return calls < EAGER_CALLS ? 0 : REST_NANOS;
  }
}
