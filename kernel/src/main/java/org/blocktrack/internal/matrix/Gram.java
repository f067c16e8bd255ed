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
  private final int most;
  private final Element precision;
  private final Workspace space;
  private final VectorKernels ops;
  private final Converter converter;
  private final EntryReader reader;
  private final long allEntries;
  private final MemorySegment denseRow;
  private final MemorySegment centres;
  private final int[] places;
  private final double[] values;

  /** The sum while pairs are added to it, since single entries of an array are quicker to reach. */
  private double[] pairs = {};

  private @Nullable ProductKernels tiles;
  private PickedColumns picked;
  private int lead;
  private boolean tiled;
  private int waiting;
  private int groups;

  /** For at most so many columns. */
  public Gram(Rows data, int most, Element precision, Workspace space) {
    this.data = data;
    this.most = most;
    this.precision = precision;
    this.space = space;
    ops = Kernels.vectors(precision);
    converter = Kernels.converter(precision, data.element());
    reader = new EntryReader(data);
    allEntries = data.entries();
    denseRow = space.rows(1, most, precision)[0];
    centres = space.rows(1, most, precision)[0];
    // One more for the entry that is moved to the front, or for one that is not picked.
    places = new int[most + 1];
    values = new double[places.length];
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
    lead = picked.lead();
    tiled = tileNanos(picked.size, precision) <= pairNanos(entries);
    if (tiled) {
      if (tiles == null) {
        tiles = Kernels.products(precision, most, space);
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

  /** Any centre is taken off first, or the factor's rounding would outweigh what is left. */
  private double early(double factor) {
    return picked.centred ? 1 : factor;
  }

  /** A dense row of which every column is picked. */
  private MemorySegment whole(int row, double factor) {
    int n = picked.size;
    double early = early(factor);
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
    int entries = lead;
    double early = early(factor);
    for (long entry = start, end = data.start(row + 1); entry < end; ) {
      int first = reader.place(entry, allEntries);
      int held = reader.heldFrom(first, end - entry);
      entries = keepPicked(first, first + held, early, entries);
      entry += held;
    }
    if (lead > 0) {
      places[0] = 0;
      values[0] = values[--entries];
    }
    for (int slot = 0, one = Stride.of(1); picked.centred && slot < entries; slot += one) {
      values[slot] = factor * (values[slot] - picked.centres[places[slot]]);
    }
    return entries;
  }

  /**
   * Appends the picked ones of the reader's entries to so many, and returns how many there are
   * then. The others are overwritten, since a branch on them could not be predicted.
   */
  private int keepPicked(int first, int last, double factor, int kept) {
    int[] placeOf = picked.placeOf;
    int entries = kept;
    for (int at = first, one = Stride.of(1); at < last; at += one) {
      int place = placeOf[reader.column(at)];
      places[entries] = place;
      values[entries] = data.allOnes() ? factor : factor * reader.value(at);
      entries += ~place >>> 31;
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
    // An unrolled loop would take longer to enter than to run.
    int one = Stride.of(1);
    int first = 0;
    for (; first + 3 < entries; first += 4 * one) {
      addFourRows(first, entries, one);
    }
    for (; first < entries; first += one) {
      int at = rowOfSum(first);
      double factor = values[first];
      for (int second = first; second < entries; second += one) {
        sums[at + places[second]] += factor * values[second];
      }
    }
  }

  /** The pairs of four entries with each other and with those after them. */
  private void addFourRows(int first, int entries, int one) {
    double[] sums = pairs;
    int row0 = rowOfSum(first);
    int row1 = rowOfSum(first + 1);
    int row2 = rowOfSum(first + 2);
    int row3 = rowOfSum(first + 3);
    double value0 = values[first];
    double value1 = values[first + 1];
    double value2 = values[first + 2];
    double value3 = values[first + 3];
    int place1 = places[first + 1];
    int place2 = places[first + 2];
    sums[row0 + places[first]] += value0 * value0;
    sums[row0 + place1] += value0 * value1;
    sums[row0 + place2] += value0 * value2;
    sums[row1 + place1] += value1 * value1;
    sums[row1 + place2] += value1 * value2;
    sums[row2 + place2] += value2 * value2;
    for (int second = first + 3; second < entries; second += one) {
      int place = places[second];
      double value = values[second];
      sums[row0 + place] += value0 * value;
      sums[row1 + place] += value1 * value;
      sums[row2 + place] += value2 * value;
      sums[row3 + place] += value3 * value;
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
