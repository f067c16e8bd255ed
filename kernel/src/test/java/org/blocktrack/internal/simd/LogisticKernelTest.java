package org.blocktrack.internal.simd;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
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
