package org.blocktrack.internal.simd;

import static org.blocktrack.internal.simd.PlainLogistic.CUT_OFF;
import static org.blocktrack.internal.simd.PlainLogistic.LN2_HIGH;
import static org.blocktrack.internal.simd.PlainLogistic.LN2_LOW;
import static org.blocktrack.internal.simd.PlainLogistic.LOG2_E;
import static org.blocktrack.internal.simd.PlainLogistic.ROUNDER;
import static org.blocktrack.internal.simd.PlainLogistic.SERIES;
import static org.blocktrack.internal.simd.Platform.FMA;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.blocktrack.internal.memory.Stride;

/** {@link PlainLogistic} on vectors. */
final class SimdLogistic implements LogisticKernel {
  private static final class Lanes {
    static final VectorSpecies<Double> SPECIES =
        Species.of(double.class, Platform.BITS / Byte.SIZE);
  }

  private static DoubleVector splat(double value) {
    return DoubleVector.broadcast(Lanes.SPECIES, value);
  }

  private static DoubleVector mulAdd(DoubleVector left, DoubleVector right, DoubleVector addend) {
    return FMA ? left.fma(right, addend) : left.mul(right).add(addend);
  }

  @Override
  public boolean slopes(double[] margins, double[] labels, int count, double scale, double weight) {
    DoubleVector zeroIfFinite = splat(0);
    for (int i = 0, stride = Stride.of(Lanes.SPECIES.length()); i < count; i += stride) {
      DoubleVector label = DoubleVector.fromArray(Lanes.SPECIES, labels, i);
      DoubleVector margin = DoubleVector.fromArray(Lanes.SPECIES, margins, i);
      zeroIfFinite = mulAdd(margin, splat(0), zeroIfFinite);
      DoubleVector agreement = margin.mul(splat(scale)).mul(label);
      // Comparing is quicker than Java's min and max, but x86 has no mask of two lanes.
      DoubleVector power =
          Platform.BITS == 128
              ? agreement.min(splat(CUT_OFF)).max(splat(-CUT_OFF))
              : agreement
                  .blend(splat(CUT_OFF), splat(CUT_OFF).lt(agreement))
                  .blend(splat(-CUT_OFF), agreement.lt(splat(-CUT_OFF)));
      DoubleVector shifted = mulAdd(power, splat(LOG2_E), splat(ROUNDER));
      DoubleVector whole = shifted.sub(splat(ROUNDER));
      DoubleVector rest = mulAdd(whole, splat(-LN2_HIGH), power);
      rest = mulAdd(whole, splat(-LN2_LOW), rest);
      DoubleVector square = rest.mul(rest);
      DoubleVector odd = splat(SERIES[0]);
      DoubleVector even = splat(SERIES[1]);
      // C2 boxes a loop-carried receiver when its type profile is missing, so each is an argument.
      for (int term = 2; term < PlainLogistic.TERMS; term += 2) {
        odd = mulAdd(square, odd, splat(SERIES[term]));
        even = mulAdd(square, even, splat(SERIES[term + 1]));
      }
      DoubleVector series = mulAdd(rest, odd, even);
      DoubleVector twos =
          shifted.reinterpretAsLongs().lanewise(VectorOperators.LSHL, 52).reinterpretAsDoubles();
      label.mul(splat(-weight)).div(mulAdd(twos, series, splat(1))).intoArray(margins, i);
    }
    return splat(0).add(zeroIfFinite).reduceLanes(VectorOperators.ADD) == 0;
  }
}
