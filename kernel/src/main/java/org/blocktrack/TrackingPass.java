package org.blocktrack;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.engine.Mixer;
import org.blocktrack.internal.engine.MixingOrder;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.engine.SharedRows;
import org.blocktrack.internal.exchange.SingleProcess;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.NativeMemory;
import org.blocktrack.internal.simd.Direct;

/**
 * The fused pass of gradient tracking, for a host that keeps X, Y and G itself and runs its own
 * loop. Each matrix is m × n, row after row, in the host's native memory, which must stay alive.
 * The pass owns a little scratch memory until it is closed. One thread at a time may use it.
 *
 * <p>Unlike a {@link Solver}, it does not correct the rounding drift of long float runs.
 */
public final class TrackingPass implements AutoCloseable {
  private final Resources resources;
  private final Resources general;
  private final MemorySegment y;
  private final Mixer mixer;
  private MemorySegment gradient = MemorySegment.NULL;
  private MemorySegment previous = MemorySegment.NULL;
  private boolean closed;

  private TrackingPass(
      Network network, Element element, int features, MemorySegment x, MemorySegment y) {
    Resources opened =
        Resources.open(element, 1, SingleProcess.INSTANCE, network.agents(), features);
    general = opened.withGeneralKernels();
    resources = isDirect(x) && isDirect(y) ? opened : general;
    this.y = y;
    mixer = Mixer.of(resources, network.topology().rounds().getFirst(), rowsOf(x), rowsOf(y));
    mixer.before(this::track);
  }

  /**
   * {@return a pass that updates these matrices in place}
   *
   * @param network a fixed network
   * @param precision the type of all matrices
   * @param features n
   * @param x X
   * @param y Y, apart from X
   */
  public static TrackingPass over(
      Network network, Precision precision, int features, MemorySegment x, MemorySegment y) {
    Require.that(
        network.topology().rounds().size() == 1,
        "A pass needs a fixed network. Make one pass for each set of weights.");
    long bytes =
        (long) network.agents()
            * Require.atLeast(1, features, "The number of features")
            * precision.element().bytes();
    Require.that(
        !x.isReadOnly() && !y.isReadOnly() && x.asOverlappingSlice(y).isEmpty(),
        "X and Y must be writable, and must not overlap.");
    return new TrackingPass(
        network,
        precision.element(),
        features,
        NativeMemory.ofHost(x, bytes, "The rows of X"),
        NativeMemory.ofHost(y, bytes, "The rows of Y"));
  }

  private static boolean isDirect(MemorySegment matrix) {
    return Direct.canSlice(matrix) && Direct.isUnconfined(matrix);
  }

  private SharedRows rowsOf(MemorySegment matrix) {
    long bytes = matrix.byteSize() / resources.agents();
    MemorySegment[] rows = new MemorySegment[resources.agents()];
    Arrays.setAll(rows, agent -> matrix.asSlice(agent * bytes, bytes));
    return new SharedRows(resources, rows, List.of());
  }

  /**
   * Does Y ← Y + G − G_previous, then X ← W(X − γY) and Y ← WY, in one trip through memory and with
   * no allocation. Starting from Y = 0 and G_previous = 0, with G the gradients at X, repeated
   * calls make the iterates X of DSGT, or of DRBSGT if each row of G is zero outside a block.
   *
   * @param gradient G at the current X
   * @param previous the G of the call before
   * @param step γ
   */
  public void apply(MemorySegment gradient, MemorySegment previous, double step) {
    if (closed) {
      throw new IllegalStateException("The pass is closed.");
    }
    if (!fits(gradient) || !fits(previous)) {
      throw new IllegalArgumentException(
          "Each gradient matrix must be " + y.byteSize() + " bytes of live native memory, like Y.");
    }
    this.gradient = gradient;
    this.previous = previous;
    mixer.mix(MixingOrder.STEP_THEN_MIX, Require.notNegative(step, "The step"));
  }

  private boolean fits(MemorySegment matrix) {
    return matrix.isNative() && matrix.byteSize() == y.byteSize() && matrix.scope().isAlive();
  }

  private void track(int agent, int from, int length) {
    long at = (long) agent * resources.features() + from;
    (isDirect(gradient) && isDirect(previous) ? resources : general)
        .ops()
        .track(y, at, 1, gradient, at, previous, at, length);
  }

  /** Frees the scratch memory. The host's matrices are left as they are. */
  @Override
  public void close() {
    if (!closed) {
      closed = true;
      resources.close();
    }
  }
}
