package org.blocktrack;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.Objects;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.memory.EntryReader;
import org.blocktrack.internal.memory.Labels;
import org.blocktrack.internal.memory.NativeMemory;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.RowsCheck;

/**
 * N labelled rows of n features, dense or sparse, off the heap.
 *
 * <p>Segments are used where they are, with no copy. The host owns them, and keeps them unchanged
 * and alive while a solver runs, but for {@linkplain Solver#solveAgain a quadratic's c_i}; a solver
 * that has to read one that was closed early, or a mapped file that was cut short, throws and does
 * not crash. Each factory reads all values once, to refuse any that is not finite.
 */
public final class Samples {
  /** A margin copies so many of its row's entries at a time, which leaves little garbage. */
  private static final int COPIED_ENTRIES = 128;

  private final Rows rows;

  /** A bound on the size of a stored value. */
  private final double largest;

  private Samples(Rows rows, double largest) {
    this.rows = rows;
    this.largest = largest;
  }

  /**
   * Copies dense rows into memory that the garbage collector frees. It counts against the JVM's
   * {@code -XX:MaxDirectMemorySize}.
   *
   * @param rows N arrays of n values
   * @param labels N labels
   * @return the samples
   */
  public static Samples dense(double[][] rows, double[] labels) {
    Require.that(
        rows.length > 0 && rows.length == labels.length,
        "There are "
            + rows.length
            + " rows and "
            + labels.length
            + " labels. Give at least one row, and a label for each.");
    int width = rows[0].length;
    Arena arena = Arena.ofAuto();
    MemorySegment values = NativeMemory.fromArena(arena, (long) rows.length * width * Double.BYTES);
    for (int row = 0; row < rows.length; row++) {
      if (rows[row].length != width) {
        throw new IllegalArgumentException(
            "Row "
                + row
                + " has "
                + rows[row].length
                + " features and row 0 has "
                + width
                + ". Make them equal.");
      }
      MemorySegment.copy(
          rows[row], 0, values, JAVA_DOUBLE, (long) row * width * Double.BYTES, width);
    }
    MemorySegment copiedLabels = NativeMemory.fromArena(arena, (long) labels.length * Double.BYTES);
    return dense(
        values, Storage.DOUBLE, width, copiedLabels.copyFrom(MemorySegment.ofArray(labels)));
  }

  /**
   * Uses dense rows in the host's native or mapped memory.
   *
   * @param values N × n values, row after row with no padding
   * @param storage their type
   * @param features n
   * @param labels N doubles
   * @return the samples
   */
  public static Samples dense(
      MemorySegment values, Storage storage, int features, MemorySegment labels) {
    long bytes =
        count(labels) * Require.atLeast(1, features, "The number of features") * storage.bytes();
    return checked(
        MemorySegment.NULL,
        MemorySegment.NULL,
        NativeMemory.ofHost(values, bytes, "The values"),
        storage,
        features,
        labels);
  }

  /**
   * Uses compressed sparse rows in the host's native or mapped memory.
   *
   * @param rowStarts N + 1 longs, from 0: row r has the entries from rowStarts[r] up to rowStarts[r
   *     + 1]
   * @param columns an int for each entry, strictly ascending within a row
   * @param values a value for each entry
   * @param storage the values' type
   * @param features n
   * @param labels N doubles
   * @return the samples
   */
  public static Samples sparse(
      MemorySegment rowStarts,
      MemorySegment columns,
      MemorySegment values,
      Storage storage,
      int features,
      MemorySegment labels) {
    MemorySegment starts =
        NativeMemory.ofHost(rowStarts, (count(labels) + 1) * Long.BYTES, "The row starts");
    long entries = starts.getAtIndex(ValueLayout.JAVA_LONG_UNALIGNED, count(labels));
    return checked(
        starts,
        NativeMemory.ofHost(columns, entries * Integer.BYTES, "The columns"),
        NativeMemory.ofHost(values, entries * storage.bytes(), "The values"),
        storage,
        Require.atLeast(1, features, "The number of features"),
        labels);
  }

  private static long count(MemorySegment labels) {
    long count = labels.byteSize() / Double.BYTES;
    Require.that(
        count <= Integer.MAX_VALUE - 64,
        "There are " + count + " rows, more than 2³¹ − 64. Spread them over ranks.");
    return count;
  }

