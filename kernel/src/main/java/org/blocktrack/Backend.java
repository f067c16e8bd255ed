package org.blocktrack;

import org.blocktrack.internal.simd.Platform;

/**
 * The kernels that this JVM runs, chosen once. Falling back to scalar logs a warning.
 *
 * <p>{@code -Dblocktrack.backend=scalar|128|256|512} forces a backend and {@code
 * -Dblocktrack.fma=false} turns fused multiply-add off. A seed gives the same bits wherever these
 * two agree, whatever the threads or the JIT have done.
 */
public final class Backend {
  private static final Backend CURRENT = new Backend();

  private Backend() {}

  /** {@return this JVM's backend} */
  public static Backend current() {
    return CURRENT;
  }

  /** {@return the width of the vectors, or 0 for the scalar backend} */
  public int vectorBits() {
    return Platform.BITS;
  }

  /** {@return whether products are fused with sums, which changes rounding} */
  public boolean fma() {
    return Platform.FMA;
  }

  /** {@return {@code scalar}, or {@code simd-} and the width} */
  public String name() {
    return Platform.BITS == 0 ? "scalar" : "simd-" + Platform.BITS;
  }

  /** {@return why this backend was chosen} */
  public String reason() {
    return Platform.REASON;
  }

  @Override
  public String toString() {
    return name() + (fma() ? " with FMA (" : " (") + reason() + ")";
  }
}
