package org.blocktrack.internal.simd;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.Scale;

class LogisticKernelTest {
  @Property(tries = 2000, seed = "1")
  void slopesAreRightToRounding(
      @ForAll @DoubleRange(min = -60, max = 60) @Scale(9) double margin, @ForAll boolean positive) {
    double label = positive ? 1 : -1;
    double expected = -label / (1 + StrictMath.exp(label * margin));
    for (LogisticKernel kernel : List.of(Kernels.logistic(), new DoubleLogisticScalar())) {
      double[] values = new double[RowKernels.TOGETHER];
      double[] labels = new double[RowKernels.TOGETHER];
      values[0] = margin;
      labels[0] = label;
      kernel.slopes(values, labels, 1, 1, 1);
      assertEquals(
          expected, values[0], label * margin > 50 ? Math.exp(-50) : 4 * Math.ulp(expected));
    }
  }
}
