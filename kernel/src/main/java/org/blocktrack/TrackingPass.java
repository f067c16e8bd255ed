package org.blocktrack;

import java.lang.foreign.MemorySegment;
import java.util.List;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.engine.HostMatrices;
import org.blocktrack.internal.engine.Mixer;
import org.blocktrack.internal.engine.MixingOrder;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.engine.SharedRows;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.simd.VectorKernels;

/**
 * The fused pass of gradient tracking, for a host that keeps X, Y and G itself and runs its own
 * loop. Each matrix is m × n, row after row, in the host's native memory, which must stay alive.
 * The pass owns a little scratch memory until it is closed. One thread at a time may use it.
 *
 * <p>Unlike a {@link Solver}, it does not correct the rounding drift of long float runs.
 */
public final class TrackingPass implements AutoCloseable {
  private final HostMatrices matrices;
  private final int features;
  private final MemorySegment y;
  private final Mixer mixer;
  private final VectorKernels ops;
  private MemorySegment gradient = MemorySegment.NULL;
  private MemorySegment previous = MemorySegment.NULL;

  private TrackingPass(
      Network network, Element element, int features, MemorySegment hostsX, MemorySegment hostsY) {
    Links links = HostMatrices.weightsOf(network.topology());
    matrices = new HostMatrices(element, network.agents(), features);
    this.features = features;
    Require.that(hostsX.asOverlappingSlice(hostsY).isEmpty(), "X and Y must not overlap.");
    MemorySegment x = matrices.checkedOnceACall(hostsX, "X", true);
    y = matrices.checkedOnceACall(hostsY, "Y", true);
    Resources resources = matrices.open();
    ops = resources.ops();
    mixer =
        Mixer.of(
            resources,
            links,
            new SharedRows(resources, matrices.rowsOf(x), List.of()),
            new SharedRows(resources, matrices.rowsOf(y), List.of()));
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
    return new TrackingPass(network, precision.element(), features, x, y);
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
    matrices.requireOpen();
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
    long at = (long) agent * features + from;
    ops.track(y, at, 1, gradient, at, previous, at, length);
  }

  /** Frees the scratch memory. The host's matrices are left as they are. */
  @Override
  public void close() {
    matrices.close();
  }
}
