package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.EntryReader;
import org.blocktrack.internal.memory.Layout;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.memory.Workspace;
import org.blocktrack.internal.simd.Converter;
import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.simd.VectorKernels;
import org.jspecify.annotations.Nullable;

/** One thread's means to find the top eigenvalue of an agent's UᵀU or Q_i, after scaling. */
final class PowerIteration {
  private static final VectorKernels OPS = Kernels.vectors(Element.DOUBLE);
  private static final int LEAST_ROUNDS = 3;
  private static final int MOST_ROUNDS = 30;
  private static final double SETTLED = 1.02;

  /** Power iteration approaches from below. */
  private static final double MARGIN = 1.1;

  private final Rows data;
  private final int n;
  private final @Nullable MemorySegment factors;
  private final RowGroup group;
  private final EntryReader reader;
  private final Converter widen;
  private final MemorySegment vector;
  private final MemorySegment image;
  private final MemorySegment denseRow;

  PowerIteration(Rows data, @Nullable MemorySegment factors, Workspace scratch) {
    this.data = data;
    this.factors = factors;
    n = data.features();
    reader = new EntryReader(data);
    group = new RowGroup(data, Layout.ofOneVector(n), Element.DOUBLE, n, scratch);
    widen = Kernels.converter(Element.DOUBLE, data.element());
    vector = scratch.doubles(n);
    image = scratch.doubles(n);
    denseRow = scratch.doubles(data.sparse() ? 1 : n);
  }

  /** Of the row's stored values, after scaling. */
  double squaredLength(int row) {
    long start = data.start(row);
    long end = data.start(row + 1);
    if (factors == null && data.allOnes()) {
      return (double) (end - start);
    }
    if (factors == null && !data.sparse()) {
      int width = data.element().bytes();
      MemorySegment values = data.values().asSlice(start * width, (end - start) * width);
      return widen.dot(values, values, (int) (end - start));
    }
    if (!data.sparse()) {
      OPS.clear(image, 0, n);
      widen.addConverted(image, 0, 1, data.values(), start, n);
      return OPS.dot(image, scaled(image), n);
    }
    double sum = 0;
    for (long entry = start; entry < end; entry += Stride.of(1)) {
      int place = reader.place(entry, end);
      sum +=
          reader.value(place)
              * reader.value(place)
              * (factors == null ? 1 : Element.DOUBLE.get(factors, reader.column(place)));
    }
    return sum;
  }

  private MemorySegment scaled(MemorySegment values) {
    if (factors == null) {
      return values;
    }
    OPS.multiply(vector, values, factors, 0, n);
    return vector;
  }

  /** Over positions [from, to) of a list of rows. The first mix of rows leans toward the top. */
  double top(int @Nullable [] rows, IntToDoubleFunction weightAt, int from, int to, long seed) {
    SplitMix64 random = new SplitMix64(seed);
    double estimate = 0;
    for (int round = 0; round <= MOST_ROUNDS; round++) {
      OPS.clear(image, 0, n);
      for (int position = from; position < to; position += group.capacity) {
        int count = group.select(rows, position, to);
        if (round > 0) {
          group.margins(vector, count);
        }
        for (int r = 0; r < count; r++) {
          double margin = round > 0 ? group.values[r] : random.nextDouble();
          group.values[r] = margin * weightAt.applyAsDouble(position + r);
        }
        group.accumulate(count, 0, n, image);
      }
      MemorySegment next = scaled(image);
      double norm = Math.sqrt(OPS.dot(image, next, n));
      if (settled(round, norm, estimate)) {
        return MARGIN * norm;
      }
      estimate = norm;
      OPS.scale(vector, 0, 1 / norm, next, 0, n);
    }
    return MARGIN * estimate;
  }

  private static boolean settled(int round, double norm, double before) {
    return norm == 0 || (round >= LEAST_ROUNDS && norm < SETTLED * before);
  }

  /** Where the rows are those of a symmetric matrix: the top eigenvalue of any of its blocks. */
  double ofSymmetric(Blocks blocks, long seed) {
    SplitMix64 random = new SplitMix64(seed);
    for (int j = 0, one = Stride.of(1); j < n; j += one) {
      // Of both signs, since a constant vector is often the flattest.
      double root = factors == null ? 1 : Math.sqrt(Element.DOUBLE.get(factors, j));
      Element.DOUBLE.set(vector, j, root * random.nextDouble(-0.5, 1));
    }
    double estimate = 0;
    for (int round = 0; round <= MOST_ROUNDS; round++) {
      OPS.clear(image, 0, n);
      for (int block = 0; block < blocks.count(); block++) {
        addProduct(blocks.from(block), blocks.length(block));
      }
      double largest = normaliseBlocks(blocks);
      if (settled(round, largest, estimate)) {
        return MARGIN * largest;
      }
      estimate = largest;
    }
    return MARGIN * estimate;
  }

