package org.blocktrack.internal.simd;

import static org.blocktrack.internal.memory.NativeMemory.NATIVE;
import static org.blocktrack.internal.simd.Platform.FMA;
import static org.blocktrack.internal.simd.Platform.ORDER;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.Vector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Stride;

/**
 * Vector loops on dense rows of STORED bytes an entry. The last vector of a row overlaps the one
 * before it, or runs on past a row that is shorter than a vector. Offsets within a row are ints,
 * which C2 folds into the address.
 */
@SuppressWarnings({"cast", "ComplexBooleanConstant", "NarrowCalculation"})
final class SimdDenseRows implements PanelKernels {
  private static final int STORED = 4;

  /** False in the variant for mapped rows. See {@link Direct}. */
  private static final boolean DIRECT = true;

  private static final int SIZE = Float.BYTES;
  private static final int COUNT = Platform.lanes(Math.max(SIZE, STORED));
  private static final int STRIP = 4 * COUNT;

  /** Fewer where entries are converted, to keep the method within C2's budget for inlining. */
  private static final int ROWS = STORED == SIZE ? TOGETHER : TOGETHER / 2;

  /** A vector of zeros, then one of ones. */
  private static final float[] STEP_UP = new float[2 * COUNT];

  static {
    Arrays.fill(STEP_UP, COUNT, 2 * COUNT, 1);
  }

  private final float[] sums = new float[MOST_ROWS + Platform.PADDING];
  private final float[] parts = new float[MOST_ROWS * Math.max(2, COUNT / 4) + Platform.PADDING];
  private final float[] tail = new float[COUNT + Platform.PADDING];

  private final float[] factors = new float[MOST_ROWS + Platform.PADDING];

  /**
   * A vector is cast to its exact class where it is made. C2 would otherwise take that class from
   * the JDK's profile, which vectors of other widths spoil, and then allocate.
   */
  private static final class Lanes {
    static final VectorSpecies<Float> SPECIES = Species.of(float.class, COUNT * SIZE);
    static final Class<? extends FloatVector> EXACT =
        SPECIES.vectorType().asSubclass(FloatVector.class);
    static final VectorSpecies<?> ENTRIES = Species.ofStored(STORED, COUNT);
    static final Class<? extends Vector<?>> EXACT_ENTRIES = ENTRIES.vectorType();
    static final VectorSpecies<Byte> BYTES = Species.of(byte.class, Math.max(8, COUNT));
    static final VectorSpecies<Integer> INTS = Species.of(int.class, Math.max(16, COUNT * 4L));
    static final Class<? extends IntVector> EXACT_INTS =
        INTS.vectorType().asSubclass(IntVector.class);

    static final VectorShuffle<Float> SWAP_1 = Species.swap(SPECIES, 1);
    static final VectorShuffle<Float> SWAP_2 = Species.swap(SPECIES, 2);
    static final VectorShuffle<Float> SWAP_4 = Species.swap(SPECIES, 4);
    static final VectorShuffle<Float> SWAP_8 = Species.swap(SPECIES, 8);
    static final VectorMask<Float> UPPER_1 = Species.upper(SPECIES, 1);
    static final VectorMask<Float> UPPER_2 = Species.upper(SPECIES, 2);
    static final VectorMask<Float> UPPER_4 = Species.upper(SPECIES, 4);
  }

  /** No shape holds fewer than eight bytes, so fewer are read as one number. */
  private static ByteVector bytes(MemorySegment source, long offset) {
    return COUNT >= 8
        ? ByteVector.fromMemorySegment(Lanes.BYTES, NATIVE.cast(source), offset, ORDER)
        : IntVector.broadcast(
                Lanes.INTS,
                COUNT == 4
                    ? NATIVE.cast(source).get(Species.FOUR_BYTES, offset)
                    : NATIVE.cast(source).get(Species.TWO_BYTES, offset))
            .reinterpretAsBytes();
  }

  private static IntVector widened(ByteVector narrow) {
    return Lanes.EXACT_INTS.cast(
        narrow.convertShape(VectorOperators.ZERO_EXTEND_B2I, Lanes.INTS, 0));
  }

