package org.blocktrack.internal.matrix;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.EntryReader;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.memory.Workspace;
import org.blocktrack.internal.simd.Converter;
import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.simd.ProductKernels;
import org.blocktrack.internal.simd.VectorKernels;
import org.jspecify.annotations.Nullable;

/**
 * One thread's means to sum d uuᵀ over stored rows, for weights d that are not negative. Rows with
 * many entries go through register tiles, and those with few add their pairs one by one.
 */
public final class Gram {
  /** Sums in float move into double after so many groups. */
  private static final int GROUPS_A_FLUSH = 64;

  /** A shorter dense row is quicker to copy entry by entry. */
  private static final int LONG_ROW = 48;

  private static final double PAIR_NANOS = 1.5;

  /** Of one multiply-add in a tile, for each byte of its numbers. */
  private static final double TILED_BYTE_NANOS = 0.007;

  private final Rows data;
  private final int n;
  private final @Nullable ProductKernels tiles;
  private final VectorKernels ops;
  private final Converter converter;
  private final EntryReader reader;
  private final MemorySegment denseRow;
  private final int[] columns;
  private final double[] values;
  private int waiting;
  private int groups;

  public Gram(Rows data, Element precision, Workspace space) {
    this.data = data;
    n = data.features();
    tiles =
        pairNanos(data) < tileNanos(n, precision) ? null : Kernels.products(precision, n, space);
    ops = Kernels.vectors(precision);
    converter = Kernels.converter(precision, data.element());
    reader = new EntryReader(data);
    denseRow = space.rows(1, n, precision)[0];
    columns = new int[n];
    values = new double[n];
  }

  /** The rough time of a row. */
  public static double rowNanos(Rows data, Element precision) {
    return Math.min(pairNanos(data), tileNanos(data.features(), precision));
  }

  private static double pairNanos(Rows data) {
    double entries = (double) data.entries() / Math.max(1, data.count());
    return data.sparse() ? PAIR_NANOS * entries * (entries + 1) / 2 : Double.POSITIVE_INFINITY;
  }

  private static double tileNanos(int features, Element precision) {
    return features * (1 + TILED_BYTE_NANOS * precision.bytes() * (features + 64) / 2);
  }

  /** The sum has no band's limit, and is whole only after {@link #finish}. */
  public void add(int row, double weight, Band sum) {
    if (weight == 0) {
      return;
    }
    double root = Math.sqrt(weight);
    if (tiles == null) {
      addPairs(gather(row, root), sum);
      return;
    }
    if (data.sparse() || n < LONG_ROW) {
      tiles.put(waiting, columns, values, gather(row, root));
    } else {
      ops.clear(denseRow, 0, n);
      converter.addConverted(denseRow, 0, root, data.values(), data.start(row), n);
      tiles.put(waiting, denseRow);
    }
    if (++waiting == ProductKernels.ROWS) {
      tiles.addGroup(waiting);
      waiting = 0;
      if (++groups == GROUPS_A_FLUSH) {
        finish(sum);
      }
    }
  }

  /** Returns how many entries the row has. */
  private int gather(int row, double factor) {
    long start = data.start(row);
    long end = data.start(row + 1);
    int entries = (int) (end - start);
    boolean sparse = data.sparse();
    for (int k = 0; k < entries; k++) {
      int place = reader.place(start + k, end);
      columns[k] = sparse ? reader.column(place) : k;
      values[k] = factor * reader.value(place);
    }
    return entries;
  }

  private void addPairs(int entries, Band sum) {
    MemorySegment sums = sum.values();
    for (int first = 0, one = Stride.of(1); first < entries; first += one) {
      long at = sum.start(columns[first]) - columns[first];
      for (int second = first; second < entries; second += one) {
        long place = at + columns[second];
        Element.DOUBLE.set(
            sums, place, Element.DOUBLE.get(sums, place) + values[first] * values[second]);
      }
    }
  }

  /** Adds to the sum what is still held back. */
  public void finish(Band sum) {
    if (tiles == null) {
      return;
    }
    if (waiting > 0) {
      tiles.addGroup(waiting);
    }
    for (int feature = 0; feature < n; feature++) {
      tiles.addRowTo(feature, sum.values(), sum.start(feature));
    }
    tiles.clear();
    waiting = 0;
    groups = 0;
  }
}
