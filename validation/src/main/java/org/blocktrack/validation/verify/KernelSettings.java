package org.blocktrack.validation.verify;

import org.blocktrack.Engine;
import org.blocktrack.Precision;

/** How the kernel is asked to run a case. None of it may change the result beyond rounding. */
record KernelSettings(Precision precision, Engine engine, int threads) {
  static KernelSettings eager(Precision precision) {
    return new KernelSettings(precision, Engine.EAGER, 1);
  }

  static KernelSettings deferred(Precision precision) {
    return new KernelSettings(precision, Engine.DEFERRED, 1);
  }

  /** The largest difference allowed in any entry of X or Y. */
  double tolerance() {
    if (precision == Precision.FLOAT) {
      return 1e-4;
    }
    return engine == Engine.DEFERRED ? 1e-10 : 1e-11;
  }
}