  private static FloatVector entries(MemorySegment source, long offset) {
    return STORED == SIZE
        ? load(source, offset)
        : Lanes.EXACT.cast(
            STORED > 1
                ? Lanes.EXACT_ENTRIES
                    .cast(Lanes.ENTRIES.fromMemorySegment(NATIVE.cast(source), offset, ORDER))
                    .castShape(Lanes.SPECIES, 0)
                : widened(bytes(source, offset)).castShape(Lanes.SPECIES, 0));
  }

  private static FloatVector load(MemorySegment from, long at) {
    return Lanes.EXACT.cast(
        FloatVector.fromMemorySegment(Lanes.SPECIES, NATIVE.cast(from), at, ORDER));
  }

  private static FloatVector read(float[] from, int at) {
    return Lanes.EXACT.cast(FloatVector.fromArray(Lanes.SPECIES, from, at));
  }

  private static void store(FloatVector vector, MemorySegment to, long at) {
    vector.intoMemorySegment(NATIVE.cast(to), at, ORDER);
  }

  private static FloatVector splat(float value) {
    return Lanes.EXACT.cast(FloatVector.broadcast(Lanes.SPECIES, value));
  }

  private static FloatVector mulAdd(FloatVector left, FloatVector right, FloatVector addend) {
    return FMA ? left.fma(right, addend) : left.mul(right).add(addend);
  }

  /** Sums the lanes that the swap pairs. The lower of each pair gets p's sum, the upper q's. */
  private static FloatVector fold(
      FloatVector p, FloatVector q, VectorShuffle<Float> swap, VectorMask<Float> upper) {
    return Lanes.EXACT.cast(p.blend(q, upper).add(q.blend(p, upper).rearrange(swap)));
  }

  /**
   * Lane k gets a part of the sum of row k mod 4, by a fixed tree, which reduceLanes does not
   * promise. Two lanes cannot be shuffled on x86.
   */
  private static void keepFour(
      FloatVector s0,
      FloatVector s1,
      FloatVector s2,
      FloatVector s3,
      float[] whole,
      float[] partial,
      int row) {
    if (COUNT == 2) {
      s0.intoArray(partial, 2 * row);
      s1.intoArray(partial, 2 * row + 2);
      s2.intoArray(partial, 2 * row + 4);
      s3.intoArray(partial, 2 * row + 6);
    } else {
      FloatVector firstPair = fold(s0, s1, Lanes.SWAP_1, Lanes.UPPER_1);
      FloatVector secondPair = fold(s2, s3, Lanes.SWAP_1, Lanes.UPPER_1);
      fold(firstPair, secondPair, Lanes.SWAP_2, Lanes.UPPER_2)
          .intoArray(COUNT == 4 ? whole : partial, row * (COUNT / 4));
    }
  }

  /**
   * The last vector of a run of this length, with 0 in the lanes that the vector before it has too.
   */
  private static FloatVector unshared(FloatVector lastVector, int runLength) {
    return lastVector.mul(read(STEP_UP, COUNT - (-runLength & (COUNT - 1))));
  }

  private static MemorySegment view(MemorySegment values, long start, long bytes) {
    return DIRECT ? Direct.slice(values, start, bytes) : values;
  }

  /** Where a row starts in its view. */
  private static long base(long start) {
    return DIRECT ? 0 : start;
  }

  @Override
  public void margins(Rows data, int[] rows, int count, MemorySegment x, double[] out) {
    Direct.compileApart();
    int length = data.features();
    keepTail(x, length);
    for (int r = 0, stride = Stride.of(ROWS); r < count; r += stride) {
      dotRows(data.values(), rows, r, x, length);
    }
    if (COUNT > 4) {
      finishSums(count);
    }
    for (int r = 0; r < count; r++) {
      out[r] = COUNT == 2 ? parts[2 * r] + parts[2 * r + 1] : sums[r];
    }
  }

  /** The part of x that meets a row's last vector, with 0 in the lanes that do not count. */
  private void keepTail(MemorySegment x, int length) {
    if (length >= COUNT) {
      unshared(load(x, (length - COUNT) * SIZE), length).intoArray(tail, 0);
      return;
    }
    for (int j = 0, one = Stride.of(1); j < COUNT; j += one) {
      tail[j] = j < length ? (float) Element.read(x, j * SIZE, SIZE) : 0;
    }
  }

