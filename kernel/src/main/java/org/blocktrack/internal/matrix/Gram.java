package org.blocktrack.internal.matrix;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Objects;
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

  private static final double PAIR_NANOS = 1.1;

  /** Of one multiply-add in a tile, for each byte of its numbers. */
  private static final double TILED_BYTE_NANOS = 0.007;

  private final Rows data;
  private final Element precision;
  private final Workspace space;
  private final VectorKernels ops;
  private final Converter converter;
  private final EntryReader reader;
  private final MemorySegment denseRow;
  private final MemorySegment centres;
  private final int[] places;
  private final double[] values;

  /** The sum while pairs are added to it, since single entries of an array are quicker to reach. */
  private double[] pairs = {};

  private @Nullable ProductKernels tiles;
  private PickedColumns picked;
  private boolean tiled;
  private int waiting;
  private int groups;

  /** For at most so many columns. */
  public Gram(Rows data, int most, Element precision, Workspace space) {
    this.data = data;
    this.precision = precision;
    this.space = space;
    ops = Kernels.vectors(precision);
    converter = Kernels.converter(precision, data.element());
    reader = new EntryReader(data);
    denseRow = space.rows(1, most, precision)[0];
    centres = space.rows(1, most, precision)[0];
    places = new int[most];
    values = new double[most];
    picked = new PickedColumns(0, 0);
  }

  /** The rough time of a row that has so many entries among so many columns. */
  public static double rowNanos(double entries, int columns, Element precision) {
    return Math.min(pairNanos(entries), tileNanos(columns, precision));
  }

  private static double pairNanos(double entries) {
    return PAIR_NANOS * entries * (entries + 1) / 2;
  }

  private static double tileNanos(int columns, Element precision) {
    return columns * (1 + TILED_BYTE_NANOS * precision.bytes() * (columns + 64) / 2);
  }

  /** Chooses the columns, of which a row has about so many. That number decides the rounding. */
  public void pick(PickedColumns columns, double entries) {
    picked = columns;
    tiled = tileNanos(picked.size, precision) <= pairNanos(entries);
    if (tiled) {
      if (tiles == null) {
        tiles = Kernels.products(precision, places.length, space);
      }
      tiles.resize(picked.size);
    }
    for (int place = 0; place < picked.size; place += Stride.of(1)) {
      precision.set(centres, place, picked.centres[place]);
    }
  }

  /** The sum is a whole matrix, and is complete only after {@link #finish}. */
  public void add(int row, double weight, Band sum) {
    if (weight == 0) {
      return;
    }
    double root = Math.sqrt(weight);
    if (!tiled) {
      addPairs(gather(row, root), sum);
      return;
    }
    ProductKernels kernels = Objects.requireNonNull(tiles);
    if (data.sparse() || picked.size < Math.max(LONG_ROW, data.features())) {
      kernels.put(waiting, places, values, gather(row, root));
    } else {
      kernels.put(waiting, whole(row, root));
    }
    if (++waiting == ProductKernels.ROWS) {
      kernels.addGroup(waiting);
      waiting = 0;
      if (++groups == GROUPS_A_FLUSH) {
        finish(sum);
      }
    }
  }

  /** A dense row of which every column is picked. */
  private MemorySegment whole(int row, double factor) {
    int n = picked.size;
    int lead = picked.lead();
    // The centre is taken off first, or the factor's rounding would outweigh what is left.
    double early = picked.centred ? 1 : factor;
    ops.scale(denseRow, 0, -1, centres, 0, n);
    converter.addConverted(denseRow, lead, early, data.values(), data.start(row), n - lead);
    if (lead > 0) {
      precision.set(denseRow, 0, early * data.lastFeature(row));
    }
    if (picked.centred) {
      ops.scale(denseRow, 0, factor, denseRow, 0, n);
    }
    return denseRow;
  }

  /** Returns how many entries the row has. */
  private int gather(int row, double factor) {
    long start = data.start(row);
    if (!data.sparse()) {
      for (int place = 0, one = Stride.of(1); place < picked.size; place += one) {
        places[place] = place;
        values[place] =
            factor * (data.value(start + picked.columns[place]) - picked.centres[place]);
      }
      return picked.size;
    }
    int entries = picked.lead();
    long all = data.entries();
    int[] placeOf = picked.placeOf;
    boolean leads = entries > 0;
    for (long entry = start, end = data.start(row + 1); entry < end; ) {
      int first = reader.place(entry, all);
      int last = first + reader.heldFrom(first, end - entry);
      for (int at = first; at < last; at++) {
        int place = placeOf[reader.column(at)];
        if (place >= 0) {
          int slot = place == 0 && leads ? 0 : entries++;
          places[slot] = place;
          values[slot] = factor * (reader.value(at) - picked.centres[place]);
        }
      }
      entry += last - first;
    }
    return entries;
  }

  /** The entries of one half of the matrix. */
  private int packed() {
    return (int) Band.entries(picked.size, picked.size);
  }

  private void addPairs(int entries, Band sum) {
    if (waiting == 0) {
      int length = packed();
      if (pairs.length < length) {
        pairs = new double[length];
      }
      MemorySegment.copy(sum.values(), ValueLayout.JAVA_DOUBLE, 0, pairs, 0, length);
      waiting = 1;
    }
    double[] sums = pairs;
    // Two rows of the sum at once. An unrolled loop would take longer to enter than to run.
    int one = Stride.of(1);
    for (int first = entries & 1, end = entries - 1; first < end; first += 2 * one) {
      int upper = rowOfSum(first);
      int lower = rowOfSum(first + 1);
      double high = values[first];
      double low = values[first + 1];
      sums[upper + places[first]] += high * high;
      for (int second = first + 1; second < entries; second += one) {
        int place = places[second];
        double value = values[second];
        sums[upper + place] += high * value;
        sums[lower + place] += low * value;
      }
    }
    for (int second = 0, at = rowOfSum(0); (entries & 1) == 1 && second < entries; second += one) {
      sums[at + places[second]] += values[0] * values[second];
    }
  }

  /** Where column 0 of an entry's row would lie. */
  private int rowOfSum(int entry) {
    return (int) ((places[entry] * (2L * picked.size - places[entry] - 1)) >> 1);
  }

  /** Adds to the sum what is still held back. */
  public void finish(Band sum) {
    if (!tiled || tiles == null) {
      if (waiting > 0) {
        MemorySegment.copy(pairs, 0, sum.values(), ValueLayout.JAVA_DOUBLE, 0, packed());
      }
      waiting = 0;
      return;
    }
    if (waiting > 0) {
      tiles.addGroup(waiting);
    }
    for (int feature = 0; feature < picked.size; feature++) {
      tiles.addRowTo(feature, sum.values(), sum.start(feature));
    }
    tiles.clear();
    waiting = 0;
    groups = 0;
  }
}
