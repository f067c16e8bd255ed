package org.blocktrack.internal.simd;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.lang.classfile.Attributes;
import java.lang.classfile.ClassFile;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.reflect.AccessFlag;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.Jvm;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Labels;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Workspace;
import org.junit.jupiter.api.Test;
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

  public static void main(String[] args) {
    new LoopsTest().checkElementwise();
    new LoopsTest().checkDenseRows();
    System.out.println("width " + Platform.BITS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"128 false", "256 true", "512 true"})
  void atOtherWidths(String setting) throws Exception {
    String[] words = setting.split(" ", -1);
    List<String> flags = new ArrayList<>(Jvm.SIMD);
    flags.addAll(
        List.of(
            "-XX:TieredStopAtLevel=1",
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
            517)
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

  @Test
  void atThisWidth() {
    checkElementwise();
    checkDenseRows();
  }

  private void checkElementwise() {
    for (Element precision : PRECISIONS) {
      for (boolean direct : List.of(true, false)) {
        Variant variant = new Variant(precision, precision, direct);
        for (int n : lengths(variant.lanes())) {
          if (n >= variant.lanes()) {
            elementwise(variant, n);
          }
        }
        // Long enough to be walked in several streams, at 512 bits.
        int n = 9 * Workspace.PAGE / precision.bytes();
        alike(
            variant,
            n,
            (ops, m) -> ops.mix(pair(m, 0), pair(m, 2), pair(m, 2), pair(m, 4), 0.9, 0, n));
      }
    }
  }

  private void elementwise(Variant variant, int n) {
    int whole = n & -variant.lanes();
    alike(variant, n, (ops, m) -> ops.combine(m[0], 1, 0.3, m[0], 1, -2, m[1], 2, n));
    alike(variant, n, (ops, m) -> ops.combine(m[0], 0.3, m[1], -2, m[0], 7, m[2], 2, n));
    alike(variant, n, (ops, m) -> ops.blend(m[0], m[0], m[1], 0.3, m[2], -2, m[0], 7, m[3], 2, n));
    alike(variant, n, (ops, m) -> ops.blend(m[0], m[0], -2, m[1], 7, m[2], 2, n));
    alike(variant, n, (ops, m) -> ops.multiply(m[0], m[0], m[1], 2, n));
    alike(variant, n, (ops, m) -> ops.track(m[0], 1, 0.3, m[1], 2, m[0], 1, n));
    alike(variant, n, (ops, m) -> ops.decay(m[0], m[1], 1, 0.7, 0.2, n));
    alike(variant, n, (ops, m) -> ops.shrink(m[0], 0.4, m[1], -0.9, 0.6, 1, n));
    alike(variant, n, (ops, m) -> ops.larger(m[0], m[1], 2, n));
    alike(variant, n, (ops, m) -> ops.round(m[0], 7.3, n));
    alike(variant, n, (ops, m) -> ops.clear(m[0], 1, n));
    alike(
        variant,
        n,
        (ops, m) -> ops.mix(pair(m, 0), pair(m, 2), pair(m, 2), pair(m, 4), 0.9, 1, 1 + whole));
    alike(
        variant,
        n,
        (ops, m) -> ops.mixMore(pair(m, 0), pair(m, 2), pair(m, 4), pair(m, 2), 1, 1 + whole));
  }

  private static Operand pair(MemorySegment[] rows, int first) {
    return new Operand()
        .point(rows[first], rows[first + 1], 1, 0.1 * (first + 1))
        .weigh(0.3 / (first + 1), 0.2);
  }

  private void alike(Variant variant, int length, BiConsumer<VectorLoops, MemorySegment[]> loop) {
    MemorySegment[] plain = new MemorySegment[6];
    Arrays.setAll(plain, _ -> numbers(variant.precision(), length + 2));
    MemorySegment[] simd = Stream.of(plain).map(this::copy).toArray(MemorySegment[]::new);
    MemorySegment before = copy(plain[0]);
    loop.accept(variant.plainVectors(), plain);
    loop.accept(variant.simdVectors(), simd);
    assertNotEquals(-1, before.mismatch(plain[0]));
    for (int row = 0; row < plain.length; row++) {
      assertEquals(-1, plain[row].mismatch(simd[row]), variant + " at length " + length);
    }
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        FloatSimdVectors.class,
        DoubleSimdVectorsGeneral.class,
        FloatSimdDenseRowsOfFloats.class,
        DoubleSimdDenseRowsOfBytes.class,
        FloatSimdTiles.class,
        DoubleSimdLogistic.class
      })
  void noVectorLoopIsShortEnoughToBeInlined(Class<?> loops) throws IOException {
    try (InputStream in = loops.getResourceAsStream(loops.getSimpleName() + ".class")) {
      List<String> inlined =
          ClassFile.of().parse(in.readAllBytes()).methods().stream()
              .filter(method -> method.flags().has(AccessFlag.PUBLIC))
              .filter(
                  method ->
                      method.findAttribute(Attributes.code()).orElseThrow().codeLength() <= 325)
              .map(method -> method.methodName().stringValue())
              .toList();
      assertEquals(loops == FloatSimdTiles.class ? List.of("select") : List.of(), inlined);
    }
  }

  @Test
  void theSignOfAZeroSumIsTheSameInBothForms() {
    Variant variant = new Variant(Element.FLOAT, Element.FLOAT, true);
    for (int n : lengths(variant.lanes())) {
      Rows zeros =
          Rows.dense(
              arena.allocate(4L * (n + RowKernels.WIDEST)),
              Element.FLOAT,
              n,
              new Labels(arena.allocate(8)));
      for (RowKernels form : List.of(variant.plainDense(), variant.simdDense())) {
        float[] sums = new float[n];
        Arrays.fill(sums, -0f);
        MemorySegment out = arena.allocateFrom(ValueLayout.JAVA_FLOAT, sums);
        form.accumulate(zeros, new int[RowKernels.TOGETHER], 1, new double[] {-1}, 0, n, out);
        assertArrayEquals(new float[n], out.toArray(ValueLayout.JAVA_FLOAT));
      }
    }
  }

  private void checkDenseRows() {
    for (Element precision : PRECISIONS) {
      for (Element stored : Element.values()) {
        int turn = 0;
        for (int n : lengths(new Variant(precision, stored, true).lanes())) {
          Variant variant = new Variant(precision, stored, turn++ % 3 > 0);
          int room = Math.max(0, RowKernels.WIDEST - n);
          Rows data =
              Rows.dense(
                  numbers(stored, (long) ROWS * n + room),
                  stored,
                  n,
                  new Labels(numbers(Element.DOUBLE, ROWS)));
          List<RowKernels> forms = List.of(variant.plainDense(), variant.simdDense());
          rowsAreRight(forms, precision, data, 1, j -> j);
          if (Tiles.fit(variant, n) && turn % 2 == 0) {
            classesAreRight(variant, data, 2 + random.nextInt(10));
          }
          conversionsAreRight(variant, data);
        }
      }
    }
  }

  /** Without a warm-up, the classes are taken one by one. */
  private void classesAreRight(Variant variant, Rows data, int classes) {
    int n = data.features();
    try (Workspace space = new Workspace(variant.precision())) {
      List<RowKernels> forms =
          List.of(
              new ClassByClass(variant.plainDense(), variant.precision(), n, classes, space),
              new Tiles(
                  variant, n, classes, Tiles.panel(variant, n, 2 * RowKernels.TOGETHER, space)));
      rowsAreRight(forms, variant.precision(), data, classes, j -> j);
    }
  }

  @Test
  void sparseRows() {
    int n = 90;
    for (Element precision : PRECISIONS) {
      for (Element stored : Element.values()) {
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
        Rows ones = data.with(1, true);
        for (int classes : List.of(1, 2, 4, 7, 9)) {
          rowsAreRight(
              List.of(Kernels.rows(precision, data, classes, 0, null)),
              precision,
              data,
              classes,
              j -> j);
          rowsAreRight(
              List.of(Kernels.rows(precision, ones, classes, 0, null)),
              precision,
              ones,
              classes,
              _ -> 1);
        }
      }
    }
  }

  private void rowsAreRight(
      List<RowKernels> forms,
      Element precision,
      Rows data,
      int classes,
      DoubleUnaryOperator meaning) {
    int n = data.features();
    int count = 13;
    int[] rows = random.ints(2 * RowKernels.TOGETHER, 0, ROWS).toArray();
    rows[0] = 0;
    rows[1] = ROWS - 1;
    int width = classes * n;
    double[] weights = random.doubles((long) classes * rows.length, -1, 1).toArray();
    int from = random.nextBoolean() ? 0 : random.nextInt(width);
    int length = random.nextBoolean() ? width - from : 1 + random.nextInt(width - from);
    MemorySegment x = numbers(precision, width);
    MemorySegment start = numbers(precision, length);
    double[] margins = new double[weights.length];
    double[] sums = IntStream.range(0, length).mapToDouble(j -> precision.get(start, j)).toArray();
    int[] used =
        IntStream.range(0, weights.length).filter(at -> at % rows.length < count).toArray();
    for (int at : used) {
      int row = rows[at % rows.length];
      for (long entry = data.start(row); entry < data.start(row + 1); entry++) {
        int j = at / rows.length * n + (data.sparse() ? data.column(entry) : (int) (entry % n));
        margins[at] += meaning.applyAsDouble(data.value(entry)) * precision.get(x, j);
        if (j >= from && j < from + length) {
          sums[j - from] += weights[at] * meaning.applyAsDouble(data.value(entry));
        }
      }
    }
    double size = precision.epsilon() * (data.element() == Element.UNSIGNED_BYTE ? 255 : 1);
    Set<String> results = new HashSet<>();
    for (RowKernels form : forms) {
      double[] found = new double[weights.length];
      MemorySegment out = copy(start);
      form.select(data, rows, count);
      form.margins(data, rows, count, x, found);
      form.accumulate(data, rows, count, weights, from, length, out);
      double[] added = IntStream.range(0, length).mapToDouble(j -> precision.get(out, j)).toArray();
      double[] foundMargins = IntStream.of(used).mapToDouble(at -> found[at]).toArray();
      assertArrayEquals(
          IntStream.of(used).mapToDouble(at -> margins[at]).toArray(), foundMargins, 4 * n * size);
      assertArrayEquals(sums, added, 4 * count * size);
      results.add(Arrays.toString(foundMargins) + Arrays.toString(added));
    }
    assertEquals(1, results.size(), "The forms differ at width " + n);
  }

  private void conversionsAreRight(Variant variant, Rows data) {
    int n = data.features();
    MemorySegment p = numbers(variant.stored(), n);
    MemorySegment q = numbers(variant.stored(), n);
    double dot =
        IntStream.range(0, n)
            .mapToDouble(j -> variant.stored().get(p, j) * variant.stored().get(q, j))
            .sum();
    double found = variant.plainDense().dot(p, q, n);
    assertEquals(
        dot, found, 4 * variant.precision().epsilon() * (n + Math.abs(dot) * Math.sqrt(n)));
    if (n >= variant.lanes()) {
      assertEquals(found, variant.simdDense().dot(p, q, n));
      MemorySegment plain = numbers(variant.precision(), n + 1);
      MemorySegment simd = copy(plain);
      variant.plainDense().addConverted(plain, 1, 0.3, data.values(), 2, n);
      variant.simdDense().addConverted(simd, 1, 0.3, data.values(), 2, n);
      assertEquals(-1, plain.mismatch(simd));
    }
  }
}
