package org.blocktrack.internal.memory;

import java.lang.foreign.MemorySegment;

/** Keeps a checkpoint's weights in the host's order, whatever the solver's layout. */
public record ReorderingArchive(Archive file, Layout layout, Element element) implements Archive {
  @Override
  public void segment(MemorySegment bytes) {
    file.segment(bytes);
  }

  /**
   * A row may be on its way to a neighbour while it is saved, so it is written only if it differs.
   */
  @Override
  public void weights(MemorySegment row) {
    int length = (int) (row.byteSize() / element.bytes());
    try (Workspace scratch = new Workspace(element)) {
      MemorySegment ordered = scratch.row(length);
      MemorySegment placed = scratch.row(length);
      for (int place = 0, one = Stride.of(1); place < length; place += one) {
        element.set(ordered, layout.coordinateAt(place), element.get(row, place));
      }
      file.segment(ordered);
      for (int place = 0, one = Stride.of(1); place < length; place += one) {
        element.set(placed, place, element.get(ordered, layout.coordinateAt(place)));
      }
      if (row.mismatch(placed) >= 0) {
        row.copyFrom(placed);
      }
    }
  }
}
