package org.blocktrack.internal.simd;

import java.lang.foreign.MemorySegment;
import java.lang.invoke.ConstantBootstraps;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.blocktrack.internal.memory.NativeMemory;

/**
 * Checks that tell C2 what kind of segment a loop has. The JDK's own profile of that is shared by
 * the whole JVM, and says nothing once a host has used several kinds. A loop that relies on these
 * checks has a general variant too, for a host's other segments.
 */
public final class Direct {
  private static final Thread STRANGER = new Thread(null, null, "never started", 0, false);

  private static final VarHandle UNSAFE_READ =
      ConstantBootstraps.staticFieldVarHandle(
          MethodHandles.lookup(), "unused", VarHandle.class, Direct.class, int.class);

  @SuppressWarnings("unused")
  private static int unused;

  private Direct() {}

  /**
   * Lets the compiled caller throw, and not crash the JVM, if a mapped file has been cut short.
   * HotSpot does so only for code that holds a scalar unsafe access, and this one compiles to
   * nothing.
   */
  static int surviveFaults() {
    return (int) UNSAFE_READ.get();
  }

  /**
   * Keeps a short loop from being inlined. Inside its caller it could meet C2's limits on depth and
   * size, and then allocate. The build replaces this call by dead code that is too long to inline.
   */
  static void compileApart() {}

  public static boolean isUnconfined(MemorySegment segment) {
    return segment.isAccessibleBy(STRANGER);
  }

  /** False for a mapped segment, unless native access has turned it into a plain one. */
  public static boolean canSlice(MemorySegment segment) {
    return segment.getClass() == NativeMemory.NATIVE;
  }

  /** After this, no access in a loop has to ask which thread owns the segment. */
  static MemorySegment requireUnconfined(MemorySegment segment) {
    if (!isUnconfined(segment)) {
      throw new IllegalArgumentException("A confined segment needs the general loops.");
    }
    return segment;
  }

  /**
   * C2 allocates no slice of a segment whose exact class it knows. Slices of one length then share
   * a bounds check, and each load takes one instruction in place of five.
   */
  static MemorySegment slice(MemorySegment segment, long start, long bytes) {
    if (segment.getClass() != NativeMemory.NATIVE) {
      throw new IllegalArgumentException("A mapped segment needs the general loops.");
    }
    // The form without an alignment goes through a bridge method, whose profile other segments can
    // spoil.
    return segment.asSlice(start, bytes, 1);
  }
}
