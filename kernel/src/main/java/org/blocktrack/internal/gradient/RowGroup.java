package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.blocktrack.internal.engine.Points;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.simd.Platform;
import org.blocktrack.internal.simd.RowKernels;
import org.jspecify.annotations.Nullable;

/**
 * One thread's group of rows, few enough to stay in cache between their margins and their gradient.
 * Callers turn each margin in {@link #values} into that row's weight.
 */
final class RowGroup {
  private static final int MOST_ROWS = RowKernels.MOST_ROWS;
  private static final int CACHED_BYTES = 24 << 10;

  final int[] rows = new int[MOST_ROWS + Platform.PADDING];
  final double[] labels = new double[MOST_ROWS + Platform.PADDING];
  final double[] values = new double[MOST_ROWS + Platform.PADDING];
  final double[] spare = new double[MOST_ROWS + Platform.PADDING];
  final int capacity;

  private final Rows data;
  private final RowKernels kernels;

  RowGroup(Rows data, Element precision, int gradientLength) {
    this.data = data;
    kernels = Kernels.rows(precision, data);
    long fitting =
        data.sparse() ? MOST_ROWS : CACHED_BYTES / ((long) gradientLength * data.element().bytes());
    capacity =
        Math.clamp(fitting, RowKernels.TOGETHER, MOST_ROWS)
            / RowKernels.TOGETHER
            * RowKernels.TOGETHER;
  }

  static RowGroup[] forTeam(Resources resources, Rows data, Element precision, int gradientLength) {
    RowGroup[] groups = new RowGroup[resources.team().size()];
    Arrays.setAll(groups, _ -> new RowGroup(data, precision, gradientLength));
    return groups;
  }

  /** Takes the next rows from positions [from, to) of the list, and returns how many. */
  int select(int @Nullable [] list, int from, int to) {
    int count = Math.min(capacity, to - from);
    for (int r = 0; r < count; r++) {
      rows[r] = list == null ? from + r : list[from + r];
      labels[r] = data.label(rows[r]);
    }
    Arrays.fill(rows, count, count + RowKernels.TOGETHER - 1, rows[count - 1]);
    return count;
  }

  void margins(Points points, int agent, int count) {
    points.margins(agent, kernels, data, rows, count, values);
  }

  void margins(MemorySegment x, int count) {
    kernels.margins(data, rows, count, x, values);
  }

  /** Replaces the margins by weight × the loss's slope. False if a margin is not finite. */
  boolean toSlopes(Loss loss, double weight, int count) {

    double total = 0;
    for (int r = 0; r < count; r++) {
      total += values[r];
    }
    loss.slopes(values, labels, count, data.scale(), weight);
    return Double.isFinite(total);
  }

  /** out += Σ values[r] × the stored entries [from, from + length) of row r. */
  void accumulate(int count, int from, int length, MemorySegment out) {
    Arrays.fill(values, count, count + RowKernels.TOGETHER - 1, 0);
    kernels.accumulate(data, rows, count, values, from, length, out);
  }
}
