package org.blocktrack.internal.simd;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.function.Supplier;

/** Runs some work on the plain forms of the loops, and then on the vector forms. */
final class BothForms {
  private BothForms() {}

  /**
   * Returns the result, which must have the same bits both times. The loops' classes must be
   * loaded.
   */
  static double[] agreeOn(Supplier<double[]> work) {
    assertFalse(Platform.WARMS_UP, "A warm-up would change the forms meanwhile.");
    Loop.all().forEach(loop -> loop.use(false));
    double[] plain = work.get();
    Loop.all().forEach(loop -> loop.use(true));
    assertArrayEquals(plain, work.get());
    return plain;
  }
}
