package org.blocktrack.internal.simd;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Scale;

class ExponentialsTest {
  private static final int COUNT = 19;
  private static final int ROOM = COUNT + Platform.PADDING;

  /** LoopsTest calls this at every width, in a JVM where the forms can be chosen. */
  static void checkBothForms() {
    double[] margins = new Random(1).doubles(5L * ROOM, -70, 70).toArray();
    for (double odd : List.of(0.5, Double.NaN, Double.NEGATIVE_INFINITY)) {
      margins[COUNT - 1] = odd;
      double finite = Double.isFinite(odd) ? 1 : 0;
      assertArrayEquals(
          new double[] {finite, finite, finite},
          BothForms.agreeOn(
              () ->
                  new double[] {
                    FloatExponentials.slopes(inFloat(margins), new float[ROOM], COUNT, 1, 1)
                        ? 1
                        : 0,
                    Kernels.slopes(margins.clone(), new double[ROOM], COUNT, 1, 1) ? 1 : 0,
                    Kernels.probabilities(margins.clone(), 3, COUNT, 1, 1) ? 1 : 0
                  }));
    }
    margins[COUNT - 1] = 0;
    BothForms.agreeOn(
        () -> IntStream.range(0, ROOM).mapToDouble(r -> slope(margins[r], 1)).toArray());
    BothForms.agreeOn(
        () ->
            IntStream.range(0, ROOM)
                .mapToDouble(r -> slopeInFloat((float) margins[r], 1))
                .toArray());
  }

  private static float[] inFloat(double[] values) {
    float[] floats = new float[values.length];
    for (int index = 0; index < floats.length; index++) {
      floats[index] = (float) values[index];
    }
    return floats;
  }

  private static double slope(double margin, double label) {
    double[] values = Arrays.copyOf(new double[] {margin}, ROOM);
    assertTrue(Kernels.slopes(values, Arrays.copyOf(new double[] {label}, ROOM), 1, 1, 1));
    return values[0];
  }

  private static float slopeInFloat(float margin, float label) {
    float[] values = Arrays.copyOf(new float[] {margin}, ROOM);
    assertTrue(FloatExponentials.slopes(values, Arrays.copyOf(new float[] {label}, ROOM), 1, 1, 1));
    return values[0];
  }

  @Property(tries = 2000, seed = "1")
  void slopesAreRightToRounding(
      @ForAll @DoubleRange(min = -60, max = 60) @Scale(9) double margin, @ForAll boolean positive) {
    float label = positive ? 1 : -1;
    double cutOff = label * margin > 50 ? Math.exp(-50) : 0;
    double expected = -label / (1 + StrictMath.exp(label * margin));
    assertEquals(expected, slope(margin, label), Math.max(cutOff, 4 * Math.ulp(expected)));
    float rounded = (float) margin;
    expected = -label / (1 + StrictMath.exp(label * rounded));
    assertEquals(
        expected, slopeInFloat(rounded, label), 1.001 * cutOff + 4 * Math.ulp((float) expected));
  }

  @Property(tries = 50, seed = "1")
  void probabilitiesAreRightToRounding(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 12) int classes) {
    int stride = RowKernels.padded(COUNT);
    // Far from 0, where the exponentials themselves would overflow.
    double[] margins =
        new Random(seed).doubles((long) classes * stride + ROOM, 2000, 2020).toArray();
    double[] values = margins.clone();
    assertTrue(Kernels.probabilities(values, classes, COUNT, -0.5, 3));
    for (int r = 0; r < COUNT; r++) {
      int row = r;
      double sum =
          IntStream.range(0, classes)
              .mapToDouble(c -> StrictMath.exp(1000 - margins[c * stride + row] / 2))
              .sum();
      for (int at = r; at < classes * stride; at += stride) {
        assertEquals(
            3 * StrictMath.exp(1000 - margins[at] / 2) / sum, values[at], 8 * Math.ulp(values[at]));
      }
    }
  }
}