  private void addProduct(int from, int length) {
    MemorySegment out = image.asSlice((long) from * Double.BYTES);
    for (int position = from; position < from + length; position += group.capacity) {
      int count = group.select(null, position, from + length);
      for (int r = 0; r < count; r += Stride.of(1)) {
        group.values[r] = data.scale() * Element.DOUBLE.get(vector, position + r);
      }
      group.accumulate(count, from, length, out);
    }
  }

  /** The largest top eigenvalue of any block, and the largest squared length of a row in one. */
  record OfBlocks(double top, double longestRow) {}

  /** Iterates on all the blocks at once, since they do not meet. */
  OfBlocks ofBlocks(
      WeightedRows sample,
      RowWeights rowWeights,
      Blocks blocks,
      FeatureScaling scaling,
      long seed) {
    SplitMix64 random = new SplitMix64(seed);
    double estimate = 0;
    double longestRow = 0;
    for (int round = 0; round <= MOST_ROUNDS; round++) {
      OPS.clear(image, 0, n);
      for (int index = 0; index < sample.rows().length; index++) {
        int row = sample.rows()[index];
        double weight = sample.weights()[index];
        double margin = round == 0 ? random.nextDouble() : Double.NaN;
        double longest =
            data.sparse()
                ? addByBlocks(row, weight, blocks, scaling, margin)
                : addDenseByBlocks(row, weight, blocks, margin);
        longestRow = Math.max(longestRow, rowWeights.times(row, longest));
      }
      double largest = normaliseBlocks(blocks);
      if (settled(round, largest, estimate)) {
        return new OfBlocks(MARGIN * largest, longestRow);
      }
      estimate = largest;
    }
    return new OfBlocks(MARGIN * estimate, longestRow);
  }

  /** Each block of the row is weighed by its own margin, unless one is given for all. */
  private double addByBlocks(
      int row, double weight, Blocks blocks, FeatureScaling scaling, double givenMargin) {
    long start = data.start(row);
    long end = data.start(row + 1);
    double longest = 0;
    for (long from = start, to; from < end; from = to) {
      int block = blocks.containing(column(from, end));
      int limit = blocks.from(block) + blocks.length(block);
      double margin = 0;
      double length = 0;
      for (to = from; to < end && column(to, end) < limit; to += Stride.of(1)) {
        int j = column(to, end);
        double value = reader.value(reader.place(to, end));
        margin += Double.isNaN(givenMargin) ? value * Element.DOUBLE.get(vector, j) : 0;
        length += value * value * scaling.at(j);
      }
      longest = Math.max(longest, length);
      double factor = weight * (Double.isNaN(givenMargin) ? margin : givenMargin);
      for (long entry = from; entry < to; entry += Stride.of(1)) {
        int j = column(entry, end);
        Element.DOUBLE.set(
            image,
            j,
            Element.DOUBLE.get(image, j) + factor * reader.value(reader.place(entry, end)));
      }
    }
    return longest;
  }

  private int column(long entry, long rowEnd) {
    return reader.column(reader.place(entry, rowEnd));
  }

  /** The same on the kernels. A row's lengths are found only along with a given margin. */
  private double addDenseByBlocks(int row, double weight, Blocks blocks, double givenMargin) {
    boolean given = !Double.isNaN(givenMargin);
    OPS.clear(denseRow, 0, n);
    widen.addConverted(denseRow, 0, 1, data.values(), data.start(row), n);
    MemorySegment other = given ? scaled(denseRow) : vector;
    double longest = 0;
    for (int block = 0; block < blocks.count(); block++) {
      int from = blocks.from(block);
      double product = dotInBlock(denseRow, other, blocks, block);
      longest = given ? Math.max(longest, product) : 0;
      double factor = weight * (given ? givenMargin : product);
      OPS.combine(image, from, 1, image, from, factor, denseRow, from, blocks.length(block));
    }
    return longest;
  }

  private static double dotInBlock(MemorySegment p, MemorySegment q, Blocks blocks, int block) {
    long bytes = (long) Double.BYTES * blocks.from(block);
    return OPS.dot(p.asSlice(bytes), q.asSlice(bytes), blocks.length(block));
  }

  /** Returns the largest norm that a block had. */
  private double normaliseBlocks(Blocks blocks) {
    MemorySegment next = scaled(image);
    double largest = 0;
    for (int block = 0; block < blocks.count(); block++) {
      int from = blocks.from(block);
      int length = blocks.length(block);
      double norm = Math.sqrt(dotInBlock(image, next, blocks, block));
      OPS.scale(vector, from, norm > 0 ? 1 / norm : 0, next, from, length);
      largest = Math.max(largest, norm);
    }
    return largest;
  }
}
