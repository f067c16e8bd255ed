package org.blocktrack.internal.simd;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.NativeMemory;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Workspace;

/**
 * A group of dense rows, converted once for all classes. Each is padded with zeros to whole cache
 * lines.
 *
 * @param pitch the numbers from one row to the next
 */
record Panel(MemorySegment rows, long pitch, Converter converter) {
  /** The cache lines of the widest tile. */
  private static final int TILE_LINES = 4;

  static Panel of(Element precision, Rows data, int capacity, Workspace space) {
    int perLine = NativeMemory.CACHE_LINE / precision.bytes();
    // An odd number of lines, so that a column's lines do not share cache sets.
    long pitch = (Math.ceilDiv((long) data.features(), perLine) | 1) * perLine;
    return new Panel(
        space.rows(1, capacity * pitch + (long) TILE_LINES * perLine, precision)[0],
        pitch,
        Kernels.converter(precision, data.element()));
  }

  void fill(Rows data, int[] list, int count) {
    int n = data.features();
    for (int r = 0; r < count; r += Converter.COPIED) {
      converter.copyRows(data.values(), list, r, n, rows, pitch, n);
    }
  }
}
