package org.blocktrack.internal.memory;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.blocktrack.internal.Require;

/** Zeroed, cache-aligned native memory, on huge pages where Linux offers them. */
public final class NativeMemory {
  public static final int CACHE_LINE = 64;

  /** A cast to this tells C2 that a segment is off the heap, whatever else the JVM has run. */
  public static final Class<? extends MemorySegment> NATIVE = MemorySegment.NULL.getClass();

  private static final long HUGE_PAGE = 2 << 20;

  /** Without the host's permission restricted calls print warnings, so none is made. */
  private static final boolean NATIVE_ACCESS =
      NativeMemory.class.getModule().isNativeAccessEnabled();

  private static final boolean CAN_MAP =
      NATIVE_ACCESS
          && System.getProperty("os.name").equals("Linux")
          && Set.of("amd64", "aarch64").contains(System.getProperty("os.arch"));

  /**
   * Linking the C library takes a cold JVM longer than huge pages would save on less memory than
   * this.
   */
  private static final long WORTH_LINKING = 12 << 20;

  private static final AtomicLong LARGE_BYTES = new AtomicLong();

  private NativeMemory() {}

  public static MemorySegment allocate(Arena arena, long bytes) {
    return allocate(
        arena,
        bytes,
        fresh -> {
          for (long at = 0, page = Stride.of(Workspace.PAGE); at < bytes; at += page) {
            fresh.set(ValueLayout.JAVA_BYTE, at, (byte) 0);
          }
        });
  }

  /**
   * The system counts a page as taken only once it has been written, and so does our budget. The
   * last argument gets the segment if that has yet to happen.
   */
  static MemorySegment allocate(Arena arena, long bytes, Consumer<MemorySegment> untouched) {
    // Arena.allocate touches every page, after which it is too late to ask for huge ones.
    if (!(CAN_MAP && bytes >= HUGE_PAGE && LARGE_BYTES.addAndGet(bytes) >= WORTH_LINKING)) {
      return fromArena(arena, bytes);
    }
    MemorySegment mapped = Linux.map(arena, bytes);
    untouched.accept(mapped);
    return mapped;
  }

  /**
   * Takes the pages of such a segment, and keeps their contents. Linux before 5.14 waits for their
   * use.
   */
  static void populate(MemorySegment mapped) {
    Linux.call(Linux.MADVISE, mapped.address(), mapped.byteSize(), Linux.MADV_POPULATE_WRITE);
  }

  /** By the arena's own allocation. */
  public static MemorySegment fromArena(Arena arena, long bytes) {
    try {
      return arena.allocate(bytes, CACHE_LINE);
    } catch (OutOfMemoryError refused) {
      if (!CollectedMemory.isAutomatic(arena)) {
        throw refused;
      }
      throw new IllegalArgumentException(
          "The JVM refused "
              + MemoryBudget.format((double) bytes)
              + " of memory that the collector frees. Raise -XX:MaxDirectMemorySize, or use"
              + " segments from OffHeap.allocate in Arena.ofShared().",
          refused);
    }
  }

  /** A host's segment of exactly so many bytes, as plain native memory: kernels see one class. */
  @SuppressWarnings("restricted")
  public static MemorySegment ofHost(MemorySegment segment, long bytes, String name) {
    Require.that(
        segment.isNative(),
        name + " must be native or mapped memory. Copy them to a segment from OffHeap.allocate.");
    Require.that(
        segment.byteSize() == bytes,
        name
            + " must take "
            + bytes
            + " bytes, not "
            + segment.byteSize()
            + ". Pass a slice of that size.");
    return NATIVE_ACCESS && segment.isMapped() ? segment.reinterpret(bytes) : segment.asSlice(0);
  }

  /** The same memory with no owner and no lifetime, or the segment itself without native access. */
  @SuppressWarnings("restricted")
  public static MemorySegment unchecked(MemorySegment segment) {
    return NATIVE_ACCESS ? segment.reinterpret(Arena.global(), null) : segment;
  }

  @SuppressWarnings("restricted")
  private static final class Linux {
    private static final int READ_WRITE = 3;
    private static final int PRIVATE_ANONYMOUS = 0x22;
    private static final int MADV_HUGEPAGE = 14;
    private static final int MADV_POPULATE_WRITE = 23;
    private static final SymbolLookup LIBC = Linker.nativeLinker().defaultLookup();

    /**
     * One handle serves all three functions. On these systems six integers travel in registers,
     * used or not.
     */
    private static final MethodHandle CALL =
        Linker.nativeLinker()
            .downcallHandle(
                FunctionDescriptor.of(
                    JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG));

    private static final MemorySegment MMAP = LIBC.findOrThrow("mmap");
    private static final MemorySegment MADVISE = LIBC.findOrThrow("madvise");
    private static final MemorySegment MUNMAP = LIBC.findOrThrow("munmap");

    static MemorySegment map(Arena arena, long bytes) {
      long mapped = bytes + HUGE_PAGE;
      long address = call(MMAP, 0, mapped, READ_WRITE);
      if (address == -1) {
        throw new OutOfMemoryError(
            "The system refused " + MemoryBudget.format((double) bytes) + ".");
      }
      long aligned = (address + HUGE_PAGE - 1) & -HUGE_PAGE;
      // Only advice: a refusal leaves ordinary pages.
      call(MADVISE, aligned, bytes, MADV_HUGEPAGE);
      long collected = CollectedMemory.isAutomatic(arena) ? bytes : 0;
      CollectedMemory.add(collected);
      Consumer<MemorySegment> free =
          _ -> {
            call(MUNMAP, address, mapped, 0);
            CollectedMemory.add(-collected);
          };
      MemorySegment segment = MemorySegment.ofAddress(aligned).reinterpret(bytes);
      try {
        return segment.reinterpret(arena, free);
      } catch (RuntimeException closedArena) {
        free.accept(segment);
        throw closedArena;
      }
    }

    /** Appends mmap's flags, file and offset, which the other functions ignore. */
    private static long call(MemorySegment function, long address, long bytes, long mode) {
      try {
        return (long)
            CALL.invokeExact(function, address, bytes, mode, (long) PRIVATE_ANONYMOUS, -1L, 0L);
      } catch (Throwable e) {
        throw new IllegalStateException("A call to the C library failed.", e);
      }
    }
  }
}