  /** The rows share each load of x, and keep as many memory streams in flight. */
  private void dotRows(MemorySegment values, int[] rows, int r, MemorySegment x, int length) {
    Direct.surviveFaults();
    // Written out without base, since this method is at the edge of C2's budget.
    long width = (long) length * STORED;
    int last = Math.max(0, length - COUNT);
    int reach = (last + COUNT) * STORED;
    long start0 = rows[r] * width;
    long start1 = rows[r + 1] * width;
    long start2 = rows[r + 2] * width;
    long start3 = rows[r + 3] * width;
    long start4 = ROWS == 4 ? 0 : rows[r + 4] * width;
    long start5 = ROWS == 4 ? 0 : rows[r + 5] * width;
    long start6 = ROWS == 4 ? 0 : rows[r + 6] * width;
    long start7 = ROWS == 4 ? 0 : rows[r + 7] * width;
    MemorySegment row0 = view(values, start0, reach);
    MemorySegment row1 = view(values, start1, reach);
    MemorySegment row2 = view(values, start2, reach);
    MemorySegment row3 = view(values, start3, reach);
    MemorySegment row4 = ROWS > 4 ? view(values, start4, reach) : values;
    MemorySegment row5 = ROWS > 4 ? view(values, start5, reach) : values;
    MemorySegment row6 = ROWS > 4 ? view(values, start6, reach) : values;
    MemorySegment row7 = ROWS > 4 ? view(values, start7, reach) : values;
    FloatVector sum0 = splat(0);
    FloatVector sum1 = sum0;
    FloatVector sum2 = sum0;
    FloatVector sum3 = sum0;
    FloatVector sum4 = sum0;
    FloatVector sum5 = sum0;
    FloatVector sum6 = sum0;
    FloatVector sum7 = sum0;
    int stride = Stride.of(COUNT);
    int j = -stride;
    do {
      j += stride;
      FloatVector point = j < last ? load(x, j * SIZE) : read(tail, 0);
      int at = (j < last ? j : last) * STORED;
      sum0 = mulAdd(entries(row0, (DIRECT ? 0 : start0) + at), point, sum0);
      sum1 = mulAdd(entries(row1, (DIRECT ? 0 : start1) + at), point, sum1);
      sum2 = mulAdd(entries(row2, (DIRECT ? 0 : start2) + at), point, sum2);
      sum3 = mulAdd(entries(row3, (DIRECT ? 0 : start3) + at), point, sum3);
      if (ROWS > 4) {
        sum4 = mulAdd(entries(row4, (DIRECT ? 0 : start4) + at), point, sum4);
        sum5 = mulAdd(entries(row5, (DIRECT ? 0 : start5) + at), point, sum5);
        sum6 = mulAdd(entries(row6, (DIRECT ? 0 : start6) + at), point, sum6);
        sum7 = mulAdd(entries(row7, (DIRECT ? 0 : start7) + at), point, sum7);
      }
    } while (j < last);
    keepFour(sum0, sum1, sum2, sum3, sums, parts, r);
    if (ROWS > 4) {
      keepFour(sum4, sum5, sum6, sum7, sums, parts, r + 4);
    }
  }

  /** Where a vector has more than four lanes, folds those of eight rows to their sums. */
  private void finishSums(int count) {
    for (int r = 0, stride = Stride.of(TOGETHER); r < count; r += stride) {
      FloatVector low = read(parts, r * (COUNT / 4));
      FloatVector high = read(parts, r * (COUNT / 4) + COUNT);
      FloatVector all = fold(low, high, Lanes.SWAP_4, Lanes.UPPER_4);
      (COUNT == 8 ? all : all.add(all.rearrange(Lanes.SWAP_8))).intoArray(sums, r);
    }
  }

