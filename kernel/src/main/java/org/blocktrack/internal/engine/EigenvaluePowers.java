package org.blocktrack.internal.engine;

import java.util.Arrays;
import org.blocktrack.internal.memory.Element;

/** λ^t for each mode, from tables, and exactly 0 once it could not change a result. */
final class EigenvaluePowers {
  private static final int DIGIT_BITS = 8;
  private static final int DIGITS = 1 << DIGIT_BITS;

  private final long[] horizons;

  /** tables[mode][place][digit] is λ to the power digit × 256^place. */
  private final double[][][] tables;

  EigenvaluePowers(double[] eigenvalues, Element element) {
    horizons = Arrays.stream(eigenvalues).mapToLong(value -> horizon(value, element)).toArray();
    tables = new double[eigenvalues.length][][];
    for (int mode = 1; mode < tables.length; mode++) {
      int places = Math.ceilDiv(Long.SIZE - Long.numberOfLeadingZeros(horizons[mode]), DIGIT_BITS);
      tables[mode] = new double[places][DIGITS];
      for (int place = 0; place < places; place++) {
        double value = eigenvalues[mode];
        double unit = Math.scalb(1.0, place * DIGIT_BITS);
        Arrays.setAll(tables[mode][place], digit -> StrictMath.pow(value, digit * unit));
      }
    }
  }

  /** The age from which a mode is far below the rounding of the value it started from. */
  static long horizon(double eigenvalue, Element element) {
    double decay = StrictMath.log(Math.min(Math.abs(eigenvalue), 1 - 1e-15));
    return 1 + (long) (StrictMath.log(element.epsilon() / 256) / decay);
  }

  /** Whether a mode other than the mean still counts. Later modes die sooner. */
  boolean alive(int mode, long age) {
    return mode < horizons.length && age < horizons[mode];
  }

  /** For a mode that is alive. */
  double of(int mode, long age) {
    double power = 1;
    int place = 0;
    for (long rest = age; rest > 0; rest >>>= DIGIT_BITS) {
      power *= tables[mode][place++][(int) rest & (DIGITS - 1)];
    }
    return power;
  }
}
