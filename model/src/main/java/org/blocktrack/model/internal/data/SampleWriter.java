package org.blocktrack.model.internal.data;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.blocktrack.OffHeap;
import org.blocktrack.Samples;
import org.blocktrack.Storage;
import org.blocktrack.model.internal.rows.Row;

/** Allocates samples of a known size once, and fills them row by row. */
public final class SampleWriter {
  private static final int RUN = 1024;

  private final byte[] bytes = new byte[RUN];
  private final float[] floats = new float[RUN];
  private final SampleLayout layout;
  private final Storage storage;
  private final MemorySegment values;
  private final MemorySegment labels;
  private final MemorySegment rowStarts;
  private final MemorySegment columns;
  private long rows;
  private long filled;

  /** The name and the mend go into the refusal if the memory is not there. */
  public SampleWriter(Arena arena, SampleLayout layout, String name, String mend) {
    MemoryCheck.require(layout.bytes(), name + ": " + layout.describe() + ", need", mend);
    this.layout = layout;
    storage = layout.storage();
    values = OffHeap.allocate(arena, layout.values() * storage.bytes());
    labels = OffHeap.allocate(arena, layout.rows() * Double.BYTES);
    rowStarts = OffHeap.allocate(arena, layout.sparse() ? (layout.rows() + 1) * Long.BYTES : 0);
    columns = OffHeap.allocate(arena, layout.sparse() ? layout.entries() * Integer.BYTES : 0);
  }

  /** The rows so far. */
  public int rows() {
    return (int) rows;
  }

  /** Adds a row whose indices, if it is sparse, count from 0. */
  public void append(Row row, boolean sparseRow, double label) {
    labels.setAtIndex(JAVA_DOUBLE, rows++, label);
    if (layout.sparse()) {
      MemorySegment.copy(row.indices, 0, columns, JAVA_INT, filled * Integer.BYTES, row.size);
      rowStarts.setAtIndex(JAVA_LONG, rows, filled + row.size);
    }
    if (sparseRow && !layout.sparse()) {
      for (int k = 0; k < row.size; k++) {
        put(filled + row.indices[k], row.values, k, 1);
      }
      filled += layout.features();
      return;
    }
    for (int k = 0; k < row.size; k += RUN) {
      put(filled + k, row.values, k, Math.min(RUN, row.size - k));
    }
    filled += row.size;
  }

  /** In bulk, since a cold JVM takes as long over one element of a segment as over a run. */
  private void put(long index, double[] numbers, int from, int count) {
    if (storage == Storage.UNSIGNED_BYTE) {
      for (int k = 0; k < count; k++) {
        bytes[k] = (byte) (int) numbers[from + k];
      }
      MemorySegment.copy(bytes, 0, values, JAVA_BYTE, index, count);
    } else if (storage == Storage.FLOAT) {
      for (int k = 0; k < count; k++) {
        floats[k] = (float) numbers[from + k];
      }
      MemorySegment.copy(floats, 0, values, JAVA_FLOAT, index * Float.BYTES, count);
    } else {
      MemorySegment.copy(numbers, from, values, JAVA_DOUBLE, index * Double.BYTES, count);
    }
  }

  public Samples finish() {
    if (!layout.sparse()) {
      return Samples.dense(values, storage, layout.features(), labels);
    }
    return Samples.sparse(
        rowStarts,
        columns.asSlice(0, filled * Integer.BYTES),
        values.asSlice(0, filled * storage.bytes()),
        storage,
        layout.features(),
        labels);
  }
}
