package org.blocktrack.internal.simd;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Scale;

class LogisticKernelTest {
  private static final List<LogisticKernel> FORMS =
      List.of(new PlainLogistic(), new DoubleSimdLogistic());

  @Property(tries = 2000, seed = "1")
  void slopesAreRightToRounding(
      @ForAll @DoubleRange(min = -60, max = 60) @Scale(9) double margin, @ForAll boolean positive) {
    double label = positive ? 1 : -1;
    double expected = -label / (1 + StrictMath.exp(label * margin));
    Set<Double> slopes = new HashSet<>();
    for (LogisticKernel kernel : FORMS) {
      double[] values = new double[RowKernels.TOGETHER];
      double[] labels = new double[RowKernels.TOGETHER];
      values[0] = margin;
      labels[0] = label;
      assertTrue(kernel.slopes(values, labels, 1, 1, 1));
      slopes.add(values[0]);
      assertEquals(
          expected, values[0], label * margin > 50 ? Math.exp(-50) : 4 * Math.ulp(expected));
    }
    assertEquals(1, slopes.size());
  }

  @Property(tries = 50, seed = "1")
  void probabilitiesAreRightToRounding(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 12) int classes) {
    int count = 11;
    int stride = RowKernels.padded(count);
    // Far from 0, where the exponentials themselves would overflow.
    double[] margins = new Random(seed).doubles((long) classes * stride, 2000, 2020).toArray();
    Set<Double> results = new HashSet<>();
    for (LogisticKernel kernel : FORMS) {
      double[] values = margins.clone();
      assertTrue(kernel.probabilities(values, classes, count, -0.5, 3));
      double total = 0;
      for (int r = 0; r < count; r++) {
        int row = r;
        double sum =
            IntStream.range(0, classes)
                .mapToDouble(c -> StrictMath.exp(1000 - margins[c * stride + row] / 2))
                .sum();
        for (int at = r; at < values.length; at += stride) {
          assertEquals(
              3 * StrictMath.exp(1000 - margins[at] / 2) / sum,
              values[at],
              8 * Math.ulp(values[at]));
          total = 3 * total + values[at];
        }
      }
      results.add(total);
      values[stride + 2] = Double.NEGATIVE_INFINITY;
      assertFalse(kernel.probabilities(values, classes, count, 1, 1));
    }
    assertEquals(1, results.size());
  }

  @Example
  void aMarginThatIsNotFiniteIsReported() {
    for (LogisticKernel kernel : FORMS) {
      for (double margin : List.of(Double.NaN, Double.NEGATIVE_INFINITY)) {
        double[] values = new double[RowKernels.TOGETHER];
        values[2] = margin;
        assertFalse(kernel.slopes(values, new double[RowKernels.TOGETHER], 3, 1, 1));
      }
    }
  }
}
