package org.blocktrack.internal.simd;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.blocktrack.Jvm;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Labels;
import org.blocktrack.internal.memory.Layout;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Workspace;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The plain and the vector loops give the same bits, and the right sums, at every awkward length.
 */
class LoopsTest {
  private static final List<Element> PRECISIONS = List.of(Element.FLOAT, Element.DOUBLE);
  private static final int ROWS = 21;

  private final SplittableRandom random = new SplittableRandom(1);
  private final Arena arena = Arena.ofAuto();

  public static void main(String[] args) throws Exception {
    FormsTest.compareForms();
    LoopsTest test = new LoopsTest();
    for (Element precision : PRECISIONS) {
      test.checkElementwise(precision);
      for (Element stored : Element.values()) {
        test.checkDenseRows(precision, stored);
        test.checkSparseRows(precision, stored);
      }
    }
    ExponentialsTest.checkBothForms();
    System.out.println("width " + Platform.BITS);
  }

  /** A processor that lacks the width emulates it. */
  @ParameterizedTest
  @ValueSource(strings = {"128 false", "256 true", "512 true"})
  @Tag("slow")
  void atEveryWidth(String setting) throws Exception {
    String[] words = setting.split(" ", -1);
    List<String> flags = new ArrayList<>(Jvm.SIMD);
    flags.addAll(
        List.of(
            "-XX:TieredStopAtLevel=1",
            "-Dblocktrack.loops=plain",
            "-Dblocktrack.backend=" + words[0],
            "-Dblocktrack.fma=" + words[1]));
    assertTrue(Jvm.run(LoopsTest.class.getName(), flags).contains("width " + words[0]));
  }

  private static int[] lengths(int lanes) {
    return IntStream.of(
            1,
            lanes - 1,
            lanes,
            lanes + 1,
            2 * lanes,
            3 * lanes - 1,
            5 * lanes + 1,
            9 * lanes,
            10 * lanes + 1,
            17 * lanes - 1,
            1031)
        .filter(length -> length > 0)
        .distinct()
        .toArray();
  }

  /** Exactly so long, so that a loop that reads too far throws. */
  private MemorySegment numbers(Element type, long count) {
    MemorySegment numbers = arena.allocate(count * type.bytes());
    for (long j = 0; j < count; j++) {
      if (type == Element.UNSIGNED_BYTE) {
        numbers.set(ValueLayout.JAVA_BYTE, j, (byte) random.nextInt());
      } else {
        type.set(numbers, j, random.nextGaussian());
      }
    }
    return numbers;
  }

  private MemorySegment copy(MemorySegment numbers) {
    return arena.allocate(numbers.byteSize()).copyFrom(numbers);
  }

  private static double[] values(Element type, MemorySegment numbers) {
    return LongStream.range(0, numbers.byteSize() / type.bytes())
        .mapToDouble(j -> type.get(numbers, j))
        .toArray();
  }

  private void checkElementwise(Element type) {
    VectorKernels ops = Kernels.vectors(type);
    for (int n : lengths(Platform.lanes(type.bytes(), 512))) {
      isRight(
          type,
          n,
          m -> ops.combine(m[0], 1, 0.3, m[0], 1, -2, m[1], 1, n),
          v -> 0.3 * v[0] - 2 * v[1]);
      isRight(
          type,
          n,
          m -> ops.combineThree(m[0], 0.3, m[1], -2, m[0], 7, m[2], 1, n),
          v -> 0.3 * v[1] - 2 * v[0] + 7 * v[2]);
      isRight(
          type,
          n,
          m -> ops.blendTwo(m[0], m[0], -2, m[1], 7, m[2], 1, n),
          v -> v[0] - 2 * (v[1] - v[0]) + 7 * (v[2] - v[0]));
      isRight(
          type,
          n,
          m -> ops.blendThree(m[0], m[0], m[1], 0.3, m[2], -2, m[0], 7, m[3], 1, n),
          v -> v[0] + 0.3 * (v[2] - v[1]) - 2 * (v[0] - v[1]) + 7 * (v[3] - v[1]));
      isRight(
          type,
          n,
          m -> ops.track(m[0], 1, 0.3, m[1], 1, m[0], 1, n),
          v -> v[0] + 0.3 * (v[1] - v[0]));
      isRight(type, n, m -> ops.decay(m[0], m[1], 1, 0.7, 0.2, n), v -> 0.7 * (v[0] - 0.2 * v[1]));
      isRight(type, n, m -> ops.clear(m[0], 1, n), _ -> 0);
      // The slot to save in may be the one that a neighbour is read from.
      isRight(
          type,
          n,
          m -> ops.mix(pair(m, 0), pair(m, 2), pair(m, 2), pair(m, 4), 0.9, n),
          v -> 0.4 * (v[0] - 0.1 * v[1]) + 0.3 * (v[2] - 0.1 * v[3]) + 0.3 * (v[4] - 0.1 * v[5]));
    }
  }

  private static Operand pair(MemorySegment[] rows, int first) {
    return new Operand().point(rows[first], rows[first + 1], 1, 0.1).weigh(0.3, 0.2);
  }

  /** The loop must write the formula of each column to row 0, but for its first and last. */
  private void isRight(
      Element type,
      int length,
      Consumer<MemorySegment[]> loop,
      ToDoubleFunction<double[]> formula) {
    MemorySegment[] start = new MemorySegment[6];
    Arrays.setAll(start, _ -> numbers(type, length + 2));
    double[] expected = values(type, start[0]);
    for (int j = 1; j <= length; j++) {
      long column = j;
      expected[j] =
          formula.applyAsDouble(
              Stream.of(start).mapToDouble(row -> type.get(row, column)).toArray());
    }
    double[] found =
        BothForms.agreeOn(
            () -> {
              MemorySegment[] rows = Stream.of(start).map(this::copy).toArray(MemorySegment[]::new);
              loop.accept(rows);
              return values(type, rows[0]);
            });
    assertArrayEquals(expected, found, 100 * type.epsilon());
  }

