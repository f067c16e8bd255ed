package org.blocktrack;

import java.util.List;
import org.blocktrack.internal.simd.Platform;
import org.blocktrack.internal.simd.WarmUp;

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

  /**
   * {@return the names of the loops whose vector form the JIT has failed to compile so far} They
   * keep their plain form, which gives the same bits and is a few times slower. The list is empty
   * unless something holds the JIT back, such as a flag, a full code cache or a machine with no
   * time to spare.
   */
  public List<String> uncompiledLoops() {
    return WarmUp.uncompiled();
  }

  @Override
  public String toString() {
    List<String> uncompiled = uncompiledLoops();
    return name()
        + (fma() ? " with FMA (" : " (")
        + reason()
        + ")"
        + (uncompiled.isEmpty() ? "" : ", but not compiled: " + String.join(", ", uncompiled));
  }
}
