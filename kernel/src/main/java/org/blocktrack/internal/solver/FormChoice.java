package org.blocktrack.internal.solver;

import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.gradient.NormalEquations;
import org.blocktrack.internal.gradient.Sampling;
import org.blocktrack.internal.memory.MemoryBudget;
import org.blocktrack.internal.objective.Problem;
import org.blocktrack.internal.rule.SteppingMethod;
import org.blocktrack.internal.store.CheckpointFile;
import org.blocktrack.internal.store.EarlierChoices;
import org.jspecify.annotations.Nullable;

/** Decides whether the squared loss takes its gradients from its rows or from matrices. */
final class FormChoice {
  /** Forming the matrices must be repaid within so many whole gradients. */
  private static final double SWEEPS = 500;

  private FormChoice() {}

  /** A resumed run keeps its form. Collective. */
  static Problem of(Request request, Problem rows, @Nullable EarlierChoices saved) {
    return rows.asQuadratic(request.settings().precision())
        .filter(
            _ ->
                request.method() instanceof SteppingMethod
                    && request.batchInForce() == Sampling.ALL
                    && !request.plansItself())
        .filter(
            formed ->
                saved == null
                    ? pays(request, rows, formed) && fits(request)
                    : !saved.setting(CheckpointFile.FORM).isEmpty())
        .orElse(rows);
  }

  private static boolean pays(Request request, Problem rows, Problem formed) {
    Blocks given = request.settings().blocks();
    Blocks blocks =
        given != null && request.method().estimator().inBlocks()
            ? given
            : Blocks.even(request.features(), 1);
    double saving =
        ResolvedSettings.costs(request, rows, null).stepNanos(blocks)
            - ResolvedSettings.costs(request, formed, null).stepNanos(blocks);
    return SWEEPS * blocks.count() * saving > formed.preparationNanos();
  }

  private static boolean fits(Request request) {
    double bytes =
        NormalEquations.bytes(
            request.features(),
            Math.ceilDiv(request.agents(), request.exchange().size()),
            request.settings().threads(),
            request.settings().precision());
    // Each thread may also sum one triangle on the Java heap.
    double onHeap = 4.0 * request.features() * request.features() * request.settings().threads();
    boolean room =
        MemoryBudget.hasRoomFor(2 * bytes)
            && 2 * onHeap < Math.min((double) Runtime.getRuntime().maxMemory(), 16e9);
    return request.exchange().all(room);
  }
}