  private void checkDenseRows(Element precision, Element stored) {
    for (int n : lengths(Platform.lanes(Math.max(precision.bytes(), stored.bytes()), 512))) {
      int room = Math.max(0, RowKernels.WIDEST - n);
      Rows data =
          Rows.dense(
              numbers(stored, (long) ROWS * n + room),
              stored,
              n,
              new Labels(numbers(Element.DOUBLE, ROWS)));
      rowsAreRight(precision, data, Layout.ofOneVector(n), j -> j);
      rowsAreRight(
          precision, data, new Layout(2 + random.nextInt(n > 200 ? 5 : 10), n, false), j -> j);
      conversionsAreRight(precision, stored, n);
    }
  }

  private void checkSparseRows(Element precision, Element stored) {
    int n = 90;
    long[] starts = new long[ROWS + 1];
    IntStream.Builder columns = IntStream.builder();
    for (int row = 0; row < ROWS; row++) {
      int[] own = random.ints(0, n).distinct().limit(row * row / 6).sorted().toArray();
      IntStream.of(own).forEach(columns);
      starts[row + 1] = starts[row] + own.length;
    }
    Rows data =
        new Rows(
            arena.allocateFrom(ValueLayout.JAVA_LONG, starts),
            arena.allocateFrom(ValueLayout.JAVA_INT, columns.build().toArray()),
            numbers(stored, starts[ROWS]),
            stored,
            n,
            new Labels(numbers(Element.DOUBLE, ROWS)),
            1,
            false);
    for (int classes : List.of(1, 2, 4, 7, 8, 9, 16, 19)) {
      for (boolean byFeature : List.of(false, classes > 1)) {
        Layout layout = new Layout(classes, n, byFeature);
        rowsAreRight(precision, data, layout, j -> j);
        rowsAreRight(precision, data.with(1, true), layout, _ -> 1);
      }
    }
  }

  private void rowsAreRight(
      Element precision, Rows data, Layout layout, DoubleUnaryOperator meaning) {
    int n = data.features();
    int count = 13;
    int padded = RowKernels.padded(count);
    int[] rows = random.ints(2 * RowKernels.DOT_ROWS, 0, ROWS).toArray();
    rows[0] = 0;
    rows[1] = ROWS - 1;
    int width = layout.classes() * n;
    double[] weights = random.doubles((long) layout.classes() * padded, -1, 1).toArray();
    int from = layout.byFeature() || random.nextBoolean() ? 0 : random.nextInt(width);
    int length =
        layout.byFeature() || random.nextBoolean()
            ? width - from
            : 1 + random.nextInt(width - from);
    MemorySegment x = numbers(precision, width);
    MemorySegment start = numbers(precision, length);
    double[] margins = new double[weights.length];
    double[] sums = values(precision, start);
    int[] used = IntStream.range(0, weights.length).filter(at -> at % padded < count).toArray();
    for (int at : used) {
      int row = rows[at % padded];
      for (long entry = data.start(row); entry < data.start(row + 1); entry++) {
        int j = layout.place(at / padded, data.sparse() ? data.column(entry) : (int) (entry % n));
        margins[at] += meaning.applyAsDouble(data.value(entry)) * precision.get(x, j);
        if (j >= from && j < from + length) {
          sums[j - from] += weights[at] * meaning.applyAsDouble(data.value(entry));
        }
      }
    }
    double size = precision.epsilon() * (data.element() == Element.UNSIGNED_BYTE ? 255 : 1);
    try (Workspace space = new Workspace(precision)) {
      RowKernels kernels = Kernels.rows(precision, data, layout, padded, space);
      double[] foundMargins =
          BothForms.agreeOn(
              () -> {
                double[] found = new double[weights.length];
                kernels.select(data, rows, count);
                kernels.margins(data, rows, count, x, found);
                return IntStream.of(used).mapToDouble(at -> found[at]).toArray();
              });
      assertArrayEquals(
          IntStream.of(used).mapToDouble(at -> margins[at]).toArray(), foundMargins, 4 * n * size);
      double[] added =
          BothForms.agreeOn(
              () -> {
                MemorySegment out = copy(start);
                kernels.accumulate(data, rows, count, weights, from, length, out);
                return values(precision, out);
              });
      assertArrayEquals(sums, added, 4 * count * size);
    }
  }

  private void conversionsAreRight(Element precision, Element stored, int n) {
    Converter converter = Kernels.converter(precision, stored);
    MemorySegment p = numbers(stored, n);
    MemorySegment q = numbers(stored, n);
    double dot = IntStream.range(0, n).mapToDouble(j -> stored.get(p, j) * stored.get(q, j)).sum();
    assertEquals(
        dot,
        BothForms.agreeOn(() -> new double[] {converter.dot(p, q, n)})[0],
        4 * precision.epsilon() * (n + Math.abs(dot) * Math.sqrt(n)));
    MemorySegment start = numbers(precision, n);
    assertArrayEquals(
        IntStream.range(0, n)
            .mapToDouble(j -> precision.get(start, j) + 0.25 * stored.get(p, j))
            .toArray(),
        BothForms.agreeOn(
            () -> {
              MemorySegment out = copy(start);
              converter.addConverted(out, 0, 0.25, p, 0, n);
              return values(precision, out);
            }),
        64 * precision.epsilon());
  }
}
