package org.blocktrack;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.memory.CollectedMemory;
import org.blocktrack.internal.memory.MemoryBudget;
import org.blocktrack.internal.memory.NativeMemory;

/** Memory for {@link Samples}, laid out for speed. */
public final class OffHeap {
  private OffHeap() {}

  /**
   * Allocates zeroed memory on a 64-byte boundary. On Linux, with native access enabled, a large
   * segment asks for huge pages, which makes random rows faster to read.
   *
   * @param arena owns the memory; use a shared one if a solver will have threads
   * @param bytes the size
   * @return the segment
   * @throws IllegalArgumentException if that much memory is not available
   */
  public static MemorySegment allocate(Arena arena, long bytes) {
    Require.atLeast(0, bytes, "The size");
    CollectedMemory.makeRoom(bytes);
    MemoryBudget.require(
        (double) bytes, "The segment needs", "Use a narrower storage type, or map a file.");
    return NativeMemory.allocate(arena, bytes);
  }

  /**
   * {@return an estimate of the memory that this process can still take, in bytes} It heeds the
   * limits of control groups, and inside {@link Cluster#run} it is this rank's share.
   */
  public static long availableBytes() {
    return MemoryBudget.available();
  }
}
