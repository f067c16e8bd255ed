package org.blocktrack.internal.simd;

import com.sun.management.ThreadMXBean;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.management.ManagementFactory;

/**
 * Calls one loop's vector form in bursts until C2 has compiled it. Compiled vectors and slices are
 * no longer objects, so the sign is that no call allocates.
 *
 * <p>Thousands of real calls would make the Vector API's own slow code hot, and C2 would spend
 * seconds on that before it came to the loop. So a few dozen give the loop its profile, and idle
 * calls reach the JIT's thresholds by going round an empty loop. They are few too, or C2 would take
 * the real loop for a cold one and give it no registers.
 */
final class Exercise {
  /** An idle call makes such an array, which outweighs its slices, until C2 has compiled it. */
  static final int MARKER_LONGS = 60;

  /** So few that C2, which comes after 40,000 turns or more, has seen 40 calls for a profile. */
  private static final int IDLE_TURNS = 900;

  private static final int BURSTS_A_REAL_CALL = 5;
  private static final int MOST_RETRIES = 3;

  /** HotSpot lets a wrong guess at a class fail several times before it compiles again. */
  private static final int CALLS_TO_SPRING_A_TRAP = 12;

  /**
   * HotSpot asks for C2 after about so many bursts. From then on, more would only take its core.
   */
  private static final int EAGER_BURSTS = 110;

  private static final long REST_NANOS = 1_000_000;

  /** Where the bytes are not counted, as on a virtual thread, so many bursts must do. */
  private static final int ENOUGH_BURSTS = 1000;

  private static final int SLICES = 1000;
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  /** Until the JDK's code for slices is known to have a profile. */
  private static int sliceBurstsLeft = ENOUGH_BURSTS;

  final Loop loop;
  private final MemorySegment shared = Arena.ofAuto().allocate(Sample.SEGMENT_BYTES);
  private final Sample sample;
  private final long mostBursts;
  private int bursts;
  private int realCalls;
  private int spoiledCalls;
  private int retries;

  Exercise(Loop loop, long patienceNanos) {
    this.loop = loop;
    sample = new Sample(loop.lanes, shared);
    mostBursts = patienceNanos / REST_NANOS;
  }

  /** Returns whether the exercise is over. It has then told the loop how it ended. */
  boolean burst() {
    if (sliceBurstsLeft > 0) {
      profileSlices();
      return false;
    }
    bursts++;
    if (!isCompiled()) {
      spoiledCalls = 0;
      if (bursts % (bursts < EAGER_BURSTS ? BURSTS_A_REAL_CALL : 3 * BURSTS_A_REAL_CALL) == 1) {
        callsCleanly();
      }
      return bursts > mostBursts && end(false);
    }
    boolean clean = true;
    for (int call = 0; call < 2 * Sample.SHAPES && clean; call++) {
      clean = callsCleanly();
    }
    // A call may also have met a trap, after which the loop is compiled again by itself.
    if (clean || !isCompiled()) {
      return clean && end(true);
    }
    if (++spoiledCalls < CALLS_TO_SPRING_A_TRAP) {
      return false;
    }
    spoiledCalls = 0;
    if (retries == MOST_RETRIES) {
      return end(false);
    }
    // C2 spoils a vector operation now and then, if its budget of nodes ends inside that operation.
    retries++;
    callIdly(-retries);
    return false;
  }

  private boolean end(boolean compiled) {
    if (compiled) {
      loop.use(true);
    } else {
      loop.fail();
    }
    return true;
  }

  private boolean isCompiled() {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    callIdly(IDLE_TURNS);
    return allocatedLess(before, MARKER_LONGS * Long.BYTES);
  }

  private void callIdly(int turns) {
    sample.memory[0] = shared;
    sample.shape = 0;
    loop.call(sample, true, turns);
  }

  private boolean allocatedLess(long before, int bytes) {
    return before < 0
        ? bursts > ENOUGH_BURSTS
        : THREADS.getCurrentThreadAllocatedBytes() - before < bytes;
  }

  /**
   * C2 inlines a slice or a scalar load only with that profile, which a busy JIT is late to start.
   */
  private void profileSlices() {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    for (int at = 0; at < SLICES; at++) {
      slice(shared, at);
    }
    sliceBurstsLeft = allocatedLess(before, 1) ? 0 : sliceBurstsLeft - 1;
  }

  private static void slice(MemorySegment memory, int at) {
    Direct.surviveFaults();
    Direct.requireUnconfined(memory);
    if (Direct.canSlice(memory) && memory.asSlice(at, 1, 1).byteSize() != 1) {
      throw new AssertionError();
    }
    long bits =
        memory.get(ValueLayout.JAVA_SHORT_UNALIGNED, at)
            | memory.get(ValueLayout.JAVA_INT_UNALIGNED, at);
    if (bits != 0
        || memory.get(ValueLayout.JAVA_FLOAT_UNALIGNED, at)
            != memory.get(ValueLayout.JAVA_DOUBLE_UNALIGNED, at)) {
      throw new AssertionError();
    }
  }

  /** The form for confined memory may meet both kinds, so it must be compiled for both. */
  private boolean callsCleanly() {
    sample.shape = realCalls % Sample.SHAPES;
    boolean confined = loop.confined && realCalls / Sample.SHAPES % 2 == 0;
    realCalls++;
    try (Arena arena = confined ? Arena.ofConfined() : null) {
      sample.memory[0] = arena == null ? shared : arena.allocate(Sample.SEGMENT_BYTES);
      long before = THREADS.getCurrentThreadAllocatedBytes();
      loop.call(sample, true, 0);
      return allocatedLess(before, 1);
    }
  }

  long restNanos() {
    boolean eager =
        sliceBurstsLeft > 0 ? sliceBurstsLeft > ENOUGH_BURSTS - 8 : bursts < EAGER_BURSTS;
    return eager ? 0 : REST_NANOS;
  }
}
