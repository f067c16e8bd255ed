package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.blocktrack.internal.engine.Points;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.loss.Logistic;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Layout;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.memory.Workspace;
import org.blocktrack.internal.simd.DenseKernels;
import org.blocktrack.internal.simd.Direct;
import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.simd.Platform;
import org.blocktrack.internal.simd.RowKernels;
import org.jspecify.annotations.Nullable;

/**
 * One thread's group of rows, few enough to stay in cache between their margins and their gradient.
 * Callers turn each margin in {@link #values} into that row's weight.
 */
public final class RowGroup {
  private static final int MOST_ROWS = RowKernels.MOST_ROWS;
  private static final int CACHED_BYTES = 24 << 10;
  private static final int MOST_COPIED_BYTES = 4 << 20;

  public final int[] rows = new int[MOST_ROWS + Platform.PADDING];
  public final double[] labels = new double[MOST_ROWS + Platform.PADDING];

  /** Margin c of row r is at c × the padded count + r. */
  public final double[] values;

  public final double[] spare;
  public final double[] moves;
  public final int margins;
  public final int capacity;

  /** The rows that the kernels take at once, to a multiple of which a group is padded. */
  final int together;

  private final Rows data;
  private final RowKernels kernels;

  /**
   * Kernels cannot read the rows from this one on where they lie, so a group with one is copied
   * first.
   */
  private final int firstLateRow;

  private final Rows copies;

  /** Where the kernels find the group. */
  private Rows source;

  private int[] sourceRows = rows;

  public RowGroup(
      Rows data, Layout layout, Element precision, int gradientLength, Workspace space) {
    margins = layout.classes();
    this.data = data;
    source = data;
    int n = data.features();
    long fitting =
        margins > 1
            ? Kernels.rowsInCache(precision, data, margins)
            : data.sparse()
                ? MOST_ROWS
                : CACHED_BYTES / ((long) gradientLength * data.element().bytes());
    boolean readsInPlace = !data.sparse() && margins == 1;
    // The vector loops cannot slice a mapped segment.
    boolean mapped = readsInPlace && !Direct.canSlice(data.values());
    fitting =
        mapped
            ? Math.min(fitting, MOST_COPIED_BYTES / ((long) n * data.element().bytes()))
            : fitting;
    together = readsInPlace ? RowKernels.DOT_ROWS : RowKernels.TILE_ROWS;
    capacity = Math.clamp(fitting, together, MOST_ROWS) / together * together;
    boolean narrow = readsInPlace && n < RowKernels.WIDEST;
    firstLateRow = mapped ? 0 : narrow ? data.count() - RowKernels.WIDEST / n : Integer.MAX_VALUE;
    copies =
        mapped || narrow
            ? Rows.dense(
                    space.rows(1, (long) capacity * n + RowKernels.WIDEST, data.element())[0],
                    data.element(),
                    n,
                    data.labels())
                .with(data.scale(), false)
            : data;
    kernels = Kernels.rows(precision, data, layout, capacity, space);
    values = new double[margins * RowKernels.padded(capacity) + Platform.PADDING];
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
                model.data(), model.layout(), precision, gradientLength, resources.space()));
    return groups;
  }

  /** Takes the next rows from positions [from, to) of the list, and returns how many. */
  int select(int @Nullable [] list, int from, int to) {
    int count = selectRows(list, from, to);
    data.labels().fetch(rows, count, labels);
    return count;
  }

  /** The same without their labels. */
  public int selectRows(int @Nullable [] list, int from, int to) {
    int count = take(list, from, to);
    if (firstLateRow < Integer.MAX_VALUE) {
      stage(count);
    }
    kernels.select(source, sourceRows, count);
    return count;
  }

  /** The same, for a caller that reads no feature. */
  int selectLabels(int @Nullable [] list, int from, int to) {
    int count = take(list, from, to);
    data.labels().fetch(rows, count, labels);
    return count;
  }

  private int take(int @Nullable [] list, int from, int to) {
    int count = Math.min(capacity, to - from);
    if (list != null) {
      System.arraycopy(list, from, rows, 0, count);
    }
    for (int r = 0; list == null && r < count; r++) {
      rows[r] = from + r;
    }
    Arrays.fill(rows, count, count + together - 1, rows[count - 1]);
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
    for (int r = 0; late && r < Math.ceilDiv(count, together) * together; r++) {
      MemorySegment.copy(data.values(), rows[r] * bytes, copies.values(), r * bytes, bytes);
    }
  }

  void margins(Points points, int agent, int count) {
    points.margins(agent, kernels, source, sourceRows, count, values);
  }

  public void margins(MemorySegment x, int count) {
    kernels.margins(source, sourceRows, count, x, values);
  }

  /** To margins that are still to be scaled. */
  void addOffsets(int count) {
    for (int r = 0; data.labels().hasOffsets() && r < count; r += Stride.of(1)) {
      values[r] += data.labels().offset(rows[r]) / data.scale();
    }
  }

  /** Replaces the margins by weight × the weighted loss's slopes. False if one is not finite. */
  boolean toSlopes(LinearModel model, double weight, int count) {
    boolean finite = model.loss().slopes(values, labels, count, data.scale(), weight);
    for (int r = 0; !model.weights().areEqual() && r < count; r++) {
      for (int c = 0; c < margins; c++) {
        values[at(r, c, count)] = model.weights().times(rows[r], values[at(r, c, count)]);
      }
    }
    return finite;
  }

  /** Whether {@link #addGradient} can take the model's rows. */
  boolean fuses(LinearModel model) {
    return kernels instanceof DenseKernels
        && model.loss() instanceof Logistic
        && data.labels().areSigns()
        && !data.labels().hasOffsets()
        && model.weights().areEqual();
  }

  /**
   * Takes the next rows as {@link #select} does, and goes from their margins to their gradient in
   * the kernels' own precision. False if a margin is not finite.
   */
  boolean addGradient(
      int @Nullable [] list,
      int position,
      int end,
      MemorySegment x,
      double weight,
      int from,
      int length,
      MemorySegment out) {
    int count = selectRows(list, position, end);
    return ((DenseKernels) kernels)
        .addLogistic(source, sourceRows, count, rows, x, weight, from, length, out);
  }

  /** Where margin c of row r lies in the group's arrays. */
  public static int at(int r, int c, int count) {
    return c * RowKernels.padded(count) + r;
  }

  /** Where it lies in a table of all rows. */
  public int inTable(int r, int c) {
    return rows[r] * margins + c;
  }

  /** out += Σ values[r] × the stored entries [from, from + length) of row r. */
  public void accumulate(int count, int from, int length, MemorySegment out) {
    kernels.accumulate(source, sourceRows, count, values, from, length, out);
  }
}
