package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.blocktrack.internal.engine.Points;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Workspace;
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

  /** Margin c of row r is at c × the padded count + r. */
  final double[] values;

  final double[] spare;
  final double[] moves;
  final int margins;
  final int capacity;

  private final Rows data;
  private final RowKernels kernels;

  /** Kernels would read past the end from these rows on, so a group with one is copied first. */
  private final int firstLateRow;

  private final Rows copies;

  /** Where the kernels find the group. */
  private Rows source;

  private int[] sourceRows = rows;

  RowGroup(Rows data, int margins, Element precision, int gradientLength, Workspace space) {
    this.margins = margins;
    this.data = data;
    source = data;
    int n = data.features();
    boolean narrow = !data.sparse() && n < RowKernels.WIDEST;
    firstLateRow = narrow ? data.count() - RowKernels.WIDEST / n : Integer.MAX_VALUE;
    copies =
        narrow
            ? Rows.dense(
                space.rows(1, (long) MOST_ROWS * n + RowKernels.WIDEST, data.element())[0],
                data.element(),
                n,
                data.labels())
            : data;
    long fitting =
        margins > 1
            ? Kernels.rowsInCache(precision, data, margins)
            : data.sparse()
                ? MOST_ROWS
                : CACHED_BYTES / ((long) gradientLength * data.element().bytes());
    capacity =
        Math.clamp(fitting, RowKernels.TOGETHER, MOST_ROWS)
            / RowKernels.TOGETHER
            * RowKernels.TOGETHER;
    kernels = Kernels.rows(precision, data, margins, capacity, space);
    values = new double[margins * capacity + Platform.PADDING];
    spare = new double[values.length];
    moves = new double[values.length];
  }

  static RowGroup[] forTeam(
      Resources resources, LinearModel model, Element precision, int gradientLength) {
    RowGroup[] groups = new RowGroup[resources.team().size()];
    Arrays.setAll(
        groups,
        _ ->
            new RowGroup(
                model.data(),
                model.loss().margins(),
                precision,
                gradientLength,
                resources.space()));
    return groups;
  }

  /** Takes the next rows from positions [from, to) of the list, and returns how many. */
  int select(int @Nullable [] list, int from, int to) {
    int count = selectLabels(list, from, to);
    if (firstLateRow < Integer.MAX_VALUE) {
      stage(count);
    }
    kernels.select(source, sourceRows, count);
    return count;
  }

  /** The same, for a caller that reads no feature. */
  int selectLabels(int @Nullable [] list, int from, int to) {
    int count = Math.min(capacity, to - from);
    if (list != null) {
      System.arraycopy(list, from, rows, 0, count);
    }
    for (int r = 0; list == null && r < count; r++) {
      rows[r] = from + r;
    }
    Arrays.fill(rows, count, count + RowKernels.TOGETHER - 1, rows[count - 1]);
    data.labels().fetch(rows, count, labels);
    return count;
  }

  private void stage(int count) {
    boolean late = false;
    for (int r = 0; r < count; r++) {
      late |= rows[r] >= firstLateRow;
    }
    source = late ? copies : data;
    sourceRows = late ? Kernels.IN_ORDER : rows;
    long bytes = (long) data.features() * data.element().bytes();
    for (int r = 0; late && r < count; r++) {
      MemorySegment.copy(data.values(), rows[r] * bytes, copies.values(), r * bytes, bytes);
    }
  }

  void margins(Points points, int agent, int count) {
    points.margins(agent, kernels, source, sourceRows, count, values);
  }

  void margins(MemorySegment x, int count) {
    kernels.margins(source, sourceRows, count, x, values);
  }

  /** Replaces the margins by weight × the weighted loss's slopes. False if one is not finite. */
  boolean toSlopes(LinearModel model, double weight, int count) {
    boolean finite = model.loss().slopes(values, labels, count, data.scale(), weight);
    for (int r = 0; !model.weights().areEqual() && r < count; r++) {
      for (int c = 0; c < margins; c++) {
        values[at(r, c, count)] *= model.weights().at(rows[r]);
      }
    }
    return finite;
  }

  /** Where margin c of row r lies in the group's arrays. */
  static int at(int r, int c, int count) {
    return c * RowKernels.padded(count) + r;
  }

  /** Where it lies in a table of all rows. */
  int inTable(int r, int c) {
    return rows[r] * margins + c;
  }

  /** out += Σ values[r] × the stored entries [from, from + length) of row r. */
  void accumulate(int count, int from, int length, MemorySegment out) {
    kernels.accumulate(source, sourceRows, count, values, from, length, out);
  }
}
