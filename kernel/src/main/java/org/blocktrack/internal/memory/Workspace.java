package org.blocktrack.internal.memory;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/** Owns one solver's off-heap memory and decides how rows are laid out in it. */
public final class Workspace implements AutoCloseable {
  private static final int PAGE = 4096;

  private final Arena arena = Arena.ofShared();
  private final Element element;
  private int allocations;

  public Workspace(Element element) {
    this.element = element;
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
   * Views of one flat zeroed segment. Rows start on cache lines, two lines apart so that threads
   * share none, and at different offsets in a page, where loads would stall behind stores.
   */
  public synchronized MemorySegment[] rows(int count, long length, Element type) {
    long bytes = length * type.bytes();
    long lines = Math.ceilDiv(bytes, NativeMemory.CACHE_LINE) + 2;
    long stride = (lines | 1) * NativeMemory.CACHE_LINE;
    long stagger = bytes < PAGE ? 0 : allocations++ * 17L * NativeMemory.CACHE_LINE % PAGE;
    MemorySegment flat = NativeMemory.allocate(arena, stagger + count * stride);
    MemorySegment[] rows = new MemorySegment[count];
    Arrays.setAll(rows, i -> flat.asSlice(stagger + i * stride, bytes));
    return rows;
  }

  @Override
  public void close() {
    arena.close();
  }
}
