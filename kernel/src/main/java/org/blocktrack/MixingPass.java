package org.blocktrack;

import java.lang.foreign.MemorySegment;
import java.util.List;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.engine.HostMatrices;
import org.blocktrack.internal.engine.MatrixMixer;
import org.blocktrack.internal.engine.Mixer;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.engine.SharedRows;
import org.blocktrack.internal.graph.Chebyshev;
import org.blocktrack.internal.graph.Links;

/**
 * Mixing alone, for a host that writes its own rule. Each matrix is m × n, row after row, in the
 * host's native memory, which must stay alive. The pass owns a little scratch memory until it is
 * closed. One thread at a time may use it.
 */
public final class MixingPass implements AutoCloseable {
  /** Nothing else shares a tile's stay in cache, and long runs are fetched faster. */
  private static final int SHORTEST_TILE = 4096;

  private final HostMatrices matrices;
  private final MatrixMixer mixer;
  private final Mixer.Stage sequel;

  private MixingPass(Network network, HostMatrices matrices, MemorySegment v, MemorySegment mixed) {
    this.matrices = matrices;
    boolean inPlace = v.address() == mixed.address();
    Require.that(
        inPlace || v.asOverlappingSlice(mixed).isEmpty(),
        "V and the result must be the same matrix, or lie apart.");
    MemorySegment from = matrices.checkedOnceACall(v, "V", false);
    MemorySegment to = matrices.checkedOnceACall(mixed, "the result", true);
    Links links = HostMatrices.weightsOf(network.topology());
    Resources resources = matrices.open();
    MemorySegment[] results = matrices.rowsOf(to);
    mixer =
        new MatrixMixer(
            resources,
            links,
            Chebyshev.PLAIN,
            new SharedRows(resources, matrices.rowsOf(from), List.of()),
            SHORTEST_TILE,
            () -> inPlace ? resources.space().rows(results.length, resources.features()) : results);
    sequel =
        inPlace
            ? (agent, at, length) ->
                resources.ops().scale(results[agent], at, 1, mixer.row(agent), at, length)
            : MatrixMixer.NOTHING;
  }

  /**
   * {@return a pass that mixes one matrix into another}
   *
   * @param network a fixed network; of a directed one, the weights that mix X are used
   * @param precision the type of both matrices
   * @param features n
   * @param v V
   * @param mixed for the result; it may be V itself, at the cost of a scratch matrix and a copy
   */
  public static MixingPass over(
      Network network, Precision precision, int features, MemorySegment v, MemorySegment mixed) {
    return new MixingPass(
        network, new HostMatrices(precision.element(), network.agents(), features), v, mixed);
  }

  /** Writes WV to the result, with no allocation. */
  public void apply() {
    matrices.requireOpen();
    mixer.mix(MatrixMixer.NOTHING, sequel);
  }

  /** Frees the scratch memory. The host's matrices are left as they are. */
  @Override
  public void close() {
    matrices.close();
  }
}
