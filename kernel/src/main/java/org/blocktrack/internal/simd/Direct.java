package org.blocktrack.internal.simd;

import java.lang.foreign.MemorySegment;
import java.lang.invoke.ConstantBootstraps;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.blocktrack.internal.memory.NativeMemory;

/**
 * Checks that tell C2 what kind of segment a loop has. The JDK's own profile of that is shared by
 * the whole JVM, and says nothing once a host has used several kinds. The build puts them in every
 * vector form.
 */
public final class Direct {
  static final Thread STRANGER = new Thread(null, null, "never started", 0, false);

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

  public static boolean isUnconfined(MemorySegment segment) {
    return segment.isAccessibleBy(STRANGER);
  }

  /** False for a mapped segment, unless native access has turned it into a plain one. */
  public static boolean canSlice(MemorySegment segment) {
    return segment.getClass() == NativeMemory.NATIVE;
  }

  /** After this, no access in a loop has to ask which thread owns the segment. */
  static void requireUnconfined(MemorySegment segment) {
    if (!isUnconfined(segment)) {
      throw new IllegalArgumentException("A confined segment needs loops of its own.");
    }
  }
}