  /**
   * Every column adds its rows in order, whichever loop takes it. It ends by adding 0, since rows
   * of weight 0 that fill a group could otherwise decide the sign of a zero.
   */
  @Override
  public void accumulate(
      Rows data, int[] rows, int count, double[] weights, int from, int length, MemorySegment out) {
    Direct.compileApart();
    for (int r = 0; r < count; r++) {
      factors[r] = (float) weights[r];
    }
    if (length < COUNT) {
      addShortBlock(data, rows, count, from, length, out);
      return;
    }
    // A last vector that is not whole must share a strip with the one that it overlaps.
    int body = length <= 2 * STRIP ? 0 : length % COUNT == 0 ? length : (length & -COUNT) - COUNT;
    Arrays.fill(factors, count, count + 3, 0);
    for (int r = 0, stride = Stride.of(4); body > 0 && r < count; r += stride) {
      addFourRows(data, rows, r, from, body, out);
    }
    for (int top = (length - 1) & -COUNT; top >= body; top -= STRIP) {
      addStrip(data, rows, count, from, body, top, Math.min(top, length - COUNT), out);
    }
  }

  /** Takes a whole vector of the rows around the block, and keeps the block's lanes. */
  private void addShortBlock(
      Rows data, int[] rows, int count, int from, int length, MemorySegment out) {
    Direct.surviveFaults();
    int start = Math.max(0, Math.min(from, data.features() - COUNT));
    for (int j = 0, one = Stride.of(1); j < length; j += one) {
      sums[from - start + j] = (float) Element.read(out, j * SIZE, SIZE);
    }
    MemorySegment values = data.values();
    long width = (long) data.features() * STORED;
    FloatVector sum = read(sums, 0);
    int r = 0;
    do {
      sum = mulAdd(entries(values, rows[r] * width + start * STORED), splat(factors[r]), sum);
      r += Stride.of(1);
    } while (r < count);
    sum.intoArray(sums, 0);
    for (int j = 0, one = Stride.of(1); j < length; j += one) {
      Element.write(out, j * SIZE, SIZE, sums[from - start + j] + 0f);
    }
  }

  private void addFourRows(Rows data, int[] rows, int r, int from, int length, MemorySegment out) {
    Direct.surviveFaults();
    Direct.requireUnconfined(out);
    MemorySegment values = data.values();
    long width = data.features();
    long start0 = (rows[r] * width + from) * STORED;
    long start1 = (rows[r + 1] * width + from) * STORED;
    long start2 = (rows[r + 2] * width + from) * STORED;
    long start3 = (rows[r + 3] * width + from) * STORED;
    MemorySegment row0 = view(values, start0, length * STORED);
    MemorySegment row1 = view(values, start1, length * STORED);
    MemorySegment row2 = view(values, start2, length * STORED);
    MemorySegment row3 = view(values, start3, length * STORED);
    for (int j = 0, stride = Stride.of(COUNT); j < length; j += stride) {
      FloatVector sum = load(out, j * SIZE);
      sum = mulAdd(entries(row0, base(start0) + j * STORED), splat(factors[r]), sum);
      sum = mulAdd(entries(row1, base(start1) + j * STORED), splat(factors[r + 1]), sum);
      sum = mulAdd(entries(row2, base(start2) + j * STORED), splat(factors[r + 2]), sum);
      sum = mulAdd(entries(row3, base(start3) + j * STORED), splat(factors[r + 3]), sum);
      sum.add(splat(0)).intoMemorySegment(NATIVE.cast(out), j * SIZE, ORDER);
    }
  }

  /**
   * Up to four vectors of the block stay in registers over all the rows. Any that overlap get the
   * same values.
   */
  private void addStrip(
      Rows data, int[] rows, int count, int from, int bottom, int top, int at3, MemorySegment out) {
    Direct.surviveFaults();
    MemorySegment values = data.values();
    int width = data.features() * STORED;
    int at0 = Math.max(bottom, top - 3 * COUNT);
    int at1 = Math.max(bottom, top - 2 * COUNT);
    int at2 = Math.max(bottom, top - COUNT);
    boolean wide = at1 < at2;
    FloatVector sum0 = load(out, at0 * SIZE);
    FloatVector sum1 = load(out, at1 * SIZE);
    FloatVector sum2 = load(out, at2 * SIZE);
    FloatVector sum3 = load(out, at3 * SIZE);
    for (int r = 0, one = Stride.of(1); r < count; r += one) {
      FloatVector factor = splat(factors[r]);
      long start = (long) rows[r] * width;
      MemorySegment row = view(values, start, width);
      if (wide) {
        sum0 = mulAdd(factor, entries(row, base(start) + (from + at0) * STORED), sum0);
        sum1 = mulAdd(factor, entries(row, base(start) + (from + at1) * STORED), sum1);
      }
      sum2 = mulAdd(factor, entries(row, base(start) + (from + at2) * STORED), sum2);
      sum3 = mulAdd(factor, entries(row, base(start) + (from + at3) * STORED), sum3);
    }
    // Where the first two were left out, the third overwrites them.
    // C2 may box a vector that a loop carries if a method is called on it, so it is an argument.
    FloatVector zero = splat(0);
    zero.add(sum0).intoMemorySegment(NATIVE.cast(out), at0 * SIZE, ORDER);
    zero.add(sum1).intoMemorySegment(NATIVE.cast(out), at1 * SIZE, ORDER);
    zero.add(sum2).intoMemorySegment(NATIVE.cast(out), at2 * SIZE, ORDER);
    zero.add(sum3).intoMemorySegment(NATIVE.cast(out), at3 * SIZE, ORDER);
  }

