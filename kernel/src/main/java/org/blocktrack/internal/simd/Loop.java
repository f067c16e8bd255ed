package org.blocktrack.internal.simd;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Whether one generated loop's vector form is ready, and what its plain form has cost meanwhile.
 * Until C2 has compiled the vector form it is about a hundred times slower than the plain one,
 * which gives the same bits. Threads may lose each other's updates, which only delays the warm-up.
 */
final class Loop {
  private static final List<Loop> ALL = new CopyOnWriteArrayList<>();

  /** Of calls that are shorter than this, only one in so many is timed. */
  private static final long SHORT_NANOS = 4000;

  private static final int CALLS_A_TIMING = 16;

  /** A loop that could not be compiled is tried again after so much more work. */
  private static final long RETRY_NANOS = 20_000_000_000L;

  final String name;

  /** Whether this is the form for segments of which any is confined to a thread. */
  final boolean confined;

  final int lanes;
  private final Calls calls;
  private final int number;

  private boolean ready = Platform.VECTORS_AT_ONCE;
  private volatile boolean failed;
  private long plainNanos;
  private long lastUse;
  private boolean used;
  private int period = 1;
  private int untimed;

  /** The loops of one generated class. */
  interface Calls {
    /**
     * With idle turns, the vector form only makes so many in an empty loop. Their number is
     * negative in a retry.
     */
    void call(int loop, Sample sample, boolean vectors, int idle);
  }

  Loop(String name, boolean confined, int lanes, Calls calls, int number) {
    this.name = name + (confined ? " on confined memory" : "");
    this.confined = confined;
    this.lanes = lanes;
    this.calls = calls;
    this.number = number;
    ALL.add(this);
  }

  /** Those of the classes that have been loaded. */
  static List<Loop> all() {
    return ALL;
  }

  boolean isReady() {
    return ready;
  }

  /** Before a plain form, which has no loop if no vector form could take its place. */
  static long start(@Nullable Loop loop) {
    return Platform.WARMS_UP && loop != null && --loop.untimed <= 0 ? System.nanoTime() : 0;
  }

  static void stop(@Nullable Loop loop, long start) {
    if (loop != null && start != 0) {
      loop.count(start);
    }
  }

  private void count(long start) {
    lastUse = System.nanoTime();
    long nanos = lastUse - start;
    // One interrupted call must not count for all that it stands for.
    long total = nanos + (period - 1) * Math.min(nanos, SHORT_NANOS);
    period = nanos < SHORT_NANOS ? CALLS_A_TIMING : 1;
    untimed = period;
    used = true;
    plainNanos += total;
    WarmUp.note(this, total);
  }

  boolean isWaiting() {
    return used && !ready;
  }

  /** Negative for a while after a failure. */
  long plainNanos() {
    return plainNanos;
  }

  long lastUse() {
    return lastUse;
  }

  boolean hasFailed() {
    return failed;
  }

  void call(Sample sample, boolean vectors, int idle) {
    calls.call(number, sample, vectors, idle);
  }

  void use(boolean vectors) {
    ready = vectors;
    failed = false;
  }

  void fail() {
    plainNanos = -RETRY_NANOS;
    failed = true;
  }
}