  private static Samples checked(
      MemorySegment starts,
      MemorySegment columns,
      MemorySegment values,
      Storage storage,
      int features,
      MemorySegment labels) {
    MemorySegment plainLabels =
        NativeMemory.ofHost(labels, count(labels) * Double.BYTES, "The labels");
    Rows rows =
        new Rows(
            starts,
            columns,
            values,
            storage.element(),
            features,
            new Labels(plainLabels),
            1,
            false);
    RowsCheck check = RowsCheck.of(rows);
    return new Samples(check.rows(), check.largest());
  }

  /**
   * Multiplies every feature by a factor as it is used, so that bytes can stay bytes.
   *
   * @param factor not 0, and small enough to leave every value finite
   * @return samples on the same memory
   */
  public Samples scaled(double factor) {
    Require.positive(Math.abs(factor), "The size of the scale");
    double scale = rows.scale() * factor;
    if (scale == 0 || !Double.isFinite(scale * largest)) {
      throw new IllegalArgumentException(
          "The scale "
              + factor
              + " makes the features "
              + (scale == 0 ? "0" : "infinite")
              + ". Give one that is nearer to 1.");
    }
    return new Samples(rows.with(scale, rows.allOnes()), largest);
  }

  /**
   * Adds a known number to each row's margin, such as the logarithm of its exposure. Softmax and
   * quadratics take none.
   *
   * @param offsets a finite one for each row; they are copied
   * @return samples on the same memory
   */
  public Samples withOffsets(double[] offsets) {
    return new Samples(
        rows.with(new Labels(rows.labels().values(), copyOf(offsets, "offsets"))), largest);
  }

  /**
   * Gives the rows other labels. A solver that is {@linkplain Solver#change changed} to them keeps
   * what it has worked out from the features.
   *
   * @param labels a finite one for each row; they are copied
   * @return samples on the same memory
   */
  public Samples withLabels(double[] labels) {
    return new Samples(
        rows.with(new Labels(copyOf(labels, "labels"), rows.labels().offsets())), largest);
  }

  private MemorySegment copyOf(double[] numbers, String name) {
    Require.that(
        numbers.length == rows() && Arrays.stream(numbers).allMatch(Double::isFinite),
        "Give " + rows() + " finite " + name + ", one for each row.");
    return NativeMemory.fromArena(Arena.ofAuto(), (long) numbers.length * Double.BYTES)
        .copyFrom(MemorySegment.ofArray(numbers));
  }

  /** {@return N} */
  public int rows() {
    return rows.count();
  }

  /** {@return n} */
  public int features() {
    return rows.features();
  }

  /**
   * {@return a row's label}
   *
   * @param row from 0
   */
  public double label(int row) {
    return rows.label(row);
  }

  /**
   * {@return a linear model's prediction u·x for a row, with any offset, summed in double}
   *
   * @param row from 0
   * @param weights x, of length n
   */
  public double margin(int row, double[] weights) {
    if (weights.length != features()) {
      throw new IllegalArgumentException(
          "There are "
              + weights.length
              + " weights. Give "
              + features()
              + ", one for each feature.");
    }
    return margins(row, weights)[0];
  }

  /**
   * {@return u·x_c for each class c of a softmax model, summed in double} Softmax takes no offset;
   * any is added to the first alone.
   *
   * @param row from 0
   * @param weights x, with n weights for each class
   */
  public double[] margins(int row, double[] weights) {
    Objects.checkIndex(row, rows());
    int n = features();
    if (weights.length == 0 || weights.length % n != 0) {
      throw new IllegalArgumentException(
          "There are " + weights.length + " weights. Give " + n + " for each class.");
    }
    double[] sums = new double[weights.length / n];
    long start = rows.start(row);
    long end = rows.start(row + 1);
    EntryReader reader = new EntryReader(rows, Math.min(COPIED_ENTRIES, end - start));
    for (long entry = start; entry < end; ) {
      int count = reader.heldFrom(reader.place(entry, end), end - entry);
      int first = rows.sparse() ? 0 : (int) (entry - start);
      for (int c = 0; c < sums.length; c++) {
        sums[c] = reader.addProducts(sums[c], weights, c * n + first);
      }
      entry += count;
    }
    for (int c = 0; c < sums.length; c++) {
      sums[c] *= rows.scale();
    }
    if (rows.labels().hasOffsets()) {
      sums[0] += rows.labels().offset(row);
    }
    return sums;
  }

  Rows data() {
    return rows;
  }
}
