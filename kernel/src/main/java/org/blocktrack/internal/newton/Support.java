package org.blocktrack.internal.newton;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import org.blocktrack.internal.gradient.RowGroup;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.EntryReader;
import org.blocktrack.internal.memory.Layout;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * The features that a share's rows have. Wide sparse rows get columns that number these alone, so
 * that the share's vectors follow its entries, and not the width.
 */
final class Support {
  private final Coordinates all;
  private final Rows rows;

  /** Ascending; null for all. */
  private final int @Nullable [] features;

  private final @Nullable RowGroup group;
  private final Layout layout;

  /** What the share last added up, or a vector on its way to the kernels. */
  private final double[] part;

  Support(Coordinates all, Rows rows, int @Nullable [] features, Workspace space) {
    this.all = all;
    this.rows = rows;
    this.features = features;
    layout = new Layout(all.classes, rows.features(), all.layout.byFeature());
    part = new double[layout.features() * layout.classes()];
    group =
        features == null ? null : new RowGroup(rows, layout, Element.DOUBLE, part.length, space);
  }

  /** Adds 1 for each entry of sparse rows to its column's count. */
  static void count(Rows data, double[] counts) {
    EntryReader reader = new EntryReader(data);
    for (long entry = data.start(0), all = data.entries(); entry < all; ) {
      int first = reader.place(entry, all);
      int last = first + reader.heldFrom(first, all - entry);
      for (int at = first; at < last; at++) {
        counts[reader.column(at)]++;
      }
      entry += last - first;
    }
  }

  @Nullable RowGroup group() {
    return group;
  }

  int length() {
    return part.length;
  }

  /** Copies a vector's weights on these features for the kernels. */
  void gather(double[] vector, MemorySegment point) {
    int classes = layout.classes();
    if (features != null && layout.byFeature()) {
      for (int own = 0; own < features.length; own++) {
        System.arraycopy(vector, features[own] * classes, part, own * classes, classes);
      }
    }
    for (int c = 0; features != null && !layout.byFeature() && c < classes; c++) {
      for (int own = 0, from = all.at(c, 0), to = layout.place(c, 0);
          own < features.length;
          own++) {
        part[to + own] = vector[from + features[own]];
      }
    }
    MemorySegment.copy(
        features == null ? vector : part, 0, point, ValueLayout.JAVA_DOUBLE, 0, part.length);
  }

  void collect(MemorySegment sums) {
    MemorySegment.copy(sums, ValueLayout.JAVA_DOUBLE, 0, part, 0, part.length);
  }

  /** Adds what was collected to a vector on all features, which starts at an offset. */
  void addTo(double[] sum, int offset) {
    int classes = layout.classes();
    if (features == null) {
      for (int index = 0; index < part.length; index++) {
        sum[offset + index] += part[index];
      }
    } else if (layout.byFeature()) {
      for (int own = 0; own < features.length; own++) {
        addRun(own * classes, sum, offset + features[own] * classes, classes);
      }
    } else {
      for (int c = 0; c < classes; c++) {
        for (int own = 0, to = offset + all.at(c, 0), from = layout.place(c, 0);
            own < features.length;
            own++) {
          sum[to + features[own]] += part[from + own];
        }
      }
    }
  }

  private void addRun(int from, double[] sum, int to, int count) {
    for (int k = 0; k < count; k++) {
      sum[to + k] += part[from + k];
    }
  }

  /**
   * Collects each feature's weighted squares around its centre, as the first class's weights lie.
   */
  void collectSquares(Share share) {
    Arrays.fill(part, 0);
    EntryReader reader = new EntryReader(rows);
    boolean sparse = rows.sparse();
    long entries = rows.entries();
    for (int r = 0; r < share.size; r++) {
      long start = rows.start(share.row(r));
      long end = share.weights[r] == 0 ? start : rows.start(share.row(r) + 1);
      for (long entry = start; entry < end; entry++) {
        int place = reader.place(entry, sparse ? entries : end);
        int own = sparse ? reader.column(place) : (int) (entry - start);
        double value = reader.value(place) - all.centres[features == null ? own : features[own]];
        part[layout.place(0, own)] += share.weights[r] * value * value;
      }
    }
  }
}