  @Override
  public void copyRows(Rows data, int[] rows, int r, MemorySegment panel, long rowBytes) {
    Direct.surviveFaults();
    Direct.requireUnconfined(panel);
    MemorySegment values = data.values();
    int length = data.features();
    long width = (long) length * STORED;
    MemorySegment row0 = view(values, rows[r] * width, width);
    MemorySegment row1 = view(values, rows[r + 1] * width, width);
    MemorySegment row2 = view(values, rows[r + 2] * width, width);
    MemorySegment row3 = view(values, rows[r + 3] * width, width);
    MemorySegment copy0 = Direct.slice(panel, r * rowBytes, rowBytes);
    MemorySegment copy1 = Direct.slice(panel, (r + 1) * rowBytes, rowBytes);
    MemorySegment copy2 = Direct.slice(panel, (r + 2) * rowBytes, rowBytes);
    MemorySegment copy3 = Direct.slice(panel, (r + 3) * rowBytes, rowBytes);
    long base0 = base(rows[r] * width);
    long base1 = base(rows[r + 1] * width);
    long base2 = base(rows[r + 2] * width);
    long base3 = base(rows[r + 3] * width);
    int last = length - COUNT;
    for (int j = 0, stride = Stride.of(COUNT); j < length; j += stride) {
      int at = j < last ? j : last;
      store(entries(row0, base0 + at * STORED), copy0, at * SIZE);
      store(entries(row1, base1 + at * STORED), copy1, at * SIZE);
      store(entries(row2, base2 + at * STORED), copy2, at * SIZE);
      store(entries(row3, base3 + at * STORED), copy3, at * SIZE);
    }
  }

  @Override
  public double dot(MemorySegment p, MemorySegment q, int length) {
    FloatVector sum = splat(0);
    int last = length - COUNT;
    for (int at = 0, stride = Stride.of(COUNT); at < last; at += stride) {
      sum = mulAdd(entries(p, at * STORED), entries(q, at * STORED), sum);
    }
    FloatVector all =
        mulAdd(unshared(entries(p, last * STORED), length), entries(q, last * STORED), sum);
    if (COUNT == 2) {
      return all.lane(0) + all.lane(1);
    }
    all = all.add(all.rearrange(Lanes.SWAP_1));
    all = all.add(all.rearrange(Lanes.SWAP_2));
    if (COUNT > 4) {
      all = all.add(all.rearrange(Lanes.SWAP_4));
    }
    return COUNT > 8 ? all.lane(0) + all.lane(8) : all.lane(0);
  }

  @Override
  public void addConverted(
      MemorySegment out,
      long outAt,
      double factor,
      MemorySegment values,
      long valuesAt,
      int length) {
    Direct.surviveFaults();
    long outStart = outAt * SIZE;
    long start = valuesAt * STORED;
    int end = length - COUNT;
    FloatVector last =
        mulAdd(
            entries(values, start + end * STORED),
            splat((float) factor),
            load(out, outStart + end * SIZE));
    for (int j = 0, stride = Stride.of(COUNT); j < end; j += stride) {
      mulAdd(
              entries(values, start + j * STORED),
              splat((float) factor),
              load(out, outStart + j * SIZE))
          .intoMemorySegment(NATIVE.cast(out), outStart + j * SIZE, ORDER);
    }
    last.intoMemorySegment(NATIVE.cast(out), outStart + end * SIZE, ORDER);
  }
}
