package org.blocktrack.internal.memory;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * Owns one solver's off-heap memory and decides how rows are laid out in it. It asks the budget
 * before each allocation, so no part has to state its need.
 */
public final class Workspace implements AutoCloseable {
  public static final int PAGE = 4096;
  private static final int LONG_ROW = 2 * PAGE;

  private final Arena arena = Arena.ofShared();
  private final Element element;

  private final String purpose;
  private long taken;

  /** For scratch memory. */
  public Workspace(Element element) {
    this(element, "The solver's set-up");
  }

  public Workspace(Element element, String purpose) {
    this.element = element;
    this.purpose = purpose;
  }

  /** Refuses at once if so many more bytes are not there. */
  public synchronized void expect(double bytes) {
    MemoryBudget.require(
        bytes,
        taken,
        purpose + " needs at least",
        "Use float, fewer agents or features, or more machines.");
  }

  /** The precision of the state. */
  public Element element() {
    return element;
  }

  public MemorySegment row(long length) {
    return rows(1, length)[0];
  }

  public MemorySegment[] rows(int count, long length) {
    return rows(count, length, element);
  }

  public MemorySegment doubles(long length) {
    return rows(1, length, Element.DOUBLE)[0];
  }

  /**
   * Views of one flat zeroed segment. Short rows start on cache lines, two lines apart so that
   * threads share none. Long rows start on pages: a load stalls behind a recent store to another
   * row at the same offset in its page, which streams that run in step never meet.
   */
  public MemorySegment[] rows(int count, long length, Element type) {
    return slices(count, length * type.bytes(), length * type.bytes() >= LONG_ROW);
  }

  /**
   * For rows that are read down a column, where equal offsets in a page would share one cache set.
   */
  public MemorySegment[] staggeredRows(int count, long length) {
    return slices(count, length * element.bytes(), false);
  }

  private synchronized MemorySegment[] slices(int count, long bytes, boolean paged) {
    long stride =
        paged
            ? Math.ceilDiv(bytes, PAGE) * PAGE
            : ((Math.ceilDiv(bytes, NativeMemory.CACHE_LINE) + 2) | 1) * NativeMemory.CACHE_LINE;
    long size = count * stride + (paged ? PAGE : 0);
    expect((double) size);
    MemorySegment flat = NativeMemory.allocate(arena, size);
    taken += size;
    long first = paged ? -flat.address() & (PAGE - 1) : 0;
    MemorySegment[] rows = new MemorySegment[count];
    Arrays.setAll(rows, i -> flat.asSlice(first + i * stride, bytes));
    return rows;
  }

  @Override
  public void close() {
    arena.close();
  }
}
