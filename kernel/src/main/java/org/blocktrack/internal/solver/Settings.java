package org.blocktrack.internal.solver;

import org.blocktrack.internal.compression.Compressor;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.gradient.ScriptedChoices;
import org.blocktrack.internal.graph.Chebyshev;
import org.blocktrack.internal.graph.Outages;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.StepSchedule;
import org.jspecify.annotations.Nullable;

/**
 * What the host asked for, as a plain value, with null where it left the choice to the solver.
 * Ranks and checkpoints compare the components through {@link Wording}, so their names must stay.
 *
 * @param deferred whether to use the deferred engine
 * @param threads the most to use
 * @param evenBlocks whether to move the blocks' boundaries, so that they hold equal shares of the
 *     data
 */
public record Settings(
    Definition method,
    Element precision,
    @Nullable Boolean deferred,
    int threads,
    long seed,
    int mixingRounds,
    Chebyshev.@Nullable Wish chebyshev,
    Outages linkFailures,
    Outages messageLoss,
    @Nullable Compressor compression,
    @Nullable Double consensusStep,
    @Nullable Double localSteps,
    ScriptedChoices script,
    @Nullable Blocks blocks,
    boolean evenBlocks,
    @Nullable Integer batch,
    @Nullable StepSchedule steps,
    @Nullable Double damping) {
  Settings by(Definition other) {
    return new Settings(
        other,
        precision,
        deferred,
        threads,
        seed,
        mixingRounds,
        chebyshev,
        linkFailures,
        messageLoss,
        compression,
        consensusStep,
        localSteps,
        script,
        blocks,
        evenBlocks,
        batch,
        steps,
        damping);
  }
}
