package org.blocktrack.internal.memory;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Owns one solver's off-heap memory and decides how rows are laid out in it. It asks the budget
 * itself, so no part has to state its need.
 */
public final class Workspace implements AutoCloseable {
  public static final int PAGE = 4096;
  private static final String MEND = "Use float, fewer agents or features, or more machines.";
  private static final int LONG_ROW = 2 * PAGE;

  private final Arena arena = Arena.ofShared();
  private final Element element;

  private final String purpose;

  /**
   * Large segments wait here for {@link #commit}, so that a refusal finds their memory still free.
   */
  private final List<MemorySegment> untouched = new ArrayList<>();

  /** For scratch memory. */
  public Workspace(Element element) {
    this(element, "The solver's set-up");
  }

  public Workspace(Element element, String purpose) {
    this.element = element;
    this.purpose = purpose;
  }

  /** Takes the large segments, or refuses if they do not all fit. */
  public synchronized void commit() {
    MemoryBudget.requirePages(
        untouched.stream().mapToLong(MemorySegment::byteSize).sum(), purpose + " needs", MEND);
    untouched.forEach(NativeMemory::populate);
    untouched.clear();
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

    MemoryBudget.require((double) size, purpose + " needs at least", MEND);
    MemorySegment flat = NativeMemory.allocate(arena, size, untouched::add);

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
