package org.blocktrack.validation.verify;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.OffHeap;
import org.blocktrack.Samples;
import org.blocktrack.Storage;
import org.blocktrack.validation.reference.LinearProblem;

/** How a case's rows are handed to the kernel: stored as feature / scale, dense or sparse. */
record RowStorage(Storage storage, boolean sparse, double scale) {
  Samples samples(LinearProblem problem, Arena arena) {
    return samples(problem.features(), problem.labels(), arena);
  }

  Samples samples(double[][] rows, double[] labelValues, Arena arena) {
    int width = rows[0].length;
    long[] starts = new long[rows.length + 1];
    int[][] columns = new int[rows.length][];
    for (int row = 0; row < rows.length; row++) {
      double[] features = rows[row];
      columns[row] = IntStream.range(0, width).filter(c -> !sparse || features[c] != 0).toArray();
      starts[row + 1] = starts[row] + columns[row].length;
    }
    MemorySegment values = OffHeap.allocate(arena, starts[rows.length] * storage.bytes());
    long entry = 0;
    for (int row = 0; row < rows.length; row++) {
      for (int column : columns[row]) {
        store(values, entry++, rows[row][column] / scale);
      }
    }
    MemorySegment labels = arena.allocateFrom(JAVA_DOUBLE, labelValues);
    if (!sparse) {
      return Samples.dense(values, storage, width, labels).scaled(scale);
    }
    MemorySegment indices =
        arena.allocateFrom(JAVA_INT, Stream.of(columns).flatMapToInt(IntStream::of).toArray());
    return Samples.sparse(
            arena.allocateFrom(JAVA_LONG, starts), indices, values, storage, width, labels)
        .scaled(scale);
  }

  private void store(MemorySegment values, long entry, double value) {
    switch (storage) {
      case UNSIGNED_BYTE -> values.set(JAVA_BYTE, entry, (byte) Math.round(value));
      case FLOAT -> values.setAtIndex(JAVA_FLOAT, entry, (float) value);
      case DOUBLE -> values.setAtIndex(JAVA_DOUBLE, entry, value);
    }
  }

  @Override
  public String toString() {
    return (sparse ? "sparse " : "dense ")
        + storage.name().toLowerCase(Locale.ROOT).replace('_', ' ')
        + " rows";
  }
}
